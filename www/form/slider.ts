import type { Link } from "../address.ts";
import { html, styled } from "../dom.ts";
import { words } from "../words.ts";

export const MOST = 5;
/** Every value that a slider can take. */
export const STEPS = Array.from({ length: MOST * 10 + 1 }, (_, step) => step / 10);
const USUAL = 1;

/** The weight of one term of the cost. */
export class Slider {
  readonly element: HTMLElement;
  readonly input: HTMLInputElement;

  constructor(private readonly id: keyof typeof words.sliders) {
    const { name, low, high } = words.sliders[id];
    const scale = html("div", { id: `${id}-scale` }, html("span", {}, low), html("span", {}, high));
    const range = { type: "range", min: 0, max: MOST, step: 0.1, value: USUAL };
    this.input = html("input", { id, ...range, "aria-describedby": scale.id });
    const label = html("label", { for: id }, name);
    this.element = html("div", { class: "slider" }, label, this.input, scale);
    this.input.addEventListener("input", () => this.fillTrack());
    this.fillTrack();
  }

  get value(): number {
    return this.input.valueAsNumber;
  }

  set value(value: number) {
    this.input.valueAsNumber = value;
    this.fillTrack();
  }

  read(link: Link): void {
    this.value = link.number(this.id, 0, MOST) ?? USUAL;
  }

  write(link: Link): void {
    link.set(this.id, this.value, USUAL);
  }

  private fillTrack(): void {
    styled(this.input, { filled: this.value / MOST });
  }
}
