// Asks the planner about the rest of a trip.

import type { Leg, Location, Recheck, Request, RideLeg } from "../../pkg/surehop.js";
import { ridesOf } from "../journeys/legs.ts";
import { type Position, point } from "../lib/place.ts";
import { MINUTE, secondsBetween } from "../lib/time.ts";
import { breachOf } from "../live/verdict.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import type { Progress } from "./progress.ts";
import { nowOf, type Trip } from "./trip.ts";

/** A ride that has been caught is followed from this long before it was due. */
const WELL_BEFORE_MS = 30 * MINUTE;
const LEAST_CHANGE_MS = 30_000;

/** The trip with the present times and odds of its remaining rides. */
export async function refreshed(
  planner: OpenPlanner,
  trip: Trip,
  { index, phase }: Progress,
): Promise<Trip> {
  const { legs } = trip.journey;
  const first = boardingOf(
    legs,
    legs.findIndex((leg, at) => at >= index && leg.mode !== "walk"),
  );
  const rest = { ...trip.journey, legs: legs.slice(first) };
  if (first < 0) return { ...trip, breach: undefined };
  // The odds count a ride that may leave early, unless the rider is on it.
  const ready =
    phase === "ride"
      ? undefined
      : Math.max(nowOf(trip), Date.parse(legs[first - 1]?.arrival ?? "") || 0);
  const check = await follow(planner, trip.request, ridesOf(rest), ready);
  const breach = breachOf(rest, { breach: check.breach }, trip.request);
  if (!check.journey) return { ...trip, breach };
  const fresh = check.journey.legs.slice(
    check.journey.legs.findIndex((leg) => leg.mode !== "walk"),
  );
  const { departure, terms } = trip.journey;
  return {
    ...trip,
    breach,
    journey: { ...check.journey, departure, terms, legs: [...legs.slice(0, first), ...fresh] },
  };
}

/** The next ride, if the rider's position shows that they will be too late for it. */
export function endangered(
  { journey }: Trip,
  { phase, index, until, lag }: Progress,
): RideLeg | undefined {
  const after = journey.legs.slice(index + 1);
  const next = after.find((leg) => leg.mode !== "walk");
  const walk =
    after[0]?.mode === "walk" ? secondsBetween(after[0].departure, after[0].arrival) * 1000 : 0;
  const isLost =
    next &&
    !next.staySeated &&
    !next.headway &&
    until + walk > Date.parse(next.departure) + LEAST_CHANGE_MS;
  return phase === "ride" && lag > MINUTE && isLost ? next : undefined;
}

/** The best way on for a rider whom a vehicle has left behind. */
export async function afterMiss(
  planner: OpenPlanner,
  trip: Trip,
  { index, phase }: Progress,
  here?: Position,
): Promise<Trip | undefined> {
  const { legs } = trip.journey;
  const coming = legs.findIndex((leg, at) => at >= index && leg.mode !== "walk");
  const missed =
    (legs[boardingOf(legs, coming)] as RideLeg | undefined) ??
    ridesOf(trip.journey)
      .filter((it) => !it.staySeated)
      .at(-1);
  const from = here
    ? point(here.lat, here.lon).place
    : phase === "setOff" || !missed
      ? trip.request.from
      : placeOf(missed.from);
  const isMissed = (ride: RideLeg) =>
    ride.tripId === missed?.tripId &&
    ride.serviceDate === missed.serviceDate &&
    (ride.headway ??
      Math.abs(secondsBetween(missed.scheduledDeparture, ride.scheduledDeparture)) < 600);
  const now = nowOf(trip);
  for (const at of [now, Math.max(now, Date.parse(missed?.departure ?? "") + 1000 || now)]) {
    const request = onward(trip, from, at, missed === ridesOf(trip.journey)[0]);
    const journey = (await planner.plan(request)).journeys.find(
      (it) => at > now || !ridesOf(it).some(isMissed),
    );
    if (journey) return { ...trip, request, journey, done: 0, breach: undefined };
  }
  return undefined;
}

