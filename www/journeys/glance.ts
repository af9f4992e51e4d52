// A closed card: when to leave, what to board where, the strip, the arrival and the odds.

import type { Journey, Request } from "../../pkg/surehop.js";
import { duration, price } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { type Child, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { ridesOf } from "../lib/journey.ts";
import { deadlineToBook, windowOf } from "./booking.ts";
import {
  cautionsOf,
  deadlineOf,
  isTightChange,
  lineOf,
  promiseOf,
  stayOf,
  thereBy,
} from "./legs.ts";
import { liveFlag } from "./marks.ts";
import { distancesOf } from "./street.ts";
import { strip } from "./strip.ts";

/** A usual arrival that is so many minutes after the planned one is a different arrival. */
const NOTABLY_LATER = 3;

/** What the cards of one list share. */
export interface Scale {
  /** What the rider asked for. */
  request: Request;
  longestSeconds: number;
  minutesPerBar: number;
}

export function glance(journey: Journey, scale: Scale, flags: Child[] = []): Child[] {
  const coinToss = coinTossOf(journey);
  const [leaves, arrives] = [Minute.departure(journey.departure), Minute.arrival(journey.arrival)];
  const isTight = !coinToss && journey.legs.some((leg) => isTightChange(journey, leg));
  const lateBy = scale.request.arriveBy ? arrives.since(deadlineOf(journey)) : 0;
  const flag = (text: string | false) => text && html("span", {}, text);
  return [
    coinToss && caution(coinToss, "lead"),
    html(
      "span",
      { class: "headline" },
      timesOf(journey),
      html(
        "span",
        { class: "flags" },
        flag(!scale.request.at?.startsWith(leaves.date) && leaves.day),
        flag(arrives.date !== leaves.date && say(words.journey.until, { day: arrives.day })),
        flag(lateBy > 0 && say(words.journey.lateBy, { duration: duration(lateBy) })),
        flag(isTight && words.journey.tight),
        liveFlag(journey),
        ...flags,
      ),
      typeof journey.fare === "object" && html("span", { class: "fare" }, price(journey.fare)),
      html("strong", { class: "duration" }, duration(arrives.since(leaves))),
    ),
    strip(journey, scale.longestSeconds),
    html("span", { class: "boards" }, [boardingOf(journey), ...staysOf(journey)].join(" · ")),
    html(
      "span",
      { class: "promise parts" },
      flag(ridesOf(journey).length > 0 && thereBy(journey, promiseOf(journey))),
      flag(soonerOf(journey)),
      scale.request.wheelchair && accessOf(journey),
    ),
    ...ridesOf(journey).map(
      (it) => it.onDemand && caution(`${it.routeName}: ${deadlineToBook(it)}`),
    ),
    ...cautionsOf(journey).map((text) => caution(text)),
  ];
}

/** Each time is an element of its own, so that they run the way that the strip does. */
export function timesOf({ departure, arrival }: Journey): HTMLElement {
  const [leaves, arrives] = [Minute.departure(departure), Minute.arrival(arrival)];
  const times = [html("span", {}, leaves.before(arrives)), " – ", html("span", {}, arrives.clock)];
  return html("strong", { class: "times" }, ...times);
}

export function caution(text: string, kind = ""): HTMLElement {
  return html("span", { class: `caution ${kind}` }, icon("warning"), html("span", {}, text));
}

/** Where most riders miss a change, the planned arrival is not the one to expect. */
function coinTossOf(journey: Journey): string | undefined {
  const [planned, usual] = [journey.arrival, journey.arrivalRange.p50].map((it) =>
    Minute.arrival(it),
  );
  const tight = ridesOf(journey).filter((ride) => isTightChange(journey, ride));
  const [weakest] = tight.sort((a, b) => a.catchChance - b.catchChance);
  if (!weakest || !planned || !usual || usual.since(planned) < NOTABLY_LATER) return undefined;
  return say(words.journey.usually, {
    time: usual.seenFrom(planned.date),
    stop: weakest.from.name,
  });
}

/** A first mile with a wide margin mostly ends in time for a vehicle before the one named. */
function soonerOf({ arrival, arrivalRange }: Journey): string | false {
  const [planned, usual] = [Minute.arrival(arrival), Minute.arrival(arrivalRange.p50)];
  const isSooner = Minute.promise(arrivalRange.p90).since(planned) < 0;
  return isSooner && say(words.journey.usuallySooner, { time: usual.seenFrom(planned.date) });
}

function staysOf(journey: Journey): string[] {
  return ridesOf(journey).flatMap(({ stay, to }) =>
    stay ? say(words.journey.stay, { duration: stayOf(stay), stop: to.name }) : [],
  );
}

function boardingOf(journey: Journey): string {
  const [ride] = ridesOf(journey);
  if (!ride) return distancesOf(journey).join(" · ");
  const values = { line: lineOf(ride), stop: ride.from.name };
  const window = windowOf(ride);
  if (window) {
    const pickUp = say(words.booking.boards, { line: ride.routeName, ...window });
    return ride === journey.legs[0] ? pickUp : `${pickUp} · ${ride.from.name}`;
  }
  return ride.headway === undefined
    ? say(words.journey.boards, { ...values, time: Minute.departure(ride.departure).clock })
    : say(words.journey.boardsOften, {
        ...values,
        duration: duration(Math.max(1, Math.round(ride.headway / 60))),
      });
}

function accessOf({ stepFree }: Journey): HTMLElement {
  const access = stepFree === undefined ? "unknown" : stepFree ? "yes" : "no";
  return html("span", stepFree ? {} : { class: "doubt" }, words.journey.access[access]);
}
