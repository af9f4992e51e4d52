import type { Journey } from "../../pkg/surehop.js";
import { type Slider, STEPS } from "../form/slider.ts";
import { factsOf } from "../journeys/card.ts";
import { timesOf } from "../journeys/glance.ts";
import { badge } from "../journeys/legs.ts";
import { decimal } from "../languages/format.ts";
import { words } from "../languages/words.ts";
import { arrange, html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { isRide, wheelsOf } from "../lib/journey.ts";
import { MOST } from "../state/query.ts";
import { store } from "../state/state.ts";

/** A part of a slider over which one journey is the best. */
interface Stretch {
  start: number;
  end: number;
  /** The settings in it, and the one in the middle. */
  steps: number[];
  value: number;
  journey?: Journey;
}

/** Draws a slider's stretches, and names their journeys while it is hovered or has the focus. */
export class Track {
  private readonly bars = html("span", { class: "stretches" });
  private readonly tip = html("span", { class: "stretch-tip", role: "tooltip", hidden: "" });
  private readonly idle = html("span", { class: "idle", hidden: "" }, words.stretches.idle);
  private stretches: Stretch[] = [];
  /** Lists the stretches with their journeys. Most are never looked at, so it waits until they are. */
  private fill?: () => void;
  /** The value under the mouse. */
  private hovered?: number;
  private hasFocus = false;
  private previewed?: Journey;

  constructor(
    private readonly slider: Slider,
    private readonly preview: (journey?: Journey) => void,
  ) {
    const { element, input } = slider;
    [this.tip.id, this.idle.id] = [`${input.id}-tip`, `${input.id}-idle`];
    element.append(this.bars, this.idle, this.tip);
    const look = (hovered: number | undefined, hasFocus: boolean) => {
      [this.hovered, this.hasFocus] = [hovered, hasFocus];
      this.draw();
    };
    store.watch(["query"], () => this.draw());
    input.addEventListener("pointermove", (event) => {
      const isHover = event.pointerType === "mouse" && event.buttons === 0;
      look(isHover ? this.valueAt(event.clientX) : undefined, false);
    });
    element.addEventListener("pointerleave", () => look(undefined, this.hasFocus));
    input.addEventListener("focus", () => look(this.hovered, input.matches(":focus-visible")));
    input.addEventListener("blur", () => look(this.hovered, false));
    input.addEventListener("input", () => look(undefined, this.hasFocus));
    input.addEventListener("keydown", (event) => this.leap(event));
    addEventListener("keydown", ({ key }) => key === "Escape" && look(undefined, false));
  }

  clear(): void {
    this.stretches = [];
    this.bars.replaceChildren();
    this.draw();
  }

  show(breakpoints: number[], journeyAt: (value: number) => Promise<Journey | undefined>): void {
    const stretches = divide(breakpoints);
    this.stretches = stretches;
    const bar = ({ start, end }: Stretch, index: number) =>
      styled((this.bars.children[index] as HTMLElement) ?? html("span"), { length: end - start });
    arrange(this.bars, stretches.map(bar));
    this.fill = async () => {
      const rows = stretches.map(rowOf);
      this.tip.replaceChildren(...rows, html("small", {}, words.stretches.keys));
      for (const [index, stretch] of stretches.entries()) {
        if (stretches !== this.stretches) return;
        stretch.journey = await journeyAt(stretch.value).catch(() => undefined);
        if (stretch.journey) rows[index]?.append(...summary(stretch.journey));
        this.draw();
      }
    };
    this.draw();
  }

  private draw(): void {
    const { input } = this.slider;
    const isDivided = this.stretches.length > 1;
    const current = this.stretchAt(input.valueAsNumber);
    const hovered =
      isDivided && this.hovered !== undefined ? this.stretchAt(this.hovered) : undefined;
    this.idle.hidden = this.stretches.length !== 1;
    this.tip.hidden = !isDivided || !(hovered || this.hasFocus);
    this.tip.classList.toggle("by-keys", this.hasFocus);
    const shown = [this.idle, this.tip].filter((it) => !it.hidden).map((it) => it.id);
    input.setAttribute("aria-describedby", [`${input.id}-scale`, ...shown].join(" "));
    if (!this.tip.hidden) {
      this.fill?.();
      this.fill = undefined;
    }
    for (const [index, stretch] of this.stretches.entries()) {
      this.bars.children[index]?.classList.toggle("current", stretch === current);
      this.bars.children[index]?.classList.toggle("hovered", stretch === hovered);
      this.tip.children[index]?.classList.toggle("marked", stretch === (hovered ?? current));
    }
    const journey = hovered === current ? undefined : hovered?.journey;
    if (journey !== this.previewed) this.preview(journey);
    this.previewed = journey;
  }

  /** Page Up and Page Down go from stretch to stretch. */
  private leap(event: KeyboardEvent): void {
    const direction = { PageUp: 1, PageDown: -1 }[event.key];
    const current = this.stretchAt(this.slider.input.valueAsNumber);
    const next =
      direction && current && this.stretches[this.stretches.indexOf(current) + direction];
    if (!next) return;
    event.preventDefault();
    this.slider.input.valueAsNumber = next.value;
    this.slider.input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  private stretchAt(value: number): Stretch | undefined {
    return this.stretches.find(({ end }) => value < end) ?? this.stretches.at(-1);
  }

  private valueAt(x: number): number {
    const { left, right, width } = this.bars.getBoundingClientRect();
    return (MOST * (document.dir === "rtl" ? right - x : x - left)) / width;
  }
}

/** A stretch so short that the slider cannot stop in it is left out. */
function divide(breakpoints: number[]): Stretch[] {
  const edges = [-1, ...breakpoints, MOST + 1];
  let start = 0;
  return edges.slice(1).flatMap((edge, index) => {
    const steps = STEPS.filter((step) => step > (edges[index] ?? 0) && step < edge);
    const value = steps[steps.length >> 1];
    if (value === undefined) return [];
    const stretch = { start, end: Math.min(edge, MOST), steps, value };
    start = stretch.end;
    return [stretch];
  });
}

function rowOf({ steps }: Stretch): HTMLElement {
  const ends = steps.filter((_, index) => index === 0 || index === steps.length - 1);
  return html("span", {}, html("small", {}, ends.map(decimal).join("–")));
}

function summary(journey: Journey): HTMLElement[] {
  const badges = journey.legs.flatMap((leg): Element | Element[] =>
    isRide(leg) ? badge(leg) : wheelsOf(leg) ? icon(leg.mode) : [],
  );
  return [
    html("span", { class: "lines" }, ...(badges.length > 0 ? badges : [icon("walk")])),
    timesOf(journey),
    factsOf(journey),
  ];
}
