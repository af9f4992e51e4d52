import type { Journey, Request } from "../../pkg/surehop.js";
import { MINUTE, stampIn } from "../languages/time.ts";
import { lastStart, metresOnFoot, ridesOf } from "../lib/journey.ts";
import { zoneOf } from "../state/query.ts";
import { type Entry, entryOf, rivalsOf, store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { grouped } from "./twins.ts";

const MOST_REQUESTS = 16;

/** Forward in time by departures, or backward by arrivals. */
export type Way = 1 | -1;

/** Asks again from just past each journey in turn, so that none is skipped. */
export class Sweep {
  /** Times are multiplied by the way, so that a larger one is always further on. */
  private reached: number;
  private readonly limit: number;
  private maxWalk?: number;

  constructor(
    private readonly planner: OpenPlanner,
    readonly request: Request,
    private readonly way: Way,
    /** How far past the best journey it goes, in milliseconds. */
    span = Number.POSITIVE_INFINITY,
  ) {
    const journeys = rivalsOf(store.state.result).map(({ journey }) => journey);
    const [best, ...others] = journeys.map((journey) => this.timeOf(journey));
    const walk = journeys.find((journey) => ridesOf(journey).length === 0);
    // Later goes on from the first that leaves, or from the best of those that arrive by a time.
    const isAlong = (request.arriveBy || request.last) === way < 0;
    this.reached = Math.min(best ?? 0, ...(isAlong ? others : []));
    this.limit = (best ?? 0) + span;
    this.maxWalk = request.maxWalk;
    if (walk) this.leaveOut(walk);
  }

  /** Enough for so many more cards, and all that lie between those that are listed. */
  async more(listed: Entry[], cards: number): Promise<Entry[]> {
    const furthest = Math.max(...listed.map(({ journey }) => this.timeOf(journey)));
    const [all, wanted] = [[...listed], grouped(listed).length + cards];
    for (let asked = 0; asked < MOST_REQUESTS; asked++) {
      if (grouped(all).length >= wanted && this.reached >= furthest) break;
      const entries = await this.next();
      if (!entries) break;
      all.push(...entries.filter((entry) => all.every(({ key }) => key !== entry.key)));
    }
    return all.slice(listed.length);
  }

  /** The journeys that come next, or nothing at the end of the service. */
  private async next(): Promise<Entry[] | undefined> {
    const { way, maxWalk } = this;
    const plain = { ...this.request, last: false, confidence: undefined, breakpoints: false };
    const at = stamp(way * (this.reached + MINUTE));
    const asked = { ...plain, at, arriveBy: way < 0, maxWalk };
    const { journeys } = await this.planner.plan(asked);
    const walk = journeys.find((journey) => ridesOf(journey).length === 0);
    if (walk) return this.leaveOut(walk) ? [] : undefined;
    if (journeys.length === 0) return undefined;
    const worthy = journeys.filter(
      (it, rank) => rank === 0 || !journeys.some((other) => beats(other, it)),
    );
    const nearest = Math.min(...worthy.map((journey) => this.timeOf(journey)));
    this.reached = Math.max(nearest, this.reached + MINUTE);
    if (this.reached > this.limit) return undefined;
    const passed = worthy.filter((journey) => this.timeOf(journey) < this.reached + MINUTE);
    return (await Promise.all(passed.map((journey) => this.asAsked(journey, plain)))).flat();
  }

  /** Its odds are for the rider's own deadline, if there is one, and never for that of a step. */
  private async asAsked(journey: Journey, plain: Request): Promise<Entry[]> {
    const at = plain.arriveBy ? plain.at : stamp(Date.parse(journey.departure));
    const request = { ...plain, at };
    const check = await this.planner.call("recheck", request, ridesOf(journey));
    return check.journey ? [entryOf(check.journey, request)] : [];
  }

  /** A walk can start at any time, so it is listed once, and must not hide the next rides. */
  private leaveOut(walk: Journey): boolean {
    this.maxWalk = metresOnFoot(walk) - 1;
    return this.maxWalk > 0;
  }

  private timeOf(journey: Journey): number {
    return this.way > 0 ? lastStart(journey) : -Date.parse(journey.arrival);
  }
}

/** It leaves later, and is there no later with no more changes. */
function beats(one: Journey, other: Journey): boolean {
  return (
    lastStart(one) > lastStart(other) &&
    Date.parse(one.arrivalRange.p90) <= Date.parse(other.arrivalRange.p90) &&
    Date.parse(one.arrival) <= Date.parse(other.arrival) &&
    one.changes <= other.changes
  );
}

function stamp(time: number): string {
  return stampIn(zoneOf(store.state), time);
}
