// Runs the planner or the compiler, off the main thread. client.ts is the other side.

import init, {
  type Answer,
  type ChosenRide,
  type DrawnLine,
  type Journey,
  type KnownPlace,
  type Lateness,
  type Leg,
  Planner,
  Profile,
  type Request,
  type Sliders,
  type Terms,
  type Trip,
  type TripEvent,
} from "../../pkg/surehop.js";
import initCompiler, { compileUnsorted } from "../../pkg/surehop_compiler.js";
import type { Sight } from "../../pkg/surehop_map.js";
import { type Downloads, downloadsOf } from "../lib/downloads.ts";
import { Fault, messageOf } from "../lib/fault.ts";
import { fetchFile, fetchWasm, readFile } from "../lib/files.ts";
import { ridesOf } from "../lib/journey.ts";
import type { Position } from "../lib/place.ts";
import { Pieces } from "./pieces.ts";
import { Stops } from "./stops.ts";
import { Timetables } from "./timetables.ts";

let planner: Planner;
/** Only while the network has more than one. */
let timetables: Timetables | undefined;
/** Only for a network that comes in pieces. */
let pieces: Pieces | undefined;
let stops = new Stops([]);

const drawnLines = new WeakMap<Planner, Map<string, DrawnLine>>();

/** For what spans the timetables. */
const network = () => timetables ?? planner;

/** For a request that one timetable answers: that of its rides, or else of its time. */
function inTimetable<T extends Omit<Request, "to">>(
  request: T,
  rides: ChosenRide[] = [],
): [Planner, T] {
  const timetable = timetables?.of(rides, request.at);
  return timetable ? [timetable.planner, timetable.translated(request)] : [planner, request];
}

const methods = {
  async open(source: Downloads | Uint8Array, language: string, now = Date.now()) {
    const report = (bytes: number, percent?: number) =>
      postMessage({ bytes, percent } satisfies Report);
    const reportPieces = (percent: number) =>
      postMessage({ percent, isOfPieces: true } satisfies Report);
    const [first, ...others] = source instanceof Uint8Array ? [source] : downloadsOf(source);
    const isInPieces = "pieces" in source && Boolean(source.pieces);
    const [module, bytes, ...more] = await Promise.all([
      fetchWasm("surehop_bg.wasm"),
      typeof first === "string" ? fetchFile(first, report) : first,
      ...(isInPieces ? [] : others).map((file) => fetchFile(file).catch(() => undefined)),
    ]);
    await init({ module_or_path: module });
    planner = isInPieces ? Planner.ofBase(bytes) : new Planner(bytes);
    pieces = isInPieces ? new Pieces(planner, others, reportPieces) : undefined;
    const planners = [planner, ...more.flatMap(openIfWhole)];
    for (const each of planners) each.setLanguage(language);
    timetables = planners.length > 1 ? new Timetables(planners, now) : undefined;
    return network().summary();
  },
  plan: (request: Request) => (pieces ?? network()).plan(request),
  async planAll(requests: Request[]) {
    const answers: Answer[] = [];
    for (const request of requests) answers.push(await (pieces ?? network()).plan(request));
    return sharingLegs(answers);
  },
  searchStops: (text: string, limit: number, near?: Partial<Position>) =>
    network().searchStops(text, limit, near?.lat, near?.lon),
  recognise: (place: KnownPlace) => network().recognise(place),
  async board(stop: string, limit: number, at?: string) {
    await pieces?.fetchFor({ from: stop, to: stop, at });
    return network().board(stop, limit, at);
  },
  line: (id: string, limit: number, at?: string) => network().line(id, limit, at),
  /** With the lines of that day's timetable, whose ids and courses may not be today's. */
  lateness(at?: string): LateLine[] {
    const own = timetables?.on(at).planner ?? planner;
    const lines = drawnLines.get(own) ?? new Map(own.drawing().lines.map((it) => [it.id, it]));
    drawnLines.set(own, lines);
    return own.lateness(at).flatMap(({ routeId, termini, lateness }) => {
      const line = lines.get(routeId);
      return line ? [{ line, termini, lateness }] : [];
    });
  },
  alerts: () => (timetables?.on().planner ?? planner).alerts(),
  streets: ({ lat, lon }: Position, radius: number) => planner.streets(lat, lon, radius),
  drawing() {
    const { stops: all, ...drawing } = network().drawing();
    stops = new Stops(all);
    return drawing;
  },
  stopsIn: (sight: Sight) => stops.inSight(sight),
  stopsAround: (here: Position, metres: number) => stops.around(here, metres),
  example: () => planner.example(),
  async reach(request: Omit<Request, "to">) {
    await pieces?.fetchFor({ ...request, to: request.from });
    const [own, asked] = inTimetable(request);
    return own.reach(asked);
  },
  async recheck(request: Request, rides: ChosenRide[]) {
    await pieces?.fetchFor(request, rides);
    const [own, asked] = inTimetable(request, rides);
    return own.recheck(asked, rides);
  },
  startTrip(request: Request, journey: Journey, at: string) {
    const [own, asked] = inTimetable(request, ridesOf(journey));
    return own.startTrip(asked, journey, at);
  },
  /** `left` is what is left of the trip's journey. */
  follow: (trip: Trip, event: TripEvent, left: Journey) =>
    (timetables?.of(ridesOf(left), left.departure).planner ?? planner).follow(trip, event),
  dilemma: (saved: object) => withProfile(saved, (profile) => planner.dilemma(profile)),

  hear(source: string, message: Uint8Array | undefined, now: number) {
    if (message) return network().setLive(source, message, now);
    network().clearLive(source);
    return undefined;
  },

  study: (saved: object | undefined, choice?: Choice, isRetake = false) =>
    withProfile(saved, (profile): Study => {
      if (isRetake) profile.forgetAnswers();
      if (choice) profile.record(choice.chosen, choice.others, choice.isAnswer);
      return { profile: profile.toJSON(), choices: profile.choices, sliders: profile.fit() };
    }),

  async compile(given: File[]) {
    const read = async (file: File): Promise<[string, Uint8Array]> => [
      file.name,
      await readFile(file),
    ];
    const [files] = await Promise.all([
      Promise.all(given.map(read)),
      initCompiler({ module_or_path: fetchWasm("surehop_compiler_bg.wasm") }),
    ]);
    let reported = -1;
    return compileUnsorted(files, (share) => {
      const percent = Math.floor(share * 100);
      if (percent > reported) postMessage({ percent } satisfies Report);
      reported = percent;
    });
  },
};

