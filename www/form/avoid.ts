// The kinds of vehicle and the lines that the rider will not take.

import type { Mode } from "../../pkg/surehop.js";
import { byNumber } from "../languages/format.ts";
import { words } from "../languages/words.ts";
import { html, select, tickBox } from "../lib/dom.ts";
import { ask, store } from "../state/state.ts";
import { grouped } from "./labelled.ts";

export function avoidModes(): HTMLElement {
  const element = html("div");
  const box = (mode: Mode) =>
    tickBox(
      words.modes[mode],
      true,
      (isTaken) => ask({ avoidModes: toggled(store.state.query.avoidModes, mode, !isTaken) }),
      mode,
    );
  let modes: Mode[] = [];
  store.watch(["network"], ({ network }) => {
    modes = [...new Set(network?.drawing.lines.map((line) => line.mode))];
    element.replaceChildren();
  });
  store.watch(["network", "query"], ({ query: { avoidModes } }) => {
    // A link may avoid the one kind that there is, or another, and the rider must be able to undo that.
    const all = [...new Set([...modes, ...avoidModes])];
    const isChoice = modes.length > 1 || avoidModes.length > 0;
    if (isChoice && all.length > element.querySelectorAll("input").length)
      element.replaceChildren(grouped(words.form.modes, ...all.map(box)));
    for (const box of element.querySelectorAll("input"))
      box.checked = !avoidModes.includes(box.value as Mode);
  });
  return element;
}

export function avoidLines(): HTMLElement {
  const add = select({ "aria-label": words.form.avoidLines }, []);
  const element = grouped(words.form.avoidLines, add);
  const avoid = (name: string, isAvoided: boolean) =>
    ask({ avoidLines: toggled(store.state.query.avoidLines, name, isAvoided) });
  add.addEventListener("change", () => {
    const name = add.value;
    add.value = "";
    if (name) avoid(name, true);
  });
  store.watch(["network"], ({ network }) => {
    const names = [...new Set(network?.drawing.lines.map((line) => line.name))]
      .filter(Boolean)
      .sort(byNumber);
    add.replaceChildren(
      new Option(words.form.addLine, ""),
      ...names.map((name) => new Option(name, name)),
    );
    add.parentElement?.replaceChildren(add);
  });
  // A line that is unticked keeps its box, and with it the focus.
  store.watch(["network", "query"], ({ query }) => {
    const boxes = [...element.querySelectorAll("input")];
    for (const box of boxes) box.checked = query.avoidLines.includes(box.value);
    const unlisted = query.avoidLines.filter((name) => boxes.every((box) => box.value !== name));
    add.before(
      ...unlisted.map((name) => tickBox(name, true, (isAvoided) => avoid(name, isAvoided))),
    );
  });
  return element;
}

function toggled<T>(items: T[], item: T, isIn: boolean): T[] {
  return [...items.filter((it) => it !== item), ...(isIn ? [item] : [])];
}
