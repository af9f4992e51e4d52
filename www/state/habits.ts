// What the device remembers of its rider: their settings, their network and their last trips.

import { isPlace, type Place } from "../lib/place.ts";
import { stored } from "../lib/storage.ts";
import { HABITS, type Habits, type Query } from "./query.ts";

const MOST_TRIPS = 5;

export interface RecentTrip {
  network: string;
  from: Place;
  to: Place;
}

interface Remembered {
  /** Only those that the rider has changed. */
  settings?: Partial<Habits>;
  network?: string;
  trips?: RecentTrip[];
}

const kept = stored("habits", 1, (value): Remembered => Object(value));

/** Read each time, since another tab may have added to them. */
export function recall(): Remembered & { trips: RecentTrip[] } {
  const { trips, ...rest } = kept.load() ?? {};
  return {
    ...rest,
    trips: [trips ?? []].flat().filter((it) => isPlace(it?.from) && isPlace(it.to)),
  };
}

export function habitsIn(query: Partial<Query>): Partial<Habits> {
  return Object.fromEntries(
    HABITS.filter((name) => name in query).map((name) => [name, query[name]]),
  );
}

export function rememberSettings(changes: Partial<Query>): void {
  const habits = habitsIn(changes);
  if (Object.keys(habits).length > 0) remember({ settings: { ...recall().settings, ...habits } });
}

export function rememberTrip(trip: RecentTrip): void {
  const keyOf = ({ network, from, to }: RecentTrip) => `${[network, from.place, to.place]}`;
  const others = recall().trips.filter((it) => keyOf(it) !== keyOf(trip));
  remember({ network: trip.network, trips: [trip, ...others].slice(0, MOST_TRIPS) });
  // Safari clears a site after a week unused. Firefox asks, so not on a first trip.
  if (others.length > 0) navigator.storage?.persist?.().catch(() => undefined);
}

export function remember(changes: Remembered): void {
  kept.save({ ...recall(), ...changes });
}

export function forgetHabits(): void {
  kept.forget();
}
