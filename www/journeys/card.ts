import type { Journey, Request } from "../../pkg/surehop.js";
import { distance, duration } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { locale, say, words } from "../languages/words.ts";
import { type Child, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { metresOnFoot, ridesOf, secondsBetween } from "../lib/journey.ts";
import { actions, type Services } from "./actions.ts";
import {
  type Assurance,
  assuranceOf,
  cautionsOf,
  hasBadDay,
  isTightChange,
  thereBy,
} from "./legs.ts";
import { alertLine, liveFlag } from "./marks.ts";
import { spread } from "./spread.ts";
import { steps } from "./steps.ts";
import { strip } from "./strip.ts";
import { tradeOf } from "./trade.ts";

/** What the cards of one answer share. */
interface Scale {
  request: Request;
  longestSeconds: number;
  minutesPerBar: number;
}

export interface Context extends Scale {
  /** Absent for a journey that another request found. */
  best?: Journey;
  services: Services;
}

/** It opens to show the steps. `breach` says why live data has put an end to the journey. */
export function card(journey: Journey, context: Context, breach?: string): HTMLDetailsElement {
  const { request, best, services } = context;
  const trade = !breach && best && tradeOf(journey, best, request);
  const summary = html(
    "summary",
    {},
    ...glance(journey, context),
    trade && html("span", { class: "trade" }, trade),
    breach && html("strong", { class: "caution breach" }, icon("warning"), breach),
    alertLine(journey),
  );
  return html("details", {}, summary, steps(journey, request), actions(journey, services));
}

/** A journey at a glance. */
export function glance(journey: Journey, scale: Scale): Child[] {
  return [
    headline(journey, scale.request),
    strip(journey, scale.longestSeconds),
    html("span", { class: "outlook" }, ...outlook(journey, scale)),
    ...cautionsOf(journey).map((text) => html("span", { class: "caution" }, icon("warning"), text)),
  ];
}

export function timesOf({ departure, arrival }: Journey): string {
  return Minute.departure(departure).until(Minute.arrival(arrival));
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
      arrives.date !== leaves.date &&
        html("span", {}, say(words.journey.until, { day: arrives.day })),
      isTight && html("span", {}, words.journey.tight),
      liveFlag(journey),
    ),
    html("strong", { class: "duration" }, duration(arrives.since(leaves))),
    icon("chevron"),
  );
}

function accessOf({ stepFree }: Journey): HTMLElement {
  const access = stepFree === undefined ? "unknown" : stepFree ? "yes" : "no";
  return html("span", stepFree ? {} : { class: "doubt" }, words.journey.access[access]);
}

function outlook(journey: Journey, { minutesPerBar, request }: Scale) {
  const facts = factsOf(journey);
  if (request.wheelchair) facts.append(accessOf(journey));
  if (ridesOf(journey).length === 0) return [facts];
  const [arrives, promise] = [Minute.arrival(journey.arrival), promiseOf(journey)];
  const badDay = Minute.arrival(journey.arrivalRange.badDay);
  const later = (journey.later ?? []).map((start) => Minute.departure(start.departure).clock);
  return [
    facts,
    html("span", { class: "promise" }, thereBy(journey, promise)),
    spread(journey, minutesPerBar, promise?.by ?? arrives),
    html(
      "span",
      { class: "fallbacks" },
      hasBadDay(journey) &&
        html("span", {}, say(words.journey.badDay, { time: badDay.seenFrom(arrives.date) })),
      later.length > 0 &&
        html("span", { class: "also-at" }, say(words.journey.alsoAt, { times: later.join(", ") })),
    ),
  ];
}

/** With a time to arrive by, the chance of keeping it. */
export function promiseOf(journey: Journey): Assurance | undefined {
  const chance = journey.onTimeChance;
  return chance === undefined ? assuranceOf(journey) : { chance, by: deadline(journey) };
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
    ridesOf(journey).length > 0 &&
      html("span", {}, say(words.journey.changes, { n: journey.changes })),
    metres > 0 && html("span", {}, say(words.journey.onFoot, { distance: distance(metres) })),
    typeof journey.fare === "object" && html("span", {}, price(journey.fare)),
  );
}

/** With the amount's own decimals, so that nothing is rounded. */
function price({ amount, currency }: { amount: string; currency: string }): string {
  const minimumFractionDigits = amount.split(".")[1]?.length ?? 0;
  const style = { style: "currency", currency, currencyDisplay: "narrowSymbol" } as const;
  return Number(amount).toLocaleString(locale, { ...style, minimumFractionDigits });
}
