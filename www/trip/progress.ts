// Where on a journey the rider is: by the clock, and by their position where that says otherwise.

import type { Leg, PassedStop, RideLeg } from "../../pkg/surehop.js";
import type { State } from "../app/state.ts";
import { metresBetween, offset, type Position } from "../lib/place.ts";
import { MINUTE } from "../lib/time.ts";
import type { Trip } from "./trip.ts";

/** In metres. */
const AT_A_STOP = 100;
const ON_THE_WAY = 400;
/** A ride may run this much later than was thought, and still be recognised. */
const MOST_LAG_MS = 45 * MINUTE;
const FRESH_POSITION_MS = 2 * MINUTE;

export interface Progress {
  phase: "setOff" | "walk" | "board" | "ride" | "arrived";
  /** The leg that is under way or comes next. */
  index: number;
  /** When this phase ends, as by `Date.now()`. */
  until: number;
  /** On board: the stops to come, with the last. */
  ahead: PassedStop[];
  /** How many milliseconds later than thought the position shows the vehicle to be. */
  lag: number;
}

export function freshPosition({ position }: State): Position | undefined {
  return position && Date.now() - position.time < FRESH_POSITION_MS ? position : undefined;
}

export function progressOf({ journey, done }: Trip, now: number, here?: Position): Progress {
  const { legs } = journey;
  const byClock = legs.findIndex((leg, index) => index >= done && Date.parse(leg.arrival) > now);
  const index = byClock < 0 ? legs.length : byClock;
  // The clock's own ride is the likeliest, and then the earliest that is not known to be over.
  for (const tried of here ? [index, ...[...legs.keys()].slice(done, index)] : []) {
    const ride = legs[tried];
    const seen = here && ride && ride.mode !== "walk" && sighting(ride, now, here, tried < index);
    if (seen) return { ...seen, index: tried };
  }
  const leg = legs[index];
  if (!leg) return { phase: "arrived", index, until: now, ahead: [], lag: 0 };
  const [leaves, arrives] = [
    Date.parse(index === 0 && leg.mode === "walk" ? journey.departure : leg.departure),
    Date.parse(leg.arrival),
  ];
  const base = { index, ahead: [], lag: 0 };
  if (leg.mode === "walk")
    return index === 0 && now < leaves
      ? { ...base, phase: "setOff", until: leaves }
      : { ...base, phase: "walk", until: arrives };
  const isWaiting = now < leaves || (here && isAt(here, leg.from) && !isAt(here, leg.to));
  if (isWaiting && !leg.staySeated) return { ...base, phase: "board", until: leaves };
  return {
    ...base,
    phase: "ride",
    until: arrives,
    ahead: callsOf(leg).filter((it) => Date.parse(it.arrival) > now),
  };
}

/** How many legs are done, if the rider has just been seen at the end of one. */
export function doneBy(trip: Trip, now: number, here: Position): number {
  const isOver = (leg: Leg, index: number) =>
    index >= trip.done &&
    now >= Date.parse(leg.departure) &&
    isAt(here, leg.to) &&
    !isAt(here, leg.from);
  return Math.max(trip.done, trip.journey.legs.findIndex(isOver) + 1);
}

function sighting(
  ride: RideLeg,
  now: number,
  here: Position,
  isOverdue: boolean,
): Omit<Progress, "index"> | undefined {
  const isInTime =
    now >= Date.parse(ride.departure) - MINUTE && now < Date.parse(ride.arrival) + MOST_LAG_MS;
  if (!isInTime || isAt(here, ride.to)) return undefined;
  if (isAt(here, ride.from))
    return isOverdue && !ride.staySeated
      ? { phase: "board", until: now, ahead: [], lag: 0 }
      : undefined;
  const calls = [{ stop: ride.from, arrival: ride.departure }, ...callsOf(ride)];
  const hops = calls
    .slice(1)
    .map((call, hop) => ({ hop, ...along((calls[hop] as PassedStop).stop, call.stop, here) }));
  const { hop, share, isNear } = hops.reduce((best, it) => (it.off < best.off ? it : best));
  if (!isNear) return undefined;
  const [left, next] = [hop, hop + 1].map((it) => Date.parse(calls[it]?.arrival ?? "")) as [
    number,
    number,
  ];
  const lag = now - (left + share * (next - left));
  return { phase: "ride", until: Date.parse(ride.arrival) + lag, ahead: calls.slice(hop + 1), lag };
}

/** How far along a hop a point lies, from 0 to 1, and how many metres off it. A long hop may bend more. */
function along(from: Position, to: Position, point: Position) {
  const [[x, y], [px, py]] = [offset(from, to), offset(from, point)];
  const share = Math.min(1, Math.max(0, (px * x + py * y) / (x * x + y * y || 1)));
  const off = Math.hypot(px - share * x, py - share * y);
  return {
    share,
    off,
    isNear: off < (share > 0 && share < 1 ? Math.max(ON_THE_WAY, Math.hypot(x, y) / 5) : AT_A_STOP),
  };
}

function callsOf({ stopsAlong = [], to, arrival }: RideLeg): PassedStop[] {
  return [...stopsAlong, { stop: to, arrival }];
}

function isAt(here: Position, stop: Position): boolean {
  return metresBetween(here, stop) < AT_A_STOP;
}
