// Puts the planner's guidance into the rider's words.

import type { Guidance, RideLeg } from "../../pkg/surehop.js";
import { bookingBox, phoneOf } from "../journeys/booking.ts";
import { badge, lineOf, stayOf } from "../journeys/legs.ts";
import { alertBox, liveNotes } from "../journeys/marks.ts";
import { direction, otherLines, trainNumber } from "../journeys/steps.ts";
import { dockRisksOf, lengthOf, parkingOf } from "../journeys/street.ts";
import { duration, nameOf, odds } from "../languages/format.ts";
import { MINUTE, Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { type Child, html } from "../lib/dom.ts";
import { isRide, type StreetLeg, wheelsOf } from "../lib/journey.ts";
import type { Trip } from "../state/state.ts";
import { nowOf } from "./trip.ts";

const LONGEST_COUNTDOWN = 12 * 60;

/** The next thing to do. */
export interface Instruction {
  title: string;
  countdown?: string;
  details?: Child[];
}

export function instructionOf(trip: Trip, guidance: Guidance): Instruction {
  const { step: told, time, setOff, stayUntil, journey, trouble } = guidance;
  // A step on wheels is told as a walk is, but for its title.
  const step = told === "bike" || told === "sharedBike" || told === "car" ? "walk" : told;
  const [legs, isAboard] = [journey?.legs ?? [], step === "ride" || step === "getOff"];
  const boardings = legs.filter(isRide).filter((it) => it === legs[0] || !it.staySeated);
  const [ride, onward] = isAboard || step === "wait" ? boardings : [undefined, ...boardings];
  const endsAtTheDoor = legs.length <= 1 && (step === "walk" || (isAboard && !ride?.to.stopId));
  const place = endsAtTheDoor ? trip.to.name : nameOf(guidance.place);
  const atFault = legs[trouble?.leg ?? -1];
  if (step === "arrived") return { title: say(words.trip.arrived, { place: trip.to.name }) };
  if (step === "stranded") {
    const { clock, day } = Minute.departure(time);
    return onward
      ? {
          title: say(words.trip.strandedUntil, { time: `${clock} (${day})` }),
          details: [thenOf(onward)],
        }
      : { title: say(words.trip.stranded, { place }) };
  }
  // No step is worth taking toward a ride that fails.
  const isAtADock = atFault && !isRide(atFault);
  const isNext = isAtADock ? !legs.slice(0, trouble?.leg).some(isRide) : atFault === boardings[0];
  if (trouble && step !== "getOff" && isNext)
    return { title: words.trip.interrupted, details: boardings[0]?.alerts?.map(alertBox) };

  const [first, second] = legs;
  if (stayUntil && first) {
    const until = { place: nameOf(first.from), time: Minute.departure(stayUntil).clock };
    return {
      title: say(words.trip.stay, until),
      countdown: countdownTo(stayUntil, nowOf(trip), true),
      details: [boardings[0] && thenOf(boardings[0])],
    };
  }
  const street = first && !isRide(first) ? first : undefined;
  const wheels = step === "walk" && street && wheelsOf(street);
  const isUnderWay = step === "ride" || (step === "walk" && !setOff);
  const hints =
    street && journey ? [parkingOf(street, journey, trip.request), ...dockRisksOf(street)] : [];
  const wheelsNext = street && second && !isRide(second) && wheelsOf(second) && second;
  const stay = isAboard && legs.filter(isRide).find((it) => it.to.stopId === guidance.stopId)?.stay;
  const details = [
    ride && boardingOf(ride, !isAboard),
    isAboard &&
      !ride?.onDemand &&
      html(
        "p",
        { class: "to-go" },
        say(words.trip.stops, { n: guidance.stopsLeft ?? 1 }),
        guidance.place.platform &&
          ` · ${say(words.steps.platform, { code: guidance.place.platform })}`,
      ),
    ...hints.map((hint) => hint && html("p", {}, hint)),
    street &&
      html(
        "div",
        { class: "directions" },
        ...directionsOf(street, isUnderWay).map((it) => html("p", {}, it)),
      ),
    !!stay && next(say(words.steps.stay, { duration: stayOf(stay) })),
    wheelsNext && next(lengthOf(wheelsNext), ...dockRisksOf(wheelsNext)),
    step !== "wait" && onward && onward !== atFault && thenOf(onward),
  ];
  const isNextButOne = step === "getOff" && guidance.stopsLeft !== 1;
  const isFetched = step === "wait" && ride?.onDemand && !ride.from.stopId;
  const special = wheels ? words.miles.goTo[wheels] : isFetched && words.booking.wait;
  const title =
    special ||
    words.trip[setOff ? "setOff" : isNextButOne ? "getReady" : step === "wait" ? "board" : step];
  return {
    title: say(title, { place }),
    countdown: countdownTo(setOff ?? time, nowOf(trip), isUnderWay),
    details,
  };
}

/** Why the journey no longer works, if it does not. */
export function troubleOf({ trouble, journey }: Guidance): string | undefined {
  if (!trouble || !journey) return trouble && words.trip.stuck;
  const leg = journey.legs[trouble.leg ?? -1];
  const values: Record<string, string> =
    leg && isRide(leg)
      ? { line: lineOf(leg), due: Minute.departure(leg.scheduledDeparture).clock }
      : { dock: leg ? nameOf(trouble.code === "dockEmpty" ? leg.from : leg.to) : "" };
  return say(words.live.broken, { breach: say(words.live.breaches[trouble.code], values) });
}

function countdownTo(time: string, now: number, isUnderWay: boolean): string {
  const minutes = Math.floor((Date.parse(time) - now) / MINUTE);
  const { day, clock } = Minute.departure(time);
  if (minutes < 1) return words.trip.now;
  if (minutes > LONGEST_COUNTDOWN && !isUnderWay) return `${day} ${clock}`;
  return say(words.trip[isUnderWay ? "left" : "in"], { duration: duration(minutes) });
}

/** A rider who is under way is not told to set off. */
function directionsOf({ steps }: StreetLeg, isUnderWay: boolean): string[] {
  const ahead = steps.filter(({ turn, heading }) => !isUnderWay || turn !== "start" || heading);
  return ahead.map(direction);
}

function next(what: string, ...notes: string[]): HTMLElement {
  const heading = html("small", {}, `${words.trip.then}: ${what}`);
  return html("div", { class: "then" }, heading, ...notes.map((note) => html("p", {}, note)));
}

function thenOf(ride: RideLeg): HTMLElement {
  const where = html("small", {}, `${words.trip.then}: ${ride.from.name}`);
  return html("div", { class: "then" }, where, boardingOf(ride, true));
}

function boardingOf(ride: RideLeg, isToCome: boolean): HTMLElement {
  const heading = html(
    "p",
    { class: "heading" },
    badge(ride),
    ride.headsign && say(words.steps.towards, { headsign: ride.headsign }),
  );
  if (!isToCome)
    return html("div", {}, heading, phoneOf(ride), ...(ride.alerts ?? []).map(alertBox));
  const platform = ride.from.platform && say(words.steps.platform, { code: ride.from.platform });
  const when = html(
    "p",
    { class: "to-go" },
    [Minute.departure(ride.departure).clock, platform].filter(Boolean).join(" · "),
  );
  const risk =
    ride.catchChance < 0.95 &&
    html("p", {}, say(words.steps.caught, { odds: odds(ride.catchChance) }));
  return html(
    "div",
    {},
    heading,
    when,
    bookingBox(ride),
    trainNumber(ride),
    otherLines(ride),
    risk,
    ...liveNotes(ride),
  );
}
