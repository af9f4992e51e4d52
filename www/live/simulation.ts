import type { Journey, Request } from "../../pkg/surehop.js";
import { explain } from "../languages/explain.ts";
import { fetchJson } from "../lib/files.ts";
import { store } from "../state/state.ts";
import type { Source } from "./feed.ts";
import { type Fleet, simulatedMessage } from "./simulated.ts";

/** With a time to arrive by, the clock starts this long before the journey does. */
const HEAD_START_MS = 5 * 60_000;

/** A simulated feed, on a clock that starts at the time of the rider's trip and runs on from there. */
export class Simulation implements Source {
  private fleet?: Fleet;
  readonly name = "simulation";

  constructor(private readonly file: string) {}

  startAt({ arriveBy }: Request, { departure, arrival, terms }: Journey): void {
    const start = arriveBy
      ? Date.parse(departure) - HEAD_START_MS
      : Date.parse(arrival) - terms.time * 1000;
    store.set({ lead: start - Date.now() });
  }

  now(): number {
    return Date.now() + (store.state.lead ?? 0);
  }

  async fetch(): Promise<Uint8Array | string> {
    try {
      this.fleet ??= (await fetchJson(this.file)) as Fleet;
      return simulatedMessage(this.fleet, this.now());
    } catch (error) {
      return explain(error);
    }
  }
}
