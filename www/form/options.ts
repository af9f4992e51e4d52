import type { Engine } from "../../pkg/surehop.js";
import { html, select } from "../dom.ts";
import { icon } from "../icons.ts";
import { words } from "../words.ts";

const { paces, pace, atLeast, engines } = words.form;

/** The settings that few riders change. */
export class Options {
  private readonly walkSpeed = select({ id: "walk-speed" }, [
    [0.8, pace(paces.slow, 0.8)],
    [1.25, pace(paces.average, 1.25)],
    [1.6, pace(paces.brisk, 1.6)],
  ]);
  private readonly minChange = select({ id: "min-change" }, [
    [0, words.form.noMinChange],
    ...[1, 2, 3, 5, 10, 15].map((minutes): [number, string] => [minutes * 60, atLeast(minutes)]),
  ]);
  private readonly engine = select({ id: "engine" }, Object.entries(engines));

  readonly element = html(
    "details",
    { class: "options" },
    html("summary", {}, words.form.more, icon("chevron")),
    labelled(words.form.walkSpeed, this.walkSpeed),
    labelled(words.form.minChange, this.minChange),
    labelled(words.form.engine, this.engine),
  );

  constructor() {
    this.walkSpeed.value = "1.25";
    this.minChange.value = "60";
  }

  get request() {
    return {
      walkSpeed: Number(this.walkSpeed.value),
      minChange: Number(this.minChange.value),
      engine: this.engine.value as Engine,
    };
  }
}

export function labelled(name: string, control: HTMLElement): HTMLElement {
  return html("div", { class: "labelled" }, html("label", { for: control.id }, name), control);
}
