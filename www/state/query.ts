// What the rider asks for, and how that is written as a link and as the planner's request.

import type { Engine, Mode, Request, Sliders } from "../../pkg/surehop.js";
import { covers, instantOf, isMoment, MINUTE, stampIn } from "../languages/time.ts";
import { words } from "../languages/words.ts";
import type { Place } from "../lib/place.ts";
import type { Link } from "./link.ts";
import { isOnFoot, isParked, type Miles, ON_FOOT, readMiles } from "./miles.ts";
import type { OpenNetwork } from "./network.ts";
import type { State } from "./state.ts";

/** The part that goes with the rider from trip to trip. */
export interface Habits extends Sliders, Miles {
  wheelchair: boolean;
  walkSpeed: number;
  bikeSpeed: number;
  minChange: number;
  /** 0 for no limit. */
  maxWalk: number;
  avoidModes: Mode[];
  avoidLines: string[];
}

export interface Query extends Habits {
  from?: Place;
  to?: Place;
  via?: Place;
  /** Seconds off the vehicle at `via`. */
  viaStay: number;
  /** Where the bike or car of `egress` waits. Absent for any stop. */
  parkedAt?: Place;
  maxChanges?: number;
  /** Such as 2026-03-04T08:00, on the clock of `zoneOf`. Absent for now, and empty while it is half typed. */
  at?: string;
  arriveBy: boolean;
  /** The last way there on the service day of `at`. */
  last: boolean;
  confidence?: number;
  engine: Engine;
}

export const SLIDERS = ["reliability", "transfers", "walking"] as const;
export const MOST = 5;
export const HABITS = [
  ...SLIDERS,
  "wheelchair",
  "walkSpeed",
  "minChange",
  "maxWalk",
  "avoidModes",
  "avoidLines",
  "access",
  "egress",
  "bikeOnBoard",
  "bikeSpeed",
] as const;
export const PLACES = ["from", "to", "via"] as const;

export const USUAL: Query = {
  reliability: 1,
  transfers: 1,
  walking: 1,
  wheelchair: false,
  walkSpeed: 1.25,
  ...ON_FOOT,
  bikeSpeed: 4.2,
  viaStay: 0,
  minChange: 60,
  maxWalk: 0,
  avoidModes: [],
  avoidLines: [],
  arriveBy: false,
  last: false,
  engine: "surehop",
};

/** A rider who asks about a time longer ago than this knows that it has passed. */
export const PRESENT_HOURS = 24;

/** Twins share a card, so there are fewer cards than this. */
const ALTERNATIVES = 5;

/** What a link lacks is taken from `base`, and so are the places, which the planner has to read. */
export function readQuery(link: Link, base: Query, network: OpenNetwork): Query {
  const { summary, drawing } = network;
  // A link without a time means the present, or else the timetable's first morning.
  const hasPresent = covers(summary, stampIn(summary.timeZone, Date.now()));
  const at = link.text("at", isMoment) ?? (hasPresent ? undefined : `${summary.firstDate}T08:00`);
  const arriveBy = Boolean(link.flag("arriveBy") && at);
  const [miles, parkedAt] = [readMiles(link, base), link.place("parkedAt")];
  const maxChanges = link.text("maxChanges", (text) => /^\d{1,2}$/.test(text));
  link.isDamaged ||= parkedAt !== undefined && !isParked(miles.egress);
  return {
    ...base,
    ...miles,
    parkedAt: isParked(miles.egress) ? parkedAt : undefined,
    bikeSpeed: link.number("bikeSpeed", 1, 15) ?? base.bikeSpeed,
    maxChanges: maxChanges ? +maxChanges : undefined,
    viaStay: Math.round(link.number("viaStay", 0, 43_200) ?? 0),
    ...(Object.fromEntries(
      SLIDERS.map((name) => [name, link.number(name, 0, MOST) ?? base[name]]),
    ) as Record<keyof Sliders, number>),
    at: at && onClock(at, summary.timeZone, zoneOf({ query: { ...base, arriveBy }, network })),
    arriveBy,
    last: Boolean(link.flag("last")) && !arriveBy,
    confidence: link.number("confidence", 0.01, 1),
    wheelchair: link.flag("wheelchair") ?? base.wheelchair,
    walkSpeed: link.number("walkSpeed", 0.1, 10) ?? base.walkSpeed,
    minChange: Math.round(link.number("minChange", 0, 7200) ?? base.minChange),
    maxWalk: link.number("maxWalk", 0, 5000) ?? base.maxWalk,
    avoidModes:
      (link.list("avoidModes", Object.keys(words.modes)) as Mode[] | undefined) ?? base.avoidModes,
    avoidLines:
      link.list("avoidLines", [...new Set(drawing.lines.map((it) => it.name))]) ?? base.avoidLines,
    engine:
      (link.text("engine", (name) => Object.hasOwn(words.form.engines, name)) as
        | Engine
        | undefined) ?? USUAL.engine,
  };
}

