import type { Journey, Leg, RideLeg, WalkLeg, WheeledLeg } from "../../pkg/surehop.js";

/** A leg that the rider makes without a line: on foot, on a bike or in a car. */
export type StreetLeg = WalkLeg | WheeledLeg;
export type Wheels = WheeledLeg["mode"];

export function isRide(leg: Leg | WheeledLeg): leg is RideLeg {
  return "tripId" in leg;
}

export function secondsBetween(earlier: string, later: string): number {
  return (Date.parse(later) - Date.parse(earlier)) / 1000;
}

export function ridesOf(journey: Journey): RideLeg[] {
  return journey.legs.filter(isRide);
}

export function streetLegsOf({ legs }: Journey): StreetLeg[] {
  return legs.filter((leg) => !isRide(leg));
}

export function wheelsOf(leg: Leg | WheeledLeg): Wheels | undefined {
  return isRide(leg) || leg.mode === "walk" ? undefined : leg.mode;
}

/** The bike or car of its first leg that has one. */
export function firstWheelsOf({ legs }: Journey): Wheels | undefined {
  return legs.map(wheelsOf).find(Boolean);
}

/** What it takes besides feet, in order. Two journeys that differ in this are different plans. */
export function meansOf({ legs }: Journey): string[] {
  const means = legs.flatMap((leg) =>
    isRide(leg) ? (leg.onDemand ? "onDemand" : "line") : (wheelsOf(leg) ?? []),
  );
  return means.filter((it, index) => it !== means[index - 1]);
}

export function metresBy(journey: Journey, mode: StreetLeg["mode"]): number {
  return streetLegsOf(journey).reduce((sum, it) => sum + (it.mode === mode ? it.distance : 0), 0);
}

export function metresOnFoot(journey: Journey): number {
  return metresBy(journey, "walk");
}

/** The last moment to set off and still make the first ride, as by `Date.now()`. */
export function lastStart({ legs, departure }: Journey): number {
  const index = legs.findIndex(isRide);
  const [first, last] = [legs[0], legs[index - 1]];
  const access = first && last ? secondsBetween(first.departure, last.arrival) : 0;
  return Date.parse(legs[index]?.departure ?? departure) - access * 1000;
}