/** Without another timetable, the network still serves the days of its first. */
function openIfWhole(snapshot?: Uint8Array): Planner[] {
  try {
    return snapshot ? [new Planner(snapshot)] : [];
  } catch {
    return [];
  }
}

/** What answers share is copied to the page only once. */
function sharingLegs(answers: Answer[]): Answer[] {
  const known = new Map<string, Leg[]>();
  for (const journey of answers.flatMap((answer) => answer.journeys)) {
    const key = JSON.stringify(journey.legs);
    journey.legs = known.get(key) ?? journey.legs;
    known.set(key, journey.legs);
  }
  return answers;
}

function withProfile<T>(saved: object | undefined, use: (profile: Profile) => T): T {
  const profile = new Profile(saved);
  try {
    return use(profile);
  } finally {
    profile.free();
  }
}

export interface LateLine {
  line: DrawnLine;
  termini?: string[];
  lateness: Lateness;
}

/** A profile, and what the planner makes of it. */
export interface Study {
  profile: object;
  choices: number;
  sliders: Sliders;
}

export interface Choice {
  chosen: Terms;
  others: Terms[];
  /** It answers one of the questions of Find my settings. */
  isAnswer?: boolean;
}

export type Methods = typeof methods;
export type Call = { id: number; method: keyof Methods; args: unknown[] };
export type Reply =
  { id: number; value: unknown } | { id: number; fault: string; code?: string; values?: object };
export type Report = { percent?: number; bytes?: number; isOfPieces?: boolean };

/** All other methods wait for the last of a network's pieces. */
const BEFORE_ALL_PIECES =
  /^(plan|planAll|recheck|board|reach|searchStops|recognise|drawing|stopsIn|stopsAround|streets|study)$/;

addEventListener("message", async ({ data: { id, method, args } }: MessageEvent<Call>) => {
  try {
    if (pieces && !BEFORE_ALL_PIECES.test(method)) await pieces.complete();
    const value = await Reflect.apply(methods[method], undefined, args);
    postMessage({ id, value } satisfies Reply);
  } catch (error) {
    const crash = new Fault(method === "compile" ? "compilerCrashed" : "crashed", {
      cause: messageOf(error),
    });
    const { code, values } = error instanceof WebAssembly.RuntimeError ? crash : Object(error);
    postMessage({ id, fault: messageOf(error), code, values } satisfies Reply);
  }
});
