import type { Journey } from "../../pkg/surehop.js";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";
import { ridesOf } from "../lib/journey.ts";
import { type Entry, store } from "../state/state.ts";
import { actions, type Services } from "./actions.ts";
import { caution, glance, type Scale, timesOf } from "./glance.ts";
import { hasBadDay, promiseOf } from "./legs.ts";
import { alertLine } from "./marks.ts";
import { spread } from "./spread.ts";
import { steps } from "./steps.ts";
import { distancesOf } from "./street.ts";
import { strip } from "./strip.ts";
import { tradeOf } from "./trade.ts";

export interface Context extends Scale {
  /** Absent for a journey that another request found. */
  best?: Journey;
  /** It is the best, in a list that goes by time. */
  isMarked: boolean;
  /** The other journeys of this card. */
  twins: Pick<Entry, "key" | "journey">[];
  /** Why the journey can no longer be made. */
  breach?: string;
  services: Services;
}

/** It opens to show the steps. Its parts are always the same five, so that it can be refilled. */
export function card(journey: Journey, context: Context): HTMLDetailsElement {
  const { request, isMarked, twins, breach, services } = context;
  const flags = [
    isMarked && html("span", { class: "good" }, words.journey.best),
    twins.length > 0 &&
      html("span", { class: "quiet" }, say(words.journey.twins, { n: twins.length })),
  ];
  const summary = html(
    "summary",
    {},
    ...glance(journey, context, flags),
    breach && caution(breach, "breach"),
    alertLine(journey),
  );
  return html(
    "details",
    {},
    summary,
    actions(journey, services),
    steps(journey, request, Boolean(breach)),
    outlook(journey, context),
    otherEnds(context),
  );
}

export function factsOf(journey: Journey): HTMLElement {
  return html(
    "span",
    { class: "facts parts" },
    ridesOf(journey).length > 0 &&
      html("span", {}, say(words.journey.changes, { n: journey.changes })),
    ...distancesOf(journey).map((text) => html("span", {}, text)),
  );
}

function outlook(journey: Journey, { minutesPerBar, request, best, breach }: Context): HTMLElement {
  const line = (text: string | false | undefined, kind = "") =>
    text && html("p", { class: kind }, text);
  const trade = line(!breach && best && tradeOf(journey, best, request), "trade");
  if (breach || ridesOf(journey).length === 0) return html("div", { class: "outlook" }, trade);
  const arrives = Minute.arrival(journey.arrival);
  const promised = promiseOf(journey)?.by ?? arrives;
  const badDay = Minute.arrival(journey.arrivalRange.badDay);
  const later = (journey.later ?? []).map((start) => Minute.departure(start.departure).clock);
  const tellsMore =
    hasBadDay(journey) && badDay.since(promised) !== 0 && badDay.since(arrives) >= 0;
  return html(
    "div",
    { class: "outlook" },
    html(
      "div",
      {},
      factsOf(journey),
      line(tellsMore && say(words.journey.badDay, { time: badDay.seenFrom(arrives.date) })),
      line(later.length > 0 && say(words.journey.alsoAt, { times: later.join(", ") })),
      trade,
    ),
    spread(journey, minutesPerBar, promised),
  );
}

function otherEnds({ twins, longestSeconds }: Context): HTMLElement {
  const choice = ({ key, journey }: Context["twins"][number]) =>
    button(
      { class: "either" },
      () => store.set({ chosen: key }),
      timesOf(journey),
      strip(journey, longestSeconds),
    );
  const title = twins.length > 0 && html("p", {}, words.journey.otherEnds);
  return html("div", { class: "twins" }, title, ...twins.map(choice));
}
