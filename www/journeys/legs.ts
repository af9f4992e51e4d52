import type { Journey, Leg, RideLeg } from "../../pkg/surehop.js";
import { capitalised, odds } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { secondsBetween } from "../lib/time.ts";

/** A change is tight when it is made less often than this. */
const SAFE_CHANGE = 0.9;

export function ridesOf(journey: Journey): RideLeg[] {
  return journey.legs.filter((leg) => leg.mode !== "walk");
}

export function isTightChange(journey: Journey, leg: Leg): boolean {
  return leg.mode !== "walk" && leg !== ridesOf(journey)[0] && leg.catchChance < SAFE_CHANGE;
}

type Line = Pick<RideLeg, "mode" | "routeName" | "color" | "textColor">;

/** Such as "Bus 24". */
export function lineOf({ mode, routeName }: Line): string {
  return `${words.modes[mode]} ${routeName}`;
}

/** Such as "Bus 24, Tram 1". */
export function linesOf(journey: Journey): string {
  return ridesOf(journey).map(lineOf).join(", ") || words.sliders.walking.name;
}

export function metresOnFoot({ legs }: Journey): number {
  return legs.reduce((sum, leg) => sum + (leg.mode === "walk" ? leg.distance : 0), 0);
}

export function titleOf({ legs }: Journey): string {
  return say(words.journey.title, {
    from: legs[0]?.from.name ?? "",
    to: legs.at(-1)?.to.name ?? "",
  });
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

/** The last moment to set off and still make the first ride, as by `Date.now()`. */
export function lastStart(journey: Journey): number {
  const [[ride], [first]] = [ridesOf(journey), journey.legs];
  const walk = ride && first && first !== ride ? secondsBetween(first.departure, first.arrival) : 0;
  return Date.parse(ride?.departure ?? journey.departure) - walk * 1000;
}

/** The planner says "Near" in English. */
export function nameOf({ name, near }: { name: string; near?: string }): string {
  return near && name === `Near ${near}`
    ? capitalised(say(words.places.near, { stop: near }))
    : name;
}

export function thereBy(chance: number, time: string): string {
  return capitalised(say(words.journey.thereBy, { odds: odds(chance), time }));
}
