// Runs the planner or the compiler, off the main thread. client.ts is the other side.

import init, {
  type Answer,
  type ChosenRide,
  type Journey,
  type KnownPlace,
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
import { Fault, messageOf } from "../lib/fault.ts";
import { fetchFile, fetchWasm, readFile } from "../lib/files.ts";
import type { Position } from "../lib/place.ts";

let planner: Planner;

const methods = {
  async open(snapshot: string | Uint8Array, language: string) {
    const report = (bytes: number, percent?: number) =>
      postMessage({ bytes, percent } satisfies Report);
    const [module, bytes] = await Promise.all([
      fetchWasm("surehop_bg.wasm"),
      typeof snapshot === "string" ? fetchFile(snapshot, report) : snapshot,
    ]);
    await init({ module_or_path: module });
    planner = new Planner(bytes);
    planner.setLanguage(language);
    return planner.summary();
  },
  plan: (request: Request) => planner.plan(request),
  planAll: (requests: Request[]) => sharingLegs(requests.map((it) => planner.plan(it))),
  searchStops: (text: string, limit: number, near?: Partial<Position>) =>
    planner.searchStops(text, limit, near?.lat, near?.lon),
  recognise: (place: KnownPlace) => planner.recognise(place),
  board: (stop: string, limit: number, at?: string) => planner.board(stop, limit, at),
  line: (id: string, limit: number, at?: string) => planner.line(id, limit, at),
  alerts: () => planner.alerts(),
  streets: ({ lat, lon }: Position, radius: number) => planner.streets(lat, lon, radius),
  drawing: () => planner.drawing(),
  example: () => planner.example(),
  reach: (request: Omit<Request, "to">) => planner.reach(request),
  recheck: (request: Request, rides: ChosenRide[]) => planner.recheck(request, rides),
  startTrip: (request: Request, journey: Journey, at: string) =>
    planner.startTrip(request, journey, at),
  follow: (trip: Trip, event: TripEvent) => planner.follow(trip, event),
  dilemma: (saved: object) => withProfile(saved, (profile) => planner.dilemma(profile)),

  hear(source: string, message: Uint8Array | undefined, now: number) {
    if (message) return planner.setLive(source, message, now);
    planner.clearLive(source);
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
export type Report = { percent?: number; bytes?: number };

addEventListener("message", async ({ data: { id, method, args } }: MessageEvent<Call>) => {
  try {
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
