import type { Journey, Leg, RideLeg } from "../../pkg/surehop.js";
import { html, styled } from "../dom.ts";
import { icon } from "../icons.ts";
import { words } from "../words.ts";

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
  return words.journey.title(legs[0]?.from.name ?? "", legs.at(-1)?.to.name ?? "");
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
