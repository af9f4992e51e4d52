import type { Answer, Request, Sliders } from "../../pkg/surehop.js";
import { nameOf } from "../journeys/legs.ts";
import type { Place } from "../lib/place.ts";
import { Closed, WasmWorker } from "./client.ts";
import type { Methods, Report } from "./main.ts";

/** The planner of whichever network is open. */
export class OpenPlanner {
  private worker?: WasmWorker;
  /** By the request, as JSON. */
  private foreseen = new Map<string, Answer>();

  open(onProgress: (report: Report) => void): void {
    this.worker = new WasmWorker(onProgress);
  }

  close(): void {
    this.worker?.close();
    this.worker = undefined;
    this.foreseen = new Map();
  }

  async call<Name extends keyof Methods>(method: Name, ...args: Parameters<Methods[Name]>) {
    if (!this.worker) throw new Closed();
    return this.worker.call(method, ...args);
  }

  async plan(request: Request): Promise<Answer> {
    return this.foreseen.get(JSON.stringify(request)) ?? this.call("plan", request);
  }

  /** A point, under its address, its street or a stop nearby. Its coordinates stay true in a link. */
  async named(place: Place): Promise<Place> {
    const [found] = await this.call("searchStops", place.place, 1).catch(() => []);
    return found?.kind === "point" && /\p{L}/u.test(found.name)
      ? { ...place, name: nameOf(found) }
      : place;
  }

  /** Fetches a slider's answers before it moves, since a worker's reply would miss the frame. */
  async foresee(request: Request, slider: keyof Sliders, values: number[]): Promise<void> {
    const requests = values.map((value) => ({ ...request, [slider]: value }));
    const keys = requests.map((it) => JSON.stringify(it));
    // The paper's engine searches anew at each setting.
    if (request.engine === "paper" || keys.every((key) => this.foreseen.has(key))) return;
    const foreseen = new Map<string, Answer>();
    this.foreseen = foreseen;
    // What is wrong with a request is said when it is planned.
    const answers = await this.call("planAll", requests).catch(() => []);
    for (const [index, answer] of answers.entries()) foreseen.set(keys[index] as string, answer);
  }

  /** Gives it a source's message, or without one makes it forget the last. */
  async hear(source: string, message: Uint8Array | undefined, now: number) {
    this.foreseen = new Map();
    return this.worker?.call("hear", source, message, now);
  }
}