/** The best way on when a later ride is lost. A rider on board can get off at any stop to come. */
export async function afterBreach(
  planner: OpenPlanner,
  trip: Trip,
  progress: Progress,
  here?: Position,
): Promise<Trip | undefined> {
  const [
    { legs },
    {
      index,
      phase,
      ahead: [next],
      lag,
    },
  ] = [trip.journey, progress];
  const leg = legs[index] ?? legs.at(-1);
  if (phase !== "ride" || !next || !leg || leg.mode === "walk") {
    const from = here
      ? point(here.lat, here.lon).place
      : leg && phase !== "setOff"
        ? placeOf(leg.from)
        : trip.request.from;
    return best(planner, trip, onward(trip, from, nowOf(trip), index === 0));
  }
  // Where the planner does not know how late the vehicle is, only the end of the ride can be planned from.
  const isUnknown = lag > MINUTE;
  const request = onward(
    trip,
    placeOf(isUnknown ? leg.to : next.stop),
    isUnknown ? progress.until + MINUTE : Date.parse(next.arrival) - 1000,
    false,
  );
  const before = legs.slice(0, index);
  for (const journey of (await planner.plan(request)).journeys) {
    const [first, ...others] = ridesOf(journey);
    const staysOn = first?.tripId === leg.tripId && first === journey.legs[0];
    const [to, scheduledArrival] = staysOn
      ? [first.to, first.scheduledArrival]
      : [next.stop, next.arrival];
    const rides = [{ ...leg, to, scheduledArrival }, ...(staysOn ? others : ridesOf(journey))];
    const whole = isUnknown
      ? { ...journey, legs: [leg, ...journey.legs] }
      : (await follow(planner, request, rides)).journey;
    if (whole)
      return {
        ...trip,
        request,
        breach: undefined,
        journey: { ...whole, legs: [...before, ...whole.legs] },
      };
  }
  return best(planner, trip, onward(trip, placeOf(leg.to), progress.until + MINUTE, false), [
    ...before,
    leg,
  ]);
}

async function best(
  planner: OpenPlanner,
  trip: Trip,
  request: Request,
  before: Leg[] = [],
): Promise<Trip | undefined> {
  const [journey] = (await planner.plan(request)).journeys;
  const done = Math.min(trip.done, before.length);
  return (
    journey && {
      ...trip,
      request,
      done,
      breach: undefined,
      journey: { ...journey, legs: [...before, ...journey.legs] },
    }
  );
}

function follow(
  planner: OpenPlanner,
  request: Request,
  rides: RideLeg[],
  ready = 0,
): Promise<Recheck> {
  const [first] = rides as [RideLeg];
  const wellBefore = Date.parse(first.scheduledDeparture) - WELL_BEFORE_MS;
  const since = Math.min(
    Math.max(wellBefore, first.headway ? 0 : ready),
    Date.parse(first.departure),
  );
  const at = request.arriveBy ? request.at : new Date(since).toISOString();
  return planner.call(
    "recheck",
    { ...request, from: placeOf(first.from), via: undefined, at },
    rides,
  );
}

function onward({ request }: Trip, from: string, at: number, keepsVia: boolean): Request {
  const via = keepsVia ? request.via : undefined;
  return {
    ...request,
    from,
    via,
    at: new Date(at).toISOString(),
    arriveBy: false,
    last: false,
    confidence: undefined,
    breakpoints: false,
  };
}

/** The leg at which the rider got onto the vehicle of another. */
function boardingOf(legs: Leg[], index: number): number {
  const leg = legs[index];
  return index > 0 && leg?.mode !== "walk" && leg?.staySeated ? boardingOf(legs, index - 1) : index;
}

function placeOf({ stopId, lat, lon }: Location): string {
  return stopId === undefined ? point(lat, lon).place : `stop:${stopId}`;
}
