import type { DrawnLine, Mode } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { html, select } from "../dom.ts";
import { locale, words } from "../words.ts";
import { grouped } from "./labelled.ts";

const byNumber = new Intl.Collator(locale, { numeric: true }).compare;

/** The kinds of vehicle and the lines that the rider will not take. */
export class Avoid {
  private readonly modes = html("div");
  private readonly lines = html("div");
  readonly elements = [this.modes, this.lines];

  constructor(onChange: () => void) {
    for (const element of this.elements) element.addEventListener("change", onChange);
  }

  get request() {
    const values = (within: HTMLElement, selector: string) =>
      [...within.querySelectorAll<HTMLInputElement>(selector)].map((box) => box.value);
    return {
      avoidModes: values(this.modes, "input:not(:checked)") as Mode[],
      avoidLines: values(this.lines, "input:checked"),
    };
  }

  read(link: Link, lines: DrawnLine[]): void {
    const modes = [...new Set(lines.map((line) => line.mode))];
    const avoided = link.list("avoidModes", Object.keys(words.modes));
    const boxes = modes.map((mode) => tickBox(mode, words.modes[mode], !avoided.includes(mode)));
    this.modes.replaceChildren(modes.length > 1 ? grouped(words.form.modes, ...boxes) : "");

    const names = [...new Set(lines.map((line) => line.name))].filter(Boolean).sort(byNumber);
    const choices = names.map((name): [string, string] => [name, name]);
    const { avoidLines, addLine } = words.form;
    const add = select({ "aria-label": avoidLines }, [["", addLine], ...choices]);
    add.addEventListener("change", () => {
      const name = add.value;
      add.value = "";
      const boxes = [...this.lines.querySelectorAll("input")];
      const listed = boxes.find((box) => box.value === name);
      if (listed) listed.checked = true;
      else if (name) add.before(tickBox(name, name));
    });
    const listed = link.list("avoidLines", names).map((name) => tickBox(name, name));
    this.lines.replaceChildren(grouped(avoidLines, ...listed, add));
  }
}

function tickBox(value: string, name: string, isTicked = true): HTMLElement {
  const box = html("input", { type: "checkbox", value });
  box.checked = isTicked;
  return html("label", {}, box, name);
}
