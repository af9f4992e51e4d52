import type { Journey, Request, Sliders } from "../../pkg/surehop.js";
import type { Slider } from "../form/slider.ts";
import { newestOnly } from "../newest.ts";
import type { Spare } from "../worker/spare.ts";
import { Track } from "./track.ts";

/** A slider that has been still this long is at rest. */
const REST_MS = 300;

type Name = keyof Sliders;

/** Finds, in the background, where along each slider the best journey changes. */
export class Stretches {
  private readonly tracks: [Name, Track][];
  private readonly find = newestOnly(() => this.search().catch(() => undefined));
  private asked?: Request;
  private timer?: number;

  constructor(
    sliders: Record<Name, Slider>,
    private readonly spare: Spare,
    preview: (journey?: Journey) => void,
  ) {
    const names = Object.keys(sliders) as Name[];
    this.tracks = names.map((name) => [name, new Track(sliders[name], preview)]);
  }

  /** Call with each request that has been answered. */
  follow(request: Request): void {
    // The paper's engine, and a time to be sure of, do not choose by the cost alone.
    if (request.engine === "paper" || request.confidence) {
      this.clear();
      return;
    }
    const before = this.asked;
    const differs = (...ignored: string[]) =>
      apartFrom(before, ignored) !== apartFrom(request, ignored);
    for (const [name, track] of this.tracks) {
      if (differs(...this.tracks.map(([name]) => name))) track.clear();
      else if (differs(name)) track.isStale = true;
    }
    this.asked = request;
    clearTimeout(this.timer);
    this.timer = setTimeout(this.find, REST_MS);
  }

  clear(): void {
    this.asked = undefined;
    for (const [, track] of this.tracks) track.clear();
  }

  private async search(): Promise<void> {
    const { asked } = this;
    if (!asked) return;
    const plan = (change: Partial<Request>) =>
      this.spare.call("plan", { ...asked, alternatives: 0, ...change });
    const { breakpoints } = await plan({ breakpoints: true });
    if (asked !== this.asked || !breakpoints) return;
    for (const [name, track] of this.tracks) {
      track.show(breakpoints[name], async (value) => (await plan({ [name]: value })).journeys[0]);
    }
  }
}

function apartFrom(request: Request | undefined, ignored: string[]): string {
  return JSON.stringify(request, (key, value) => (ignored.includes(key) ? undefined : value));
}
