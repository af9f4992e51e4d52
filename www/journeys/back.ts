// The return trip: the ends swapped, and the way to and from the stops mirrored.

import type { Journey } from "../../pkg/surehop.js";
import { nameOf } from "../languages/format.ts";
import { byId } from "../lib/dom.ts";
import { isRide, wheelsOf } from "../lib/journey.ts";
import { point } from "../lib/place.ts";
import { CHOICES, isParked } from "../state/miles.ts";
import type { Query } from "../state/query.ts";
import { store } from "../state/state.ts";

/** It sets off when this journey arrives, until the rider picks a time. */
export function planReturn(journey: Journey): void {
  const { query } = store.state;
  const back: Query = {
    ...query,
    ...mirrored(query, journey),
    from: query.to,
    to: query.from,
    // An errand on the way there is not made again.
    via: query.viaStay > 0 ? undefined : query.via,
    viaStay: 0,
    at: journey.arrival.slice(0, 16),
    arriveBy: false,
    last: false,
  };
  byId("sheet-body").focus();
  byId("sheet-body").scrollTop = 0;
  // It is for this trip, and no new habit.
  store.set({ query: back }, "step");
}

/** A bike or a car is where the journey left it, so one that was not used is not there to take. */
function mirrored({ access, egress }: Query, { legs }: Journey): Partial<Query> {
  const first = legs.findIndex(isRide);
  const last = legs.map(isRide).lastIndexOf(true);
  // A bike that has come all the way must go home again, and not stay at a stop.
  if (first < 0 && access === "bike" && legs.some((leg) => wheelsOf(leg) === "bike"))
    return { ...CHOICES.bikeOnBoard, parkedAt: undefined };
  const left = legs.slice(0, Math.max(first, 0)).find((leg) => wheelsOf(leg) === access);
  const brought = legs.slice(last + 1).map(wheelsOf);
  const spot = isParked(access) ? left?.to : undefined;
  return {
    access: isParked(egress) && !brought.includes(egress) ? "walk" : egress,
    egress: isParked(access) && !spot ? "walk" : access,
    parkedAt: spot && { ...point(spot.lat, spot.lon), name: nameOf(spot) },
  };
}
