import type { Journey, Leg } from "../../pkg/surehop.js";
import { decimal, distance, duration } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { secondsBetween } from "../lib/journey.ts";
import { badge, isTightChange } from "./legs.ts";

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
    if (last && leg !== legs.at(-1) && leg.mode === "walk" && leg.distance < NOTABLE_WALK) continue;
    if (last && goesOnAs(last.leg, leg)) last.until = leg.arrival;
    else all.push({ leg, until: leg.arrival });
  }
  return all;
}

function goesOnAs(leg: Leg, next: Leg): boolean {
  if (leg.mode === "walk" || next.mode === "walk") return false;
  return next.staySeated && next.routeName === leg.routeName;
}

function bar(leg: Leg): HTMLElement {
  if (leg.mode !== "walk") return badge(leg);
  const minutes = Math.max(1, Math.round(secondsBetween(leg.departure, leg.arrival) / 60));
  const length = { duration: duration(minutes), distance: distance(leg.distance) };
  return html(
    "span",
    { class: "walk", title: say(words.steps.walk, length) },
    icon("walk"),
    decimal(minutes),
  );
}
