import type { Breakpoints, Journey, Request, Sliders } from "../../pkg/surehop.js";
import { type Slider, STEPS } from "../form/slider.ts";
import { store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { Track } from "./track.ts";

type Name = keyof Sliders;

/** Shows where along each slider the best journey changes. */
export class Stretches {
  private readonly tracks: { name: Name; track: Track; shown?: string }[];
  private asked?: Request;

  constructor(
    sliders: Slider[],
    private readonly planner: OpenPlanner,
    preview: (journey?: Journey) => void,
  ) {
    this.tracks = sliders.map((slider) => ({ name: slider.id, track: new Track(slider, preview) }));
    store.watch(["result"], ({ result }) => this.show(result.request, result.breakpoints));
    for (const { id: name, input } of sliders) {
      const foresee = () => this.asked && planner.foresee(this.asked, name, STEPS);
      for (const event of ["pointerenter", "pointerdown", "focus"]) {
        input.addEventListener(event, foresee);
      }
    }
  }

  private show(request?: Request, breakpoints?: Breakpoints): void {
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
