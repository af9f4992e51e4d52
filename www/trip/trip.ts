// The journey that the rider is making. It is kept on the device, so that it outlasts a reload.

import type { Trip as TripState } from "../../pkg/surehop.js";
import { steps } from "../journeys/steps.ts";
import { MINUTE } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";
import { isPlace } from "../lib/place.ts";
import { stored } from "../lib/storage.ts";
import { rememberTrip } from "../state/habits.ts";
import { chosenOf, store, type Trip } from "../state/state.ts";
import { Dialog } from "../ui/dialog.ts";

/** A trip is forgotten this long after it should have ended. */
const LINGERS_MS = 3 * 60 * MINUTE;
/** A preview starts this long before its journey. */
const HEAD_START_MS = 2 * MINUTE;

/** The planner's state is absent until it has been asked. */
export type KeptTrip = Trip & { state?: TripState };

export const keptTrip = stored("trip", 2, (value, version) => {
  const trip = version === 1 ? migrated(value as Trip & { done: number }) : (value as KeptTrip);
  // This throws if it is damaged.
  steps(trip.journey, trip.request);
  const end = Date.parse(trip.journey.arrivalRange.p90) + LINGERS_MS;
  return nowOf(trip) < end && isPlace(trip.to) ? trip : undefined;
});

/** Version 1 held the whole journey, and how many of its legs were done. */
function migrated({ done, journey, ...trip }: Trip & { done: number }): KeptTrip {
  const legs = journey.legs.slice(Math.min(done, journey.legs.length - 1));
  const started = legs[0]?.departure ?? journey.departure;
  return { ...trip, started, journey: { ...journey, legs, departure: started } };
}

export function nowOf({ lead }: Pick<Trip, "lead">): number {
  return Date.now() + lead;
}

/** Starts the chosen journey. A trip that is under way is replaced only if the rider says so. */
export function startTrip(): void {
  const [entry, { network, query, lead, trip, guidance }] = [chosenOf(store.state), store.state];
  const { from, to } = query;
  if (!entry || !network || !to) return;
  const start = () => {
    const { journey, request } = entry;
    const isOver = Date.parse(journey.arrivalRange.p90) < Date.now();
    const preview = isOver ? Date.parse(journey.departure) - HEAD_START_MS - Date.now() : 0;
    const clock = { lead: lead ?? preview };
    const started = new Date(nowOf(clock)).toISOString();
    store.set({
      trip: { network: network.id, request, to, journey, started, ...clock },
      guidance: undefined,
      isTripFolded: false,
    });
    if (from && !network.own) rememberTrip({ network: network.id, from, to });
  };
  if (trip && guidance?.step !== "arrived") askToReplace(trip, start);
  else start();
}

function askToReplace(trip: Trip, start: () => void): void {
  const dialog = new Dialog(words.trip.start);
  const choice = (text: string, kind: string, action?: () => void) =>
    button(
      { class: kind },
      () => {
        dialog.close();
        action?.();
      },
      text,
    );
  dialog.show(
    html("p", {}, say(words.trip.replace, { place: trip.to.name })),
    html(
      "div",
      { class: "actions" },
      choice(words.trip.startNew, "action primary", start),
      choice(words.trip.keep, "action"),
    ),
  );
}
