import type { DrawnLine, Engine } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { html, select } from "../dom.ts";
import { icon } from "../icons.ts";
import { words } from "../words.ts";
import { Avoid } from "./avoid.ts";
import { grouped, labelled, setChoice } from "./labelled.ts";
import type { PlaceField } from "./place-field.ts";

const { paces, pace, atLeast, engines } = words.form;
const DEFAULTS = { walkSpeed: 1.25, minChange: 60, engine: "surehop" };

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

  private readonly stepFree = html("input", { type: "checkbox" });
  private readonly avoid: Avoid;
  private readonly title = html("span", {}, words.form.more);
  readonly element: HTMLElement;

  constructor(
    readonly via: PlaceField,
    onChange: () => void,
  ) {
    this.avoid = new Avoid(onChange);
    for (const control of [this.walkSpeed, this.minChange, this.engine, this.stepFree]) {
      control.addEventListener("input", onChange);
    }
    this.element = html(
      "details",
      { class: "options" },
      html("summary", {}, this.title, icon("chevron")),
      via.element,
      ...this.avoid.elements,
      grouped(words.form.access, html("label", {}, this.stepFree, words.form.stepFree)),
      labelled(words.form.walkSpeed, this.walkSpeed),
      labelled(words.form.minChange, this.minChange),
      labelled(words.form.engine, this.engine),
    );
    this.element.addEventListener("toggle", () => this.showTitle());
  }

  get request() {
    return {
      via: this.via.place?.place,
      ...this.avoid.request,
      wheelchair: this.stepFree.checked,
      walkSpeed: Number(this.walkSpeed.value),
      minChange: Number(this.minChange.value),
      engine: this.engine.value as Engine,
    };
  }

  read(link: Link, lines: DrawnLine[]): void {
    this.via.place = link.place("via");
    this.avoid.read(link, lines);
    this.stepFree.checked = link.flag("wheelchair");
    const walkSpeed = link.number("walkSpeed", 0.1, 10) ?? DEFAULTS.walkSpeed;
    setChoice(this.walkSpeed, walkSpeed, (speed) => pace(words.form.walkSpeed, speed));
    const minChange = Math.round(link.number("minChange", 0, 7200) ?? DEFAULTS.minChange);
    setChoice(this.minChange, minChange, (seconds) => atLeast(Math.ceil(seconds / 60)));
    const engine = link.text("engine", (name) => Object.hasOwn(engines, name));
    this.engine.value = engine ?? DEFAULTS.engine;
    this.showTitle();
  }

  write(link: Link): void {
    const { via: _, ...fields } = this.request;
    link.setPlace("via", this.via.place);
    for (const [name, value] of Object.entries(fields)) {
      link.set(name, value, DEFAULTS[name as keyof typeof DEFAULTS]);
    }
  }

  /** Folded away, an option must not change the answer unseen. */
  private showTitle(): void {
    const { via, wheelchair, avoidModes, avoidLines, walkSpeed, minChange, engine } = this.request;
    const inUse = [
      via,
      wheelchair,
      avoidModes.length,
      avoidLines.length,
      walkSpeed !== DEFAULTS.walkSpeed,
      minChange !== DEFAULTS.minChange,
      engine !== DEFAULTS.engine,
    ].filter(Boolean).length;
    const isUnseen = inUse > 0 && !this.element.hasAttribute("open");
    this.title.textContent = isUnseen ? words.form.moreInUse(inUse) : words.form.more;
  }
}
