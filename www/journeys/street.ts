// The words for legs on foot, on a bike and in a car.

import type { Journey, Leg, Request } from "../../pkg/surehop.js";
import { distance, duration, nameOf } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { isRide, metresBy, type StreetLeg, secondsBetween, streetLegsOf } from "../lib/journey.ts";
import { isParked } from "../state/miles.ts";

const MODES = ["bike", "sharedBike", "car", "walk"] as const;

export function minutesOf({ departure, arrival }: StreetLeg): number {
  return Math.max(1, Math.round(secondsBetween(departure, arrival) / 60));
}

/** Such as "Cycle 12 min, 3.1 km". */
export function lengthOf(leg: StreetLeg, minutes = minutesOf(leg)): string {
  return say({ ...words.miles.legs, walk: words.steps.walk }[leg.mode], {
    duration: duration(minutes),
    distance: distance(leg.distance),
  });
}

/** Such as "3.1 km by bike" and "200 m on foot". */
export function distancesOf(journey: Journey): string[] {
  const phrases = { ...words.miles.lengths, walk: words.journey.onFoot };
  return MODES.flatMap((mode) => {
    const metres = metresBy(journey, mode);
    return metres > 0 ? say(phrases[mode], { distance: distance(metres) }) : [];
  });
}

/** Such as "Lock your bike at Nauen", for the leg after which the rider's own stays behind. */
export function parkingOf(leg: StreetLeg, { legs }: Journey, request: Request): string | undefined {
  const { mode } = leg;
  const isOwn = isParked(mode) && mode === request.access && !request.bikeOnBoard;
  const isBeforeRides = legs.indexOf(leg as Leg) < legs.findIndex(isRide);
  return isOwn && isBeforeRides
    ? say(words.miles.leave[mode], { place: nameOf(leg.to) })
    : undefined;
}

/** Whether it goes nowhere. */
export function isStandstill(journey: Journey): boolean {
  return streetLegsOf(journey).filter((leg) => leg.distance === 0).length === journey.legs.length;
}

/** That a shared bike's first dock is empty or its second full, from `least`, and what to do then. */
export function dockRisksOf(leg: StreetLeg, least = 0.005): string[] {
  const docks = { ifEmpty: leg.from, ifFull: leg.to };
  return (["ifEmpty", "ifFull"] as const).flatMap((kind) => {
    const risk = leg[kind];
    if (!risk || risk.chance < least) return [];
    const { chance, nextDock, loss } = risk;
    return say(nextDock ? words.docks.next : words.docks.walk, {
      risk: say(words.docks[kind], { dock: nameOf(docks[kind]), n: Math.round(chance * 100) }),
      dock: nextDock ? nameOf(nextDock) : "",
      duration: duration(Math.max(1, Math.round(loss / 60))),
    });
  });
}
