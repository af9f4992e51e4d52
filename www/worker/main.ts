// Runs the planner or the compiler, off the main thread. client.ts is the other side.

import init, { Planner, type Request } from "../../pkg/surehop.js";
import initCompiler, { compile } from "../../pkg/surehop_compiler.js";
import { fetchFile, fetchWasm, messageOf, readFile } from "../files.ts";
import { words } from "../words.ts";

let planner: Planner;

const methods = {
  async open(snapshot: string) {
    const report = (bytes: number, percent?: number) =>
      postMessage({ bytes, percent } satisfies Report);
    const started = init({ module_or_path: fetchWasm("surehop_bg.wasm") });
    const [bytes] = await Promise.all([fetchFile(snapshot, report), started]);
    planner = new Planner(bytes);
    return planner.summary();
  },
  plan: (request: Request) => planner.plan(request),
  searchStops: (query: string, limit: number) => planner.searchStops(query, limit),
  departures: (stop: string, limit: number, at?: string) => planner.departures(stop, limit, at),
  drawing: () => planner.drawing(),
  example: () => planner.example(),

  async compile(files: File[]) {
    const read = async (file: File) => ({ name: file.name, bytes: await readFile(file) });
    const started = initCompiler({ module_or_path: fetchWasm("surehop_compiler_bg.wasm") });
    const [feeds] = await Promise.all([Promise.all(files.map(read)), started]);
    let reported = -1;
    return compile(feeds, (share) => {
      const percent = Math.floor(share * 100);
      if (percent > reported) postMessage({ percent } satisfies Report);
      reported = percent;
    });
  },
};

export type Methods = typeof methods;
export type Call = { id: number; method: keyof Methods; args: unknown[] };
export type Reply = { id: number; value: unknown } | { id: number; fault: string; code?: string };
export type Report = { percent?: number; bytes?: number };

addEventListener("message", async ({ data: { id, method, args } }: MessageEvent<Call>) => {
  try {
    const value = await Reflect.apply(methods[method], undefined, args);
    postMessage({ id, value } satisfies Reply);
  } catch (error) {
    const hasCrashed = error instanceof WebAssembly.RuntimeError;
    const crashed = method === "compile" ? words.faults.compilerCrashed : words.faults.crashed;
    const fault = hasCrashed ? crashed(error.message) : messageOf(error);
    postMessage({ id, fault, code: Object(error).code } satisfies Reply);
  }
});
