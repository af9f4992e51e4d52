import type { Journey, Request } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { type Child, html } from "../dom.ts";
import { icon } from "../icons.ts";
import { alertLine, liveFlag } from "../live/marks.ts";
import { tradeOf } from "../taste/trade.ts";
import { Minute, secondsBetween } from "../time.ts";
import { locale, words } from "../words.ts";
import { actions } from "./actions.ts";
import { isTightChange, metresOnFoot, ridesOf } from "./legs.ts";
import { spread } from "./spread.ts";
import { steps } from "./steps.ts";
import { strip } from "./strip.ts";

/** A smaller chance of being stranded is not worth a line on the card. */
const NOTABLE_STRANDING = 0.01;

/** What the cards of one answer share. */
interface Scale {
  request: Request;
  longestSeconds: number;
  minutesPerBar: number;
}

export interface Context extends Scale {
  best: Journey;
  link(): Link;
}

/** It opens to show the steps. `breach` says why live data has put an end to the journey. */
export function card(journey: Journey, context: Context, breach?: string): HTMLDetailsElement {
  const { request, best, link } = context;
  const trade = !breach && tradeOf(journey, best, request);
  const summary = html(
    "summary",
    {},
    ...glance(journey, context),
    trade && html("span", { class: "trade" }, trade),
    breach && html("strong", { class: "caution breach" }, icon("warning"), breach),
    alertLine(journey),
  );
  return html("details", {}, summary, steps(journey, request), actions(journey, request, link));
}

/** A journey at a glance. */
export function glance(journey: Journey, scale: Scale): Child[] {
  const { strandedChance } = journey.arrivalRange;
  const stranded = strandedChance >= NOTABLE_STRANDING && words.journey.stranded(strandedChance);
  return [
    headline(journey, scale.request),
    strip(journey, scale.longestSeconds),
    html("span", { class: "outlook" }, ...outlook(journey, scale)),
    stranded && html("span", { class: "caution" }, icon("warning"), stranded),
  ];
}

export function timesOf({ departure, arrival }: Journey): string {
  return `${Minute.departure(departure).clock} – ${Minute.arrival(arrival).clock}`;
}

function headline(journey: Journey, request: Request): HTMLElement {
  const [leaves, arrives] = [Minute.departure(journey.departure), Minute.arrival(journey.arrival)];
  const isTight = journey.legs.some((leg) => isTightChange(journey, leg));
  return html(
    "span",
    { class: "headline" },
    html("strong", { class: "times" }, timesOf(journey)),
    html(
      "span",
      { class: "flags" },
      !request.at?.startsWith(leaves.date) && html("span", {}, leaves.day),
      arrives.date !== leaves.date && html("span", {}, words.journey.until(arrives.day)),
      isTight && html("span", {}, words.journey.tight),
      liveFlag(journey),
    ),
    html("strong", { class: "duration" }, words.duration(arrives.since(leaves))),
    icon("chevron"),
  );
}

function outlook(journey: Journey, { minutesPerBar }: Scale) {
  if (ridesOf(journey).length === 0) return [factsOf(journey)];
  const arrives = Minute.arrival(journey.arrival);
  const [chance, by] =
    journey.onTimeChance !== undefined
      ? [journey.onTimeChance, deadline(journey)]
      : [0.9, Minute.promise(journey.arrivalRange.p90)];
  const badDay = Minute.arrival(journey.arrivalRange.badDay);
  const later = (journey.later ?? []).map((start) => Minute.departure(start.departure).clock);
  const promise = words.journey.thereBy(chance, by.seenFrom(arrives.date));
  return [
    factsOf(journey),
    html("span", { class: "promise" }, promise),
    spread(journey, minutesPerBar, by),
    html(
      "span",
      { class: "facts fallbacks" },
      html("span", {}, words.journey.badDay(badDay.seenFrom(arrives.date))),
      later.length > 0 && html("span", {}, words.journey.alsoAt(later)),
    ),
  ];
}

/** The time to arrive by, on the destination's clock, which may not be the request's. */
function deadline({ departure, arrival, terms }: Journey): Minute {
  return Minute.arrival(arrival, terms.time - secondsBetween(departure, arrival));
}

export function factsOf(journey: Journey): HTMLElement {
  const metres = metresOnFoot(journey);
  return html(
    "span",
    { class: "facts" },
    ridesOf(journey).length > 0 && html("span", {}, words.journey.changes(journey.changes)),
    metres > 0 && html("span", {}, words.journey.onFoot(metres)),
    typeof journey.fare === "object" && html("span", {}, price(journey.fare)),
  );
}

/** With the amount's own decimals, so that nothing is rounded. */
function price({ amount, currency }: { amount: string; currency: string }): string {
  const minimumFractionDigits = amount.split(".")[1]?.length ?? 0;
  const style = { style: "currency", currency, currencyDisplay: "narrowSymbol" } as const;
  return Number(amount).toLocaleString(locale, { ...style, minimumFractionDigits });
}
