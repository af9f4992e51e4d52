import type { Journey, Leg, RideLeg } from "../../pkg/surehop.js";
import { capitalised, duration, odds } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { firstWheelsOf, isRide, ridesOf, secondsBetween, streetLegsOf } from "../lib/journey.ts";
import { dockRisksOf } from "./street.ts";

/** A change is tight when it is made less often than this. */
const SAFE_CHANGE = 0.9;
/** A smaller chance of being stranded is not worth a line on the card. */
const NOTABLE_STRANDING = 0.01;
/** Likewise for a dock that is empty or full. The steps have the smaller ones. */
const NOTABLE_DOCK_RISK = 0.2;

export function isTightChange(journey: Journey, leg: Leg): boolean {
  return isRide(leg) && leg !== ridesOf(journey)[0] && leg.catchChance < SAFE_CHANGE;
}

type Line = Pick<RideLeg, "mode" | "routeName" | "color" | "textColor">;

/** Such as "Bus 24". */
export function lineOf({ mode, routeName }: Line): string {
  return `${words.modes[mode]} ${routeName}`;
}

/** Such as "Bus 24, Tram 1". */
export function linesOf(journey: Journey): string {
  return ridesOf(journey).map(lineOf).join(", ") || rideless(journey);
}

/** What to call a journey that has no ride. */
export function rideless(journey: Journey): string {
  const wheels = firstWheelsOf(journey);
  return wheels ? capitalised(words.miles.means[wheels]) : words.sliders.walking.name;
}

export function titleOf({ legs }: Journey): string {
  return say(words.journey.title, {
    from: legs[0]?.from.name ?? "",
    to: legs.at(-1)?.to.name ?? "",
  });
}

/** The length of a stopover. */
export function stayOf(seconds: number): string {
  return duration(Math.ceil(seconds / 60));
}

/** The line's name, in its colours. */
export function badge(ride: Line): HTMLElement {
  const name = lineOf(ride);
  const attributes = { class: "badge", role: "img", "aria-label": name, title: name };
  const element = html("span", attributes, icon(ride.mode), html("span", {}, ride.routeName));
  return styled(element, {
    line: ride.color,
    "on-line": ride.textColor,
    letters: ride.routeName.length,
  });
}

/** A chance, and the time by which the rider arrives with it. */
export interface Assurance {
  chance: number;
  by: Minute;
}

/** None where nearly every rider is stranded. */
export function assuranceOf({ arrivalRange }: Journey): Assurance | undefined {
  const { promise, p90, strandedChance } = arrivalRange;
  if (promise) return { chance: promise.chance, by: Minute.promise(promise.by) };
  // A trip that an earlier release stored has no `promise`.
  return strandedChance < 0.1 ? { chance: 0.9, by: Minute.promise(p90) } : undefined;
}

/** With a time to arrive by, the chance of keeping it. */
export function promiseOf(journey: Journey): Assurance | undefined {
  const chance = journey.onTimeChance;
  return chance === undefined ? assuranceOf(journey) : { chance, by: deadlineOf(journey) };
}

/** The time to arrive by, on the destination's clock, which may not be the request's. */
export function deadlineOf({ departure, arrival, terms }: Journey): Minute {
  return Minute.arrival(arrival, terms.time - secondsBetween(departure, arrival));
}

/** The time has its day too, unless that is the day of the journey's arrival. */
export function thereBy(journey: Journey, assurance?: Assurance): string {
  if (!assurance) return "";
  const time = assurance.by.seenFrom(Minute.arrival(journey.arrival).date);
  return capitalised(say(words.journey.thereBy, { odds: odds(assurance.chance), time }));
}

/** Where riders are stranded, the mean of the bad days is a time at which nobody arrives. */
export function hasBadDay({ arrivalRange }: Journey): boolean {
  return arrivalRange.strandedChance < NOTABLE_STRANDING;
}

/** What a rider must know beside the odds, such as a doubtful dock, a long wait, or being stranded. */
export function cautionsOf(journey: Journey): string[] {
  const { isLast, longWait, arrivalRange } = journey;
  const { strandedChance } = arrivalRange;
  const waits = longWait && {
    duration: duration(Minute.departure(longWait.until).since(Minute.arrival(longWait.from))),
    stop: longWait.stop.name,
  };
  const stranded = { n: Math.round(strandedChance * 100) };
  return [
    ...streetLegsOf(journey).flatMap((leg) => dockRisksOf(leg, NOTABLE_DOCK_RISK)),
    ...(isLast ? [lastOf(journey)] : []),
    ...(waits ? [say(words.journey.longWait, waits)] : []),
    ...(strandedChance >= NOTABLE_STRANDING ? [say(words.journey.stranded, stranded)] : []),
  ];
}

/** In the small hours the next day's service is on the same date, and "of the day" would mislead. */
function lastOf(journey: Journey): string {
  const next = ridesOf(journey)[0]?.planB?.departure;
  return next?.startsWith(journey.departure.slice(0, 10))
    ? say(words.journey.lastUntil, { time: Minute.departure(next).clock })
    : words.journey.last;
}
