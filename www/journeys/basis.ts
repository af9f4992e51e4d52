import type { Journey, Summary } from "../../pkg/surehop.js";
import { longDate } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { ridesOf, secondsBetween, streetLegsOf, wheelsOf } from "../lib/journey.ts";
import type { OpenNetwork } from "../state/network.ts";

const WEEK = 7 * 24 * 3600;
/** The planner widens the odds for a day that is further than this from the history. */
export const FRESH_WEEKS = 4;

/** From a date to the day of a time. */
export function weeksBetween(date: string, time: string): number {
  return secondsBetween(date, time.slice(0, 10)) / WEEK;
}

/** In a few words, what the figures of these journeys rest on. */
export function caveatsOf(journeys: Journey[], { fictional, summary }: OpenNetwork): string[] {
  const bases = new Set(journeys.flatMap(ridesOf).map((ride) => ride.basis));
  const learned = say(words.caveats[fictional ? "simulated" : "observed"], {
    n: summary.learnedDays,
  });
  const assumed = words.caveats[bases.has("observed") ? "partlyAssumed" : "assumed"];
  const estimates = journeys.flatMap(streetLegsOf).filter((leg) => leg.isEstimated);
  // With streets, the odd estimate is marked in its journey's steps alone.
  const areStraight = !summary.streetsCredit && estimates.length > 0;
  const straight = words.caveats[estimates.some(wheelsOf) ? "straightWays" : "straight"];
  return [
    ...(bases.has("assumed") ? [assumed] : bases.has("observed") ? [learned] : []),
    ...(areStraight ? [straight] : []),
  ];
}

/** Where the odds of some journeys come from. */
export function basisOf(journeys: Journey[], { fictional, summary }: OpenNetwork): string {
  const bases = new Set(journeys.flatMap(ridesOf).map((ride) => ride.basis));
  if (!bases.has("observed")) return bases.has("assumed") ? words.basis.assumed : "";
  const sentences = [
    say(words.basis[fictional ? "simulated" : "observed"], { n: summary.learnedDays }),
    ageOf(summary, journeys[0]?.departure ?? ""),
    bases.has("assumed") && words.basis.partlyAssumed,
  ];
  return sentences.filter(Boolean).join(" ");
}

function ageOf({ lastLearnedDate: last }: Summary, departure: string): string {
  if (!last) return "";
  const weeks = weeksBetween(last, departure);
  return say(words.basis[weeks > FRESH_WEEKS ? "old" : "ends"], {
    date: longDate(last),
    n: Math.floor(weeks),
  });
}
