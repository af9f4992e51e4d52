import type { Journey, Request } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { html } from "../dom.ts";
import { icon } from "../icons.ts";
import { Minute, secondsBetween } from "../time.ts";
import { locale, words } from "../words.ts";
import { actions } from "./actions.ts";
import { isTightChange, ridesOf } from "./legs.ts";
import { spread } from "./spread.ts";
import { steps } from "./steps.ts";
import { strip } from "./strip.ts";

/** A smaller chance of being stranded is not worth a line on the card. */
const NOTABLE_STRANDING = 0.01;

/** What the cards of one answer share. */
export interface Context {
  request: Request;
  longestSeconds: number;
  minutesPerBar: number;
  link(): Link;
}

/** A journey at a glance. It opens to show the steps. */
export function card(journey: Journey, context: Context): HTMLDetailsElement {
  const { strandedChance } = journey.arrivalRange;
  const stranded = strandedChance >= NOTABLE_STRANDING && words.journey.stranded(strandedChance);
  const summary = html(
    "summary",
    {},
    headline(journey, context.request),
    strip(journey, context.longestSeconds),
    html("span", { class: "outlook" }, ...outlook(journey, context)),
    stranded && html("span", { class: "caution" }, icon("warning"), stranded),
  );
  const { request, link } = context;
  return html("details", {}, summary, steps(journey, request), actions(journey, request, link));
}

function headline(journey: Journey, request: Request): HTMLElement {
  const [leaves, arrives] = [Minute.departure(journey.departure), Minute.arrival(journey.arrival)];
  const isTight = journey.legs.some((leg) => isTightChange(journey, leg));
  return html(
    "span",
    { class: "headline" },
    html("strong", { class: "times" }, `${leaves.clock} – ${arrives.clock}`),
    html(
      "span",
      { class: "flags" },
      !request.at?.startsWith(leaves.date) && html("span", {}, leaves.day),
      arrives.date !== leaves.date && html("span", {}, words.journey.until(arrives.day)),
      isTight && html("span", {}, words.journey.tight),
    ),
    html("strong", { class: "duration" }, words.duration(arrives.since(leaves))),
    icon("chevron"),
  );
}

function outlook(journey: Journey, { minutesPerBar }: Context) {
  if (ridesOf(journey).length === 0) return [facts(journey)];
  const arrives = Minute.arrival(journey.arrival);
  const [chance, by] =
    journey.onTimeChance !== undefined
      ? [journey.onTimeChance, deadline(journey)]
      : [0.9, Minute.promise(journey.arrivalRange.p90)];
  const promise = words.journey.thereBy(chance, by.seenFrom(arrives.date));
  return [
    facts(journey),
    html("span", { class: "promise" }, promise),
    spread(journey, minutesPerBar, by),
  ];
}

/** The time to arrive by, on the destination's clock, which may not be the request's. */
function deadline({ departure, arrival, terms }: Journey): Minute {
  return Minute.arrival(arrival, terms.time - secondsBetween(departure, arrival));
}

function facts(journey: Journey): HTMLElement {
  const metres = journey.legs.reduce(
    (sum, leg) => sum + (leg.mode === "walk" ? leg.distance : 0),
    0,
  );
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
