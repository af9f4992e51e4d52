// All that the page shows. Controls set it, and views are drawn from it.

import type {
  Breakpoints,
  DayKind,
  Guidance,
  Journey,
  Request,
  RiderPosition,
} from "../../pkg/surehop.js";
import { lastStart, ridesOf, secondsBetween, wheelsOf } from "../lib/journey.ts";
import type { Place, Position } from "../lib/place.ts";
import { Store } from "../lib/store.ts";
import { rememberSettings } from "./habits.ts";
import type { OpenNetwork } from "./network.ts";
import { isAhead, PRESENT_HOURS, type Query, USUAL } from "./query.ts";
import type { Network } from "./settings.ts";

export interface State {
  /** The network that is open, or being opened. */
  picked?: Network;
  network?: OpenNetwork;
  query: Query;
  /** What Leave now means, as by `Date.now()`. It moves once a minute. */
  now: number;
  result: Result;
  /** The key of the entry that the map shows. */
  chosen?: string;
  /** Set while the departure board is open. */
  board?: { stop?: Place; around?: Position };
  reach?: DayKind;
  /** The map shows how late the lines usually are. */
  showsLateness?: boolean;
  /** Counts the live messages that the planner has been given. */
  heard: number;
  /** While live data is simulated: how far its clock is ahead, in milliseconds. */
  lead?: number;
  trip?: Trip;
  /** Absent until the planner has followed the trip. */
  guidance?: Guidance;
  /** The rider has turned from their trip to the planner. */
  isTripFolded?: boolean;
  position?: RiderPosition;
}

export interface Result {
  /** Absent if nothing could be asked. */
  request?: Request;
  /** Its journeys, and those that Earlier, Later or a link have added. */
  entries: Entry[];
  breakpoints?: Breakpoints;
  /** It was planned before every live feed had been heard. */
  isEarly?: boolean;
}

export interface Entry {
  key: string;
  journey: Journey;
  /** The request that found it. */
  request: Request;
  /** It only fills up a short list. */
  isSpare?: boolean;
  /** Why it no longer works. */
  breach?: string;
}

/** The journey that the rider is making. */
export interface Trip {
  /** Its id. */
  network: string;
  request: Request;
  to: Place;
  /** What was last left of it. */
  journey: Journey;
  /** How far the trip's clock is ahead, in milliseconds. Not 0 only for a preview. */
  lead: number;
  /** When the rider was at the journey's start. It also tells one trip from another. */
  started: string;
  /** The trouble that version 1 had stored, which only a sentence tells of. */
  breach?: string;
}

/** What the rider did: a step that Back undoes, or an adjustment to the present one. */
export type Move = "step" | "adjustment";

export const store = new Store<State, Move>({
  query: USUAL,
  now: Date.now(),
  result: { entries: [] },
  heard: 0,
});

/** For the rider's own changes, which the device remembers. */
export function ask(changes: Partial<Query>, move: Move = "adjustment"): void {
  const { query, now, network } = store.state;
  rememberSettings(changes, network);
  store.set({ query: { ...query, ...changes }, now: move === "step" ? Date.now() : now }, move);
}

export function entryOf(journey: Journey, request: Request): Entry {
  const rides = ridesOf(journey).map((it) => [it.tripId, it.scheduledDeparture, it.to.stopId]);
  const parts = rides.length > 0 ? rides : [journey.departure];
  // The same rides may be reached on foot and by bike.
  const wheels = journey.legs.flatMap((leg, index) => (wheelsOf(leg) ? [leg.mode, index] : []));
  return { key: `${[...parts, ...wheels]}`, journey, request };
}

export function chosenOf({ result, chosen }: State): Entry | undefined {
  return result.entries.find(({ key }) => key === chosen);
}

/** The entries that answer the request itself, best first. Only their costs can be compared. */
export function rivalsOf({ request, entries }: Result): Entry[] {
  return entries.filter((entry) => entry.request === request);
}

/** Whether Earlier or Later has added to it. */
export function isPaged({ request, entries }: Result): boolean {
  return entries.some((entry) => entry.request !== request && !entry.isSpare);
}

/** Whether the rider is too late for its first ride. One who asks about days gone by knows that. */
export function hasLeft({ journey }: Pick<Entry, "journey">, state: State): boolean {
  const isPresent = isAhead(state, state.network?.fictional ? 0 : PRESENT_HOURS);
  const [ride] = ridesOf(journey);
  if (!isPresent || !ride) return false;
  const window = secondsBetween(ride.departure, ride.onDemand?.pickUpUntil ?? ride.departure);
  return lastStart(journey) + window * 1000 < state.now - 1000;
}

/** The trip, while it has the page to itself. */
export function shownTrip({ trip, isTripFolded }: State): Trip | undefined {
  return isTripFolded ? undefined : trip;
}
