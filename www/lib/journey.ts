import type { Journey, RideLeg } from "../../pkg/surehop.js";

export function secondsBetween(earlier: string, later: string): number {
  return (Date.parse(later) - Date.parse(earlier)) / 1000;
}

export function ridesOf(journey: Journey): RideLeg[] {
  return journey.legs.filter((leg) => leg.mode !== "walk");
}

export function metresOnFoot({ legs }: Journey): number {
  return legs.reduce((sum, leg) => sum + (leg.mode === "walk" ? leg.distance : 0), 0);
}

/** The last moment to set off and still make the first ride, as by `Date.now()`. */
export function lastStart(journey: Journey): number {
  const [[ride], [first]] = [ridesOf(journey), journey.legs];
  const walk = ride && first && first !== ride ? secondsBetween(first.departure, first.arrival) : 0;
  return Date.parse(ride?.departure ?? journey.departure) - walk * 1000;
}
