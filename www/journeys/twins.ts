// Journeys that differ only in their first or last mile share a card, if they take the same
// means for it.

import type { Journey, RideLeg } from "../../pkg/surehop.js";
import { meansOf, ridesOf, secondsBetween } from "../lib/journey.ts";
import type { Entry } from "../state/state.ts";

/** A ride at either end is a first or last mile if it takes no longer, and half the longest at most. */
const MILE_SECONDS = 600;

/** Each journey with its twins. One that no longer works must not hide one that does. */
export function grouped(entries: Entry[]): [Entry, ...Entry[]][] {
  const groups: [Entry, ...Entry[]][] = [];
  for (const entry of entries) {
    const group = groups.find(
      ([it]) => it.breach === entry.breach && areTwins(it.journey, entry.journey),
    );
    if (group) group.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

function areTwins(one: Journey, other: Journey): boolean {
  if (`${meansOf(one)}` !== `${meansOf(other)}`) return false;
  const others = trunksOf(other);
  return trunksOf(one).some((own) =>
    others.some(
      (its) => own.length === its.length && own.every((it, at) => isSameRun(it, its[at])),
    ),
  );
}

/** Its rides, with and without a short one at each end. */
function trunksOf(journey: Journey): RideLeg[][] {
  const rides = ridesOf(journey);
  const seconds = rides.map((ride) => secondsBetween(ride.departure, ride.arrival));
  const isMile = (at: number) =>
    rides.length > 1 && (seconds.at(at) ?? 0) <= Math.min(MILE_SECONDS, Math.max(...seconds) / 2);
  const starts = isMile(0) ? [0, 1] : [0];
  const ends = isMile(-1) ? [rides.length, -1] : [rides.length];
  return starts
    .flatMap((start) => ends.map((end) => rides.slice(start, end)))
    .filter((it) => it[0]);
}

/** The runs of a frequency-based trip share its id, and feeds list one train under several. */
function isSameRun(one: RideLeg, other?: RideLeg): boolean {
  if (one.routeName !== other?.routeName) return false;
  const [starts, ends] = [one.from.stopId === other.from.stopId, one.to.stopId === other.to.stopId];
  return (
    ((one.tripId === other.tripId && one.serviceDate === other.serviceDate) || (starts && ends)) &&
    (!starts || one.scheduledDeparture === other.scheduledDeparture) &&
    (!ends || one.scheduledArrival === other.scheduledArrival)
  );
}
