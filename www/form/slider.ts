import type { Sliders } from "../../pkg/surehop.js";
import { linesOf } from "../journeys/legs.ts";
import { tradeOf } from "../journeys/trade.ts";
import { words } from "../languages/words.ts";
import { byId, html, styled } from "../lib/dom.ts";
import { isSameButForSliders, MOST, SLIDERS } from "../state/query.ts";
import { ask, type Result, rivalsOf, store } from "../state/state.ts";

/** Every value that a slider can take. */
export const STEPS = Array.from({ length: MOST * 10 + 1 }, (_, step) => step / 10);

/** The weight of one term of the cost. */
export class Slider {
  readonly element: HTMLElement;
  readonly input: HTMLInputElement;

  constructor(readonly id: keyof Sliders) {
    const { name, low, high } = words.sliders[id];
    const scale = html("div", { id: `${id}-scale` }, html("span", {}, low), html("span", {}, high));
    this.input = html("input", {
      id,
      type: "range",
      min: 0,
      max: MOST,
      step: 0.1,
      "aria-describedby": scale.id,
    });
    this.element = html(
      "div",
      { class: "slider" },
      html("label", { for: id }, name),
      this.input,
      scale,
    );
    this.input.addEventListener("input", () => ask({ [id]: this.input.valueAsNumber }));
    store.watch(["query"], ({ query }) => {
      this.input.valueAsNumber = query[id];
      styled(this.input, { filled: query[id] / MOST });
    });
  }
}

/** The three sliders, under a line that says what the one in use does, or what it has just changed. */
export function showSliders(): Slider[] {
  const [sliders, effect] = [SLIDERS.map((id) => new Slider(id)), html("p", { id: "effect" })];
  byId("sliders").append(effect, ...sliders.map(({ element }) => element));
  let [inUse, before]: [keyof Sliders, Result?] = ["reliability"];
  const describe = (id: keyof Sliders) => {
    inUse = id;
    effect.replaceChildren(
      html("strong", {}, words.sliders[id].name),
      " · ",
      words.sliders[id].does,
    );
  };
  for (const { id, input } of sliders) {
    for (const event of ["pointerdown", "focus"]) input.addEventListener(event, () => describe(id));
  }
  store.watch(["result"], ({ result }) => {
    const [[best], [last]] = [rivalsOf(result), before ? rivalsOf(before) : []];
    if (!best || !last || !isSameButForSliders(result.request, before?.request)) describe(inUse);
    else if (best.key !== last.key) {
      const trade = tradeOf(best.journey, last.journey, best.request);
      effect.replaceChildren(
        html("strong", {}, linesOf(best.journey)),
        " · ",
        html("span", { class: "gain" }, trade),
      );
    }
    before = result;
  });
  return sliders;
}
