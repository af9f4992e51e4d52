import type { Journey } from "../../pkg/surehop.js";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { html, styled } from "../lib/dom.ts";
import { assuranceOf } from "./legs.ts";

const BARS = 13;
const MOST_MINUTES_PER_BAR = 3;

function arrivals(journey: Journey): Minute[] {
  return journey.arrivalRange.outcomes.map((seconds) => Minute.arrival(journey.arrival, seconds));
}

/** One width for all the journeys of an answer, so that their pictures can be compared. */
export function minutesPerBar(journeys: Journey[]): number {
  const spans = journeys.map((journey) => {
    const [first] = arrivals(journey);
    return (first && assuranceOf(journey)?.by.since(first)) ?? 0;
  });
  // The last bar takes the rest: one rare late arrival must not squeeze the usual ones together.
  return Math.min(Math.max(1, Math.ceil(Math.max(...spans) / (BARS - 2))), MOST_MINUTES_PER_BAR);
}

/** A histogram of when the rider arrives. Bars after `promised` are marked as late. */
export function spread(journey: Journey, step: number, promised: Minute): HTMLElement | undefined {
  const all = arrivals(journey);
  const [first, last] = [all[0], all.at(-1)];
  if (!first || !last) return undefined;
  const barOf = (time: Minute) => Math.min(BARS - 1, Math.floor(time.since(first) / step));
  const bars = Array.from({ length: BARS }, (_, index) => {
    const inBar = all.filter((time) => barOf(time) === index);
    const isLate = inBar.length > 0 && inBar.every((time) => time.since(promised) > 0);
    const kind = inBar.length === 0 ? "empty" : isLate ? "late" : "";
    return styled(html("span", { class: kind }), { count: inBar.length });
  });
  const tallest = Math.max(...all.map((a) => all.filter((b) => barOf(a) === barOf(b)).length));
  const end = first.plus(step * (BARS - 1));
  const endLabel = last.since(end) >= step ? `${end.digits}+` : end.digits;
  const name = say(words.journey.spread, { first: first.clock, last: last.clock });
  return html(
    "span",
    { class: "spread", role: "img", "aria-label": name, title: name },
    styled(html("span", { class: "bars" }, ...bars), { tallest }),
    html("span", { class: "axis" }, html("span", {}, first.digits), html("span", {}, endLabel)),
  );
}