/** A link's time is on the network's clock. */
export function writeQuery(link: Link, state: State): void {
  const { query, network } = state;
  for (const name of PLACES) link.setPlace(name, query[name]);
  link.set("at", query.at && onClock(query.at, zoneOf(state), network?.summary.timeZone), "");
  link.set("arriveBy", query.arriveBy);
  link.set("last", query.last);
  link.set("confidence", query.arriveBy && query.confidence);
  link.setPlace("parkedAt", query.parkedAt);
  link.set("maxChanges", query.maxChanges);
  link.set("viaStay", query.via && query.viaStay, 0);
  for (const name of [...HABITS, "engine"] as const) {
    const usual = USUAL[name];
    link.set(
      name,
      query[name],
      typeof usual === "object" || usual === false ? undefined : (usual as string | number),
    );
  }
}

/** The request without a destination, or the first thing that it lacks. */
export function outsetOf(state: State): Omit<Request, "to"> | "from" | "at" {
  const { from, to: _, via, viaStay, parkedAt, confidence, maxWalk, ...rest } = state.query;
  const at = timeOf(state);
  if (!from || !at) return from ? "at" : "from";
  return {
    ...rest,
    from: from.place,
    via: via?.place,
    viaStay: (via && viaStay) || undefined,
    parkedAt: parkedAt?.place,
    at,
    bookedAt: bookingTimeOf(state),
    engine: suitsThePaper(state.query) ? rest.engine : USUAL.engine,
    alternatives: ALTERNATIVES,
    stopsAlong: true,
    confidence: rest.arriveBy ? confidence : undefined,
    maxWalk: maxWalk || undefined,
  };
}

/** The paper's engine cannot find the last way, and knows no bike, car or limit on changes. */
export function suitsThePaper(query: Query): boolean {
  return !query.last && isOnFoot(query) && query.maxChanges === undefined;
}

/**
 * The end of the present minute, so that a request stays the same for that long. A rider who asks
 * about days gone by is shown the rides that could have been booked then.
 */
function bookingTimeOf(state: State): string | undefined {
  if (!state.network?.summary.onDemandTrips || !isAhead(state, PRESENT_HOURS)) return undefined;
  return stampIn(zoneOf(state), (Math.floor(state.now / MINUTE) + 1) * MINUTE);
}

export function requestOf(state: State): Request | keyof typeof words.prompts {
  const [outset, { to }] = [outsetOf(state), state.query];
  if (outset === "from") return outset;
  if (!to || outset === "at") return to ? "at" : "to";
  if (outset.last && outset.viaStay) return "stay";
  // The paper's engine, and a time to be sure of, do not choose by the cost alone.
  return { ...outset, to: to.place, breakpoints: outset.engine !== "paper" && !outset.confidence };
}

/** The present goes as an instant: a time of day is not one while clocks are put back. */
export function timeOf(state: State): string {
  const [{ query, network, now }, zone] = [state, zoneOf(state)];
  if (query.at === undefined) return stampIn(zone, now);
  const isNetworks = !query.at || zone === network?.summary.timeZone;
  return isNetworks ? query.at : stampIn(zone, instantOf(query.at, zone));
}

/** The form's time is read on the clock of the place where the rider then is. */
export function zoneOf({ query, network }: Pick<State, "query" | "network">): string {
  return query[query.arriveBy ? "to" : "from"]?.timeZone ?? network?.summary.timeZone ?? "UTC";
}

export function hasSeveralClocks({ query, network, now }: State): boolean {
  const zones = [query.from, query.to, network?.summary].flatMap((it) => it?.timeZone ?? []);
  return new Set(zones.map((zone) => stampIn(zone, now))).size > 1;
}

/** Whether the rider asks about a time that has not passed, or did so less than `hours` ago. */
export function isAhead(state: State, hours = 0): boolean {
  const { at } = state.query;
  return (
    at === undefined || at >= stampIn(zoneOf(state), state.now - hours * 60 * MINUTE).slice(0, 16)
  );
}

/** The same instant, as the clocks of another zone show it. */
export function onClock(at: string, zone: string, other = zone): string {
  return (zone === other && at.length <= 16 ? at : stampIn(other, instantOf(at, zone))).slice(
    0,
    16,
  );
}

/** What stays the same while a slider moves. */
export function withoutSliders(request?: Request): object {
  return { ...request, reliability: 0, transfers: 0, walking: 0, bookedAt: undefined };
}

export function isSameButForSliders(one?: Request, other?: Request): boolean {
  return JSON.stringify(withoutSliders(one)) === JSON.stringify(withoutSliders(other));
}
