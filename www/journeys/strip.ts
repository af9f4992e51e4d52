import type { Journey, Leg } from "../../pkg/surehop.js";
import { html, styled } from "../dom.ts";
import { icon } from "../icons.ts";
import { secondsBetween } from "../time.ts";
import { badge, isTightChange } from "./legs.ts";

/** A journey's walks, waits and rides, to a scale on which `longest` seconds fill the card. */
export function strip(journey: Journey, longest: number): HTMLElement {
  const parts = journey.legs.flatMap((leg, index) => {
    const wait = secondsBetween(journey.legs[index - 1]?.arrival ?? leg.departure, leg.departure);
    const gap = html("span", { class: "wait" }, isTightChange(journey, leg) && icon("warning"));
    const part = styled(bar(leg), { seconds: secondsBetween(leg.departure, leg.arrival) });
    return index === 0 ? [part] : [styled(gap, { seconds: wait }), part];
  });
  const share = secondsBetween(journey.departure, journey.arrival) / Math.max(longest, 1);
  return styled(html("span", { class: "strip" }, ...parts), { share });
}

function bar(leg: Leg): HTMLElement {
  return leg.mode === "walk" ? html("span", { class: "walk" }, icon("walk")) : badge(leg);
}
