// How late a line usually is, in words.

import { duration } from "./format.ts";
import { say, words } from "./words.ts";

/** To the nearest minute. Below 0 it is early. */
export function minutesLate(seconds: number): number {
  return Math.round(seconds / 60);
}

/** Such as "3 min late". */
export function howLate(seconds: number): string {
  const minutes = minutesLate(seconds);
  if (minutes === 0) return words.lateness.onTime;
  const phrase = words.lateness[minutes > 0 ? "late" : "early"];
  return say(phrase, { duration: duration(Math.abs(minutes)) });
}

/** A sentence on what a figure rests on. */
export function restingOn(runs: number, isSimulated = false): string {
  return say(words.lateness[isSimulated ? "simulated" : "observed"], { n: runs });
}
