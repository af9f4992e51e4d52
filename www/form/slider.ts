import { html, styled } from "../dom.ts";
import { words } from "../words.ts";

const MOST = 5;

/** The weight of one term of the cost. */
export class Slider {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;

  constructor(id: keyof typeof words.sliders) {
    const { name, low, high } = words.sliders[id];
    const scale = html("div", { id: `${id}-scale` }, html("span", {}, low), html("span", {}, high));
    const range = { type: "range", min: 0, max: MOST, step: 0.1, value: 1 };
    this.input = html("input", { id, ...range, "aria-describedby": scale.id });
    const label = html("label", { for: id }, name);
    this.element = html("div", { class: "slider" }, label, this.input, scale);
    this.input.addEventListener("input", () => this.fillTrack());
    this.fillTrack();
  }

  get value(): number {
    return this.input.valueAsNumber;
  }

  reset(): void {
    this.input.value = this.input.defaultValue;
    this.fillTrack();
  }

  private fillTrack(): void {
    styled(this.input, { filled: this.value / MOST });
  }
}
