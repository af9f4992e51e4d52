// A network that has several timetables, each of which holds until the next begins. It answers as
// one planner does, from the timetable of the day that is asked about.

import type {
  Answer,
  ChosenRide,
  Departure,
  Drawing,
  Journey,
  KnownPlace,
  LiveReport,
  Planner,
  Recognised,
  Request,
  Suggestion,
  Summary,
} from "../../pkg/surehop.js";
import { ridesOf } from "../lib/journey.ts";
import { Timetable } from "./timetable.ts";

export class Timetables {
  /** The earliest first. */
  private readonly all: Timetable[];
  /** What each place's text stood for when the page was given it. Stops' ids differ between timetables. */
  private readonly places = new Map<string, KnownPlace>();

  /** `now` is the page's, as by `Date.now()`. */
  constructor(
    planners: Planner[],
    private now: number,
  ) {
    this.all = Timetable.inTurn(planners, this.places);
  }

  /** The timetable of a date, or of a time as a request gives it. Default: of today. */
  on(at?: string): Timetable {
    const [first] = this.all as [Timetable];
    const date = first.dateOf(at ?? this.now);
    return this.all.filter((it) => it.summary.firstDate <= date).pop() ?? first;
  }

  /** The timetable that rides are from. A run after midnight belongs to the day before. */
  of(rides: Pick<ChosenRide, "serviceDate">[], at?: string): Timetable {
    return this.on(rides[0]?.serviceDate ?? at);
  }

  summary(): Summary {
    const [first, last] = [this.all[0], this.all.at(-1)] as [Timetable, Timetable];
    const [{ firstDate }, { lastDate }] = [first.summary, last.summary];
    return { ...this.on().summary, firstDate, lastDate };
  }

  /** Today's, with the lines and stops that are still to come. */
  drawing(): Drawing {
    const drawings = this.all.slice(this.all.indexOf(this.on())).map((it) => it.planner.drawing());
    const stops = joinedByName(drawings.map((it) => it.stops));
    for (const stop of stops) if (!this.places.has(stop.place)) this.places.set(stop.place, stop);
    return { ...drawings[0], lines: joinedByName(drawings.map((it) => it.lines)), stops };
  }

  searchStops(text: string, limit: number, lat?: number, lon?: number): Suggestion[] {
    const lists = this.todaysFirst.map((it) => it.planner.searchStops(text, limit, lat, lon));
    // A stop that only another timetable has goes first if its name, and no other, is being typed.
    const isTyped = ({ name }: Suggestion) => name.toLowerCase().startsWith(text.toLowerCase());
    const all = joinedByName(lists);
    return [...new Set([...(lists[0]?.some(isTyped) ? [] : all.filter(isTyped)), ...all])].slice(
      0,
      limit,
    );
  }

  recognise(place: KnownPlace): Recognised {
    const all = this.todaysFirst.flatMap((it) => tried(() => it.planner.recognise(place)));
    const found = all.find((it) => !it.change) ?? all[0] ?? this.on().planner.recognise(place);
    this.places.set(found.place, found);
    return found;
  }

  /** Around a change, the last night of one timetable and the first morning of the next both count. */
  plan(request: Request): Answer {
    const own = this.on(request.at);
    const answer = own.plan(request);
    const others = this.neighboursOf(request.at).flatMap((it) => tried(() => it.plan(request)));
    const rivals = others.filter(({ journeys: [best] }) => best && ridesOf(best).length > 0);
    const best = rivals.reduce((a, b) => (isBetter(b, a, request) ? b : a), answer);
    if (best.journeys.length > 0) return best;

    const next = this.all[this.all.indexOf(own) + 1];
    if (!next) return answer;
    const isInGap =
      answer.reasonCode === "outsideTimetable" && own.hasBegun(request.at ?? this.now);
    return {
      ...answer,
      reasonCode: isInGap ? "noService" : answer.reasonCode,
      nextService: answer.nextService ?? tried(() => next.plan(request))[0]?.nextService,
    };
  }

  board(stop: string, limit: number, at?: string): Departure[] {
    const own = this.on(at).board(stop, limit, at);
    const others = this.neighboursOf(at).flatMap((it) => tried(() => it.board(stop, limit, at)));
    const isListed = (row: Departure) =>
      own.some(
        (it) => it.routeName === row.routeName && it.scheduledDeparture === row.scheduledDeparture,
      );
    return [...own, ...others.flat().filter((row) => !isListed(row))]
      .sort((a, b) => Date.parse(a.departure) - Date.parse(b.departure))
      .slice(0, limit);
  }

  line(id: string, limit: number, at?: string) {
    const asked = [this.on(at), ...this.neighboursOf(at)];
    const found = asked.flatMap((it) => tried(() => it.planner.line(id, limit, at)));
    return found.find((ways) => ways.length > 0) ?? [];
  }

  /** An agency's live feed changes over when it likes, so every timetable that it fits hears it. */
  setLive(source: string, message: Uint8Array, now: number): LiveReport {
    this.now = now;
    const all = this.todaysFirst;
    const reports = all.map((it) => it.planner.setLive(source, message, now));
    const fits = (report?: LiveReport) => !report?.fault || report.fault.code === "stale";
    for (const [index, { planner }] of all.entries()) {
      if (!fits(reports[index])) planner.clearLive(source);
    }
    return (reports.find(fits) ?? reports[0]) as LiveReport;
  }

  clearLive(source: string): void {
    for (const { planner } of this.all) planner.clearLive(source);
  }

  private get todaysFirst(): Timetable[] {
    return [...new Set([this.on(), ...this.all])];
  }

  private neighboursOf(at?: string): Timetable[] {
    const own = this.on(at);
    return this.all.filter((it) => it !== own && it.isNear(at ?? this.now));
  }
}

function isBetter(one: Answer, other: Answer, request: Request): boolean {
  const [own, rival] = [one.journeys[0] as Journey, other.journeys[0]];
  if (!rival) return true;
  // An answer with journeys has a reason only if they are not sure enough.
  if (one.reasonCode !== other.reasonCode) return !one.reasonCode;
  if (request.last) return Date.parse(own.departure) > Date.parse(rival.departure);
  return own.cost < rival.cost;
}

/** The first list, and of the others what has a new name. */
function joinedByName<T extends { name: string }>(lists: T[][]): T[] {
  const all: T[] = [];
  for (const list of lists) {
    const names = new Set(all.map((it) => it.name));
    for (const item of list) if (!names.has(item.name)) all.push(item);
  }
  return all;
}

/** Another timetable may lack the stop or the line that is asked about. */
function tried<T>(ask: () => T): T[] {
  try {
    return [ask()];
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) throw error;
    return [];
  }
}
