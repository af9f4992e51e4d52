// What the device remembers of its rider: their settings, their network and their last trips.

import { isPlace, type Place } from "../lib/place.ts";
import { stored } from "../lib/storage.ts";
import { belongsTo, type OpenNetwork } from "./network.ts";
import { HABITS, type Habits, type Query } from "./query.ts";

const MOST_TRIPS = 5;

export interface RecentTrip {
  network: string;
  from: Place;
  to: Place;
}

/** Lines and kinds of vehicle mean something only in one network. */
type Avoided = Partial<Pick<Habits, "avoidModes" | "avoidLines">> & { network?: string };

interface Remembered {
  /** Only those that the rider has changed. */
  settings?: Partial<Habits>;
  avoided: Avoided[];
  network?: string;
  trips: RecentTrip[];
}

const kept = stored("habits", 2, (value, version): Remembered => {
  const { settings, network, avoided, trips } = Object(value);
  const { avoidModes, avoidLines, ...general } = Object(settings);
  // Version 1 had one list for all networks. It most likely belongs to the last that was used.
  const lists = version === 1 ? { network, avoidModes, avoidLines } : avoided;
  return {
    settings: general,
    avoided: [lists ?? []].flat().map(Object),
    network,
    trips: [trips ?? []].flat().filter((it) => isPlace(it?.from) && isPlace(it.to)),
  };
});

/** Read each time, since another tab may have added to them. */
export function recall(): Remembered {
  return kept.load() ?? { avoided: [], trips: [] };
}

export function settingsOn(network: OpenNetwork): Partial<Habits> {
  return habitsIn({ ...recall().settings, ...avoidedOn(network, recall().avoided) });
}

export function tripsOn(network: OpenNetwork): RecentTrip[] {
  return recall().trips.filter((trip) => belongsTo(network, trip.network, trip.from));
}

export function habitsIn(query: Partial<Query>): Partial<Habits> {
  return Object.fromEntries(
    HABITS.filter((name) => name in query).map((name) => [name, query[name]]),
  );
}

export function rememberSettings(changes: Partial<Query>, network?: OpenNetwork): void {
  const [{ settings, avoided }, habits] = [recall(), habitsIn(changes)];
  const { avoidModes, avoidLines, ...general } = habits;
  if (Object.keys(general).length > 0) remember({ settings: { ...settings, ...general } });
  if (!network || !(avoidModes || avoidLines)) return;
  const old = avoidedOn(network, avoided);
  const own = {
    network: network.id,
    avoidModes: avoidModes ?? old?.avoidModes,
    avoidLines: avoidLines ?? old?.avoidLines,
  };
  remember({ avoided: [own, ...avoided.filter((it) => it !== old)] });
}

/** Returns a way to take it back. */
export function rememberTrip(trip: RecentTrip): () => void {
  const keyOf = ({ from, to }: RecentTrip) => `${[from.place, to.place]}`;
  const { trips } = recall();
  const others = trips.filter((it) => it.network !== trip.network || keyOf(it) !== keyOf(trip));
  remember({ network: trip.network, trips: [trip, ...others].slice(0, MOST_TRIPS) });
  // Safari clears a site after a week unused. Firefox asks, so not on a first trip.
  if (others.length > 0) navigator.storage?.persist?.().catch(() => undefined);
  const written = JSON.stringify(recall().trips);
  return () => JSON.stringify(recall().trips) === written && remember({ trips });
}

export function remember(changes: Partial<Remembered>): void {
  kept.save({ ...recall(), ...changes });
}

export function forgetHabits(): void {
  kept.forget();
}

function avoidedOn(network: OpenNetwork, all: Avoided[]): Avoided | undefined {
  return all.find((it) => belongsTo(network, it.network ?? network.site[0]?.id ?? ""));
}
