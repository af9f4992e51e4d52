import type { Journey, Request } from "../../pkg/surehop.js";
import { MINUTE, stampIn } from "../languages/time.ts";
import { firstWheelsOf, lastStart, metresOnFoot, ridesOf } from "../lib/journey.ts";
import { zoneOf } from "../state/query.ts";
import { type Entry, entryOf, rivalsOf, store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { flexibleUntil } from "./booking.ts";
import { grouped } from "./twins.ts";

const MOST_REQUESTS = 24;

export type Way = "earlier" | "later";

/** Finds the journeys around an answer. It asks again just after each has left, so none is skipped. */
export class Sweep {
  /** All journeys that start between these two instants have been seen. */
  private first: number;
  private last: number;
  private firstArrival: number;
  private readonly plain: Request;
  private maxWalk?: number;
  private mustRide = false;
  private requests = 0;

  constructor(
    private readonly planner: OpenPlanner,
    readonly request: Request,
  ) {
    const journeys = rivalsOf(store.state.result).map(({ journey }) => journey);
    const best = journeys[0] as Journey;
    const isBackward = request.arriveBy || request.last;
    this.first = isBackward ? lastStart(best) : Math.min(...journeys.map(lastStart));
    this.last = endOfWindows(journeys) ?? this.first;
    this.firstArrival = Date.parse(best.arrival);
    this.plain = { ...request, last: false, confidence: undefined, breakpoints: false };
    this.maxWalk = request.maxWalk;
    this.leaveOutRideless(journeys);
  }

  /** Enough for so many more cards, and all that lie between those that are listed. */
  async more(way: Way, listed: Entry[], cards: number): Promise<Entry[]> {
    const starts = listed.map(({ journey }) => lastStart(journey));
    const hasGap = () =>
      way === "later" ? this.last < Math.max(...starts) : this.first > Math.min(...starts);
    const [all, wanted] = [[...listed], grouped(listed).length + cards];
    this.requests = 0;
    while (this.requests < MOST_REQUESTS && (grouped(all).length < wanted || hasGap())) {
      const journeys = await this[way]();
      if (!journeys) break;
      const entries = await Promise.all(journeys.map((journey) => this.asAsked(journey)));
      all.push(...entries.flat().filter((entry) => all.every(({ key }) => key !== entry.key)));
    }
    return all.slice(listed.length);
  }

  private async later(): Promise<Journey[] | undefined> {
    const step = await this.after(this.last);
    this.last = step?.start ?? this.last;
    return step?.journeys;
  }

  /** Asking for a time to arrive by favours safe detours, so that only tells how far to go back. */
  private async earlier(): Promise<Journey[] | undefined> {
    const [before] = await this.rides(this.firstArrival - MINUTE, true);
    if (!before) return undefined;
    const [from, until] = [Math.min(lastStart(before), this.first - MINUTE), this.first];
    const found: Journey[] = [];
    for (
      let step = await this.after(from - MINUTE);
      step && step.start <= until;
      step = await this.after(step.start)
    )
      found.push(...step.journeys);
    this.first = from;
    this.firstArrival = Math.min(...[before, ...found].map((it) => Date.parse(it.arrival)));
    return found;
  }

  /** The next journeys worth taking for a rider who is a minute too late for this start. */
  private async after(missed: number): Promise<{ start: number; journeys: Journey[] } | undefined> {
    const all = await this.rides(missed + MINUTE, false);
    if (all.length === 0) return undefined;
    const worthy = all.filter((it, rank) => rank === 0 || !all.some((other) => beats(other, it)));
    const start = Math.max(missed + MINUTE, Math.min(...worthy.map(lastStart)));
    const journeys = worthy.filter((journey) => lastStart(journey) < start + MINUTE);
    return { start: Math.max(start, endOfWindows(worthy) ?? start), journeys };
  }

  private async rides(time: number, arriveBy: boolean): Promise<Journey[]> {
    if (this.maxWalk === 0) return [];
    this.requests++;
    const { plain, maxWalk, mustRide } = this;
    const request = { ...plain, at: stamp(time), arriveBy, maxWalk, mustRide };
    const { journeys } = await this.planner.plan(request);
    return this.leaveOutRideless(journeys) ? this.rides(time, arriveBy) : journeys;
  }

  /** Its odds are for the rider's own deadline, if there is one, and never for that of a step. */
  private async asAsked(journey: Journey): Promise<Entry[]> {
    const at = this.plain.arriveBy ? this.plain.at : stamp(Date.parse(journey.departure));
    const request = { ...this.plain, at };
    const check = await this.planner.call("recheck", request, ridesOf(journey));
    return check.journey ? [entryOf(check.journey, request)] : [];
  }

  /** Walking or cycling can start at any time, so it is not listed again, and must not hide the rides. */
  private leaveOutRideless(journeys: Journey[]): boolean {
    const alone = journeys.find((journey) => ridesOf(journey).length === 0);
    if (alone && firstWheelsOf(alone)) this.mustRide = true;
    else if (alone)
      this.maxWalk = Math.max(0, Math.min(metresOnFoot(alone), this.maxWalk ?? Infinity) - 1);
    return alone !== undefined;
  }
}

/** A booked ride can start at any minute. Where there is nothing else, the next follows its window. */
function endOfWindows(journeys: Journey[]): number | undefined {
  const ends = journeys.filter((it) => ridesOf(it).length > 0).map(flexibleUntil);
  const isFlexible = ends.length > 0 && ends.every((end) => end !== undefined);
  return isFlexible ? Math.min(...ends) - MINUTE : undefined;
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
