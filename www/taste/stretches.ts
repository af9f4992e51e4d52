import type { Breakpoints, Journey, Request, Sliders } from "../../pkg/surehop.js";
import { type Slider, STEPS } from "../form/slider.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { Track } from "./track.ts";

type Name = keyof Sliders;

/** Shows where along each slider the best journey changes. */
export class Stretches {
  private readonly tracks: { name: Name; track: Track; shown?: string }[];
  private asked?: Request;

  constructor(
    sliders: Record<Name, Slider>,
    private readonly planner: OpenPlanner,
    preview: (journey?: Journey) => void,
  ) {
    const names = Object.keys(sliders) as Name[];
    this.tracks = names.map((name) => ({ name, track: new Track(sliders[name], preview) }));
    for (const name of names) {
      const foresee = () => this.asked && planner.foresee(this.asked, name, STEPS);
      for (const event of ["pointerenter", "pointerdown", "focus"]) {
        sliders[name].input.addEventListener(event, foresee);
      }
    }
  }

  /** Call with each request that has been answered, or with none if there is no answer. */
  show(request?: Request, breakpoints?: Breakpoints): void {
    this.asked = request;
    for (const it of this.tracks) {
      const { name, track } = it;
      // A slider's own setting has no bearing on its stretches.
      const content = JSON.stringify([{ ...request, [name]: 0 }, breakpoints?.[name]]);
      if (content === it.shown) continue;
      it.shown = content;
      if (!request || !breakpoints) track.clear();
      else {
        const plan = (value: number) => this.planner.plan({ ...request, [name]: value });
        track.show(breakpoints[name], async (value) => (await plan(value)).journeys[0]);
      }
    }
  }
}
