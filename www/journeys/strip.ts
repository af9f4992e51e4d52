import type { Journey, Leg } from "../../pkg/surehop.js";
import { decimal } from "../languages/format.ts";
import { html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { isRide, secondsBetween, wheelsOf } from "../lib/journey.ts";
import { badge, isTightChange } from "./legs.ts";
import { lengthOf, minutesOf } from "./street.ts";

/** A walk of fewer metres between two rides is just part of the change. */
const NOTABLE_WALK = 100;

/** A journey's walks, waits and rides, to a scale on which `longest` seconds fill the card. */
export function strip(journey: Journey, longest: number): HTMLElement {
  const parts = stretches(journey).flatMap(({ leg, until }, index, all) => {
    const wait = secondsBetween(all[index - 1]?.until ?? leg.departure, leg.departure);
    const gap = html("span", { class: "wait" }, isTightChange(journey, leg) && icon("warning"));
    const part = styled(bar(leg), { seconds: secondsBetween(leg.departure, until) });
    return index === 0 ? [part] : [styled(gap, { seconds: wait }), part];
  });
  const share = secondsBetween(journey.departure, journey.arrival) / Math.max(longest, 1);
  return styled(html("span", { class: "strip" }, ...parts), { share });
}

/** The legs that get a bar. Staying on board on the same line only makes a bar longer. */
function stretches({ legs }: Journey) {
  const all: { leg: Leg; until: string }[] = [];
  for (const leg of legs) {
    const last = all.at(-1);
    const isShortWalk = !isRide(leg) && !wheelsOf(leg) && leg.distance < NOTABLE_WALK;
    if (last && leg !== legs.at(-1) && isShortWalk) continue;
    if (last && goesOnAs(last.leg, leg)) last.until = leg.arrival;
    else all.push({ leg, until: leg.arrival });
  }
  return all;
}

function goesOnAs(leg: Leg, next: Leg): boolean {
  if (!isRide(leg) || !isRide(next)) return false;
  return next.staySeated && next.routeName === leg.routeName;
}

function bar(leg: Leg): HTMLElement {
  if (isRide(leg)) return badge(leg);
  const title = lengthOf(leg);
  const attributes: Record<string, string> = wheelsOf(leg)
    ? { class: "walk wheels", role: "img", "aria-label": title }
    : { class: "walk" };
  return html("span", { ...attributes, title }, icon(leg.mode), decimal(minutesOf(leg)));
}
