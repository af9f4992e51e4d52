// What fresh data means for the journey that the rider has chosen.

import type { Journey, Recheck, Request } from "../../pkg/surehop.js";
import { lineOf } from "../journeys/legs.ts";
import { nameOf } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { ridesOf } from "../lib/journey.ts";

/** Seconds of cost that another journey must have gained to be worth a rider's attention. */
const NOTABLE_GAIN = 120;

/** Why a journey no longer works, if it does not. */
export function breachOf(planned: Journey, check: Recheck, request: Request) {
  const { breach, journey, dock } = check;
  if (breach && dock) return say(words.live.breaches[breach.cause], { dock: nameOf(dock) });
  const ride = breach && ridesOf(planned)[breach.ride];
  if (ride) {
    const due = Minute.departure(ride.scheduledDeparture).clock;
    return say(words.live.breaches[breach.cause], { line: lineOf(ride), due });
  }
  const deadline = Date.parse(planned.departure) + planned.terms.time * 1000;
  const isLate = ({ arrival }: Journey) => Date.parse(arrival) > deadline;
  if (request.arriveBy && journey && isLate(journey) && !isLate(planned)) {
    return words.live.breaches.late;
  }
  return undefined;
}

/**
 * The first of `rivals` that the rider can still set off on, and that has pulled ahead of `chosen`.
 * `handicap` is how much dearer than the best the rider knew the chosen one to be.
 */
export function betterThan(chosen: Journey, handicap: number, rivals: Journey[], now: number) {
  const isAhead = ({ departure }: Journey) => Date.parse(departure) >= now;
  const runs = (journey: Journey) => `${ridesOf(journey).map((ride) => ride.tripId)}`;
  const best = isAhead(chosen) ? rivals.find(isAhead) : undefined;
  if (!best || runs(best) === runs(chosen)) return undefined;
  return chosen.cost - best.cost >= Math.max(0, handicap) + NOTABLE_GAIN ? best : undefined;
}
