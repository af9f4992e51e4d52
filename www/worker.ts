// Holds the planner, off the main thread. planner.ts is the other side.

import init, { Planner, type Request } from "../pkg/surehop.js";
import { fetchFile, fetchWasm, messageOf } from "./files.ts";
import { words } from "./words.ts";

let planner: Planner;

const methods = {
  async open(snapshot: string) {
    const started = init({ module_or_path: fetchWasm("surehop_bg.wasm") });
    const [bytes] = await Promise.all([fetchFile(snapshot), started]);
    planner = new Planner(bytes);
    return planner.summary();
  },
  plan: (request: Request) => planner.plan(request),
  searchStops: (query: string, limit: number) => planner.searchStops(query, limit),
  drawing: () => planner.drawing(),
};

export type Methods = typeof methods;
export type Call = { id: number; method: keyof Methods; args: unknown[] };
export type Reply = { id: number; value: unknown } | { id: number; fault: string };

addEventListener("message", async ({ data: { id, method, args } }: MessageEvent<Call>) => {
  try {
    const value = await Reflect.apply(methods[method], undefined, args);
    postMessage({ id, value } satisfies Reply);
  } catch (error) {
    const hasCrashed = error instanceof WebAssembly.RuntimeError;
    const fault = hasCrashed ? words.faults.crashed(error.message) : messageOf(error);
    postMessage({ id, fault } satisfies Reply);
  }
});
