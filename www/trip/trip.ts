// The journey that the rider is making. It is kept on the device, so that it outlasts a reload.

import type { Journey, Request } from "../../pkg/surehop.js";
import { rememberTrip } from "../app/habits.ts";
import { Link } from "../app/link.ts";
import { chosenOf, store } from "../app/state.ts";
import { steps } from "../journeys/steps.ts";
import { isPlace, type Place } from "../lib/place.ts";
import { stored } from "../lib/storage.ts";
import { MINUTE } from "../lib/time.ts";

/** A trip is forgotten this long after it should have ended. */
const LINGERS_MS = 3 * 60 * MINUTE;
/** A preview starts this long before its journey. */
const HEAD_START_MS = 2 * MINUTE;

export interface Trip {
  network: string;
  request: Request;
  to: Place;
  journey: Journey;
  /** How many legs the rider's position has shown to be done. */
  done: number;
  /** How far the trip's clock is ahead, in milliseconds. Not 0 only for a preview. */
  lead: number;
  /** Why the rest no longer works. */
  breach?: string;
}

const kept = stored("trip", 1, (value) => {
  const trip = value as Trip;
  // This throws if it is damaged.
  steps(trip.journey, trip.request);
  return nowOf(trip) < Date.parse(trip.journey.arrivalRange.p90) + LINGERS_MS && isPlace(trip.to)
    ? trip
    : undefined;
});

export function nowOf({ lead }: Trip): number {
  return Date.now() + lead;
}

export function startTrip(): void {
  const [entry, { network, query, lead }] = [chosenOf(store.state), store.state];
  if (!entry || !network || !query.to) return;
  const { journey, request } = entry;
  const isOver = Date.parse(journey.arrivalRange.p90) < Date.now();
  const preview = isOver ? Date.parse(journey.departure) - HEAD_START_MS - Date.now() : 0;
  store.set({
    trip: { network: network.name, request, to: query.to, journey, done: 0, lead: lead ?? preview },
    isTripFolded: false,
  });
  if (query.from && !network.own)
    rememberTrip({ network: network.name, from: query.from, to: query.to });
}

/** A link to somewhere else opens the planner, with the trip a tap away. */
export function keepTrip(): void {
  const [trip, to] = [kept.load(), new Link(location.hash.slice(1)).place("to")];
  store.set({ trip, isTripFolded: to && to.place !== trip?.to.place });
  let last = trip;
  store.watch(["trip"], ({ trip }) => {
    if (trip) kept.save(trip);
    else if (last) kept.forget();
    last = trip;
  });
}
