// One of a network's several timetables. It puts questions in its own terms, and keeps its answers
// to the days on which it holds.

import type {
  Answer,
  Departure,
  KnownPlace,
  Planner,
  Request,
  Summary,
} from "../../pkg/surehop.js";
import { ridesOf } from "../lib/journey.ts";

const DAY_MS = 86_400_000;
/** A board does not say which day a run is of. Before this time, it is taken for the day before's. */
const NIGHT_ENDS = "04:00";

export class Timetable {
  private lines?: Set<string>;

  static inTurn(planners: Planner[], places: Map<string, KnownPlace>): Timetable[] {
    const all = planners.map((planner) => ({ planner, summary: planner.summary() }));
    all.sort((a, b) => a.summary.firstDate.localeCompare(b.summary.firstDate));
    return all.map(
      ({ planner, summary }, index) =>
        new Timetable(planner, summary, places, all[index + 1]?.summary.firstDate),
    );
  }

  /** `replacedOn` is the next timetable's first date. This one's calendar may run on past that. */
  private constructor(
    readonly planner: Planner,
    readonly summary: Summary,
    private readonly places: Map<string, KnownPlace>,
    private readonly replacedOn = "9999",
  ) {}

  /** On the network's clock. A time without an offset is on that clock already. */
  dateOf(at: string | number): string {
    if (typeof at === "string" && !/T.*[Z+-]/.test(at)) return at.slice(0, 10);
    return new Date(at).toLocaleDateString("sv", { timeZone: this.summary.timeZone });
  }

  hasBegun(at: string | number): boolean {
    return this.summary.firstDate <= this.dateOf(at);
  }

  /** Whether it holds within a day of this time, which is as far as a question looks. */
  isNear(at: string | number): boolean {
    const date = this.dateOf(at);
    return (
      Date.parse(this.summary.firstDate) - Date.parse(date) <= DAY_MS && date <= this.replacedOn
    );
  }

  /** With its own texts for the places, and without the lines that it does not have. */
  translated<T extends Omit<Request, "to"> & { to?: string }>(request: T): T {
    const own = {
      ...request,
      avoidLines: (request.avoidLines ?? []).filter((it) => this.hasLine(it)),
    };
    for (const role of ["from", "to", "via", "parkedAt"] as const) {
      const text = request[role];
      if (text) Object.assign(own, { [role]: this.recognise(text)?.place ?? text });
    }
    return own;
  }

  plan(request: Request): Answer {
    if (request.via && this.recognise(request.via)?.change === "gone")
      return { journeys: [], reasonCode: "noService" };
    const answer = this.planner.plan(this.translated(request));
    const journeys = answer.journeys.filter((journey) =>
      ridesOf(journey).every((ride) => ride.serviceDate < this.replacedOn),
    );
    if (answer.nextService && this.dateOf(answer.nextService) >= this.replacedOn)
      answer.nextService = undefined;
    if (journeys.length === answer.journeys.length) return answer;
    const reasonCode = journeys.length > 0 ? answer.reasonCode : "noService";
    return { ...answer, journeys, reasonCode, breakpoints: undefined };
  }

  board(stop: string, limit: number, at?: string): Departure[] {
    const found = this.recognise(stop);
    if (found?.change === "gone") return [];
    const rows = this.planner.board(found?.place ?? stop, limit, at);
    if (this.summary.lastDate < this.replacedOn) return rows;
    return rows.filter((row) => row.scheduledDeparture < `${this.replacedOn}T${NIGHT_ENDS}`);
  }

  private recognise(text: string) {
    const known = this.places.get(text);
    return known && this.planner.recognise(known);
  }

  private hasLine(name: string): boolean {
    this.lines ??= new Set(this.planner.drawing().lines.flatMap((it) => [it.name, it.id]));
    return this.lines.has(name);
  }
}
