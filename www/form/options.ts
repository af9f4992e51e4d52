import type { Engine } from "../../pkg/surehop.js";
import { distance, duration, speed } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { html, select, setText, tickBox } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { type Query, USUAL } from "../state/query.ts";
import { ask, store } from "../state/state.ts";
import { avoidLines, avoidModes } from "./avoid.ts";
import { grouped, labelled, numberChoice } from "./labelled.ts";
import type { PlaceField } from "./place-field.ts";

const PACES = new Map([
  [0.8, words.form.paces.slow],
  [1.25, words.form.paces.average],
  [1.6, words.form.paces.brisk],
]);
const OPTIONS = [
  "via",
  "wheelchair",
  "avoidModes",
  "avoidLines",
  "walkSpeed",
  "maxWalk",
  "minChange",
  "engine",
] as const;

export function optionsInUse(query: Query): number {
  return OPTIONS.filter((name) => `${query[name]}` !== `${USUAL[name]}`).length;
}

/** The settings that few riders change. */
export function options(via: PlaceField): HTMLElement {
  const said = words.form;
  const stepFree = tickBox(said.stepFree, false, (wheelchair) => ask({ wheelchair }));
  const engine = select({ id: "engine" }, Object.entries(said.engines));
  engine.addEventListener("input", () => ask({ engine: engine.value as Engine }));
  const title = html("span");
  const element = html(
    "details",
    { class: "options" },
    html("summary", {}, title, icon("chevron")),
    grouped(said.access, stepFree),
    via.element,
    avoidModes(),
    avoidLines(),
    numberChoice(
      "walkSpeed",
      [...PACES.keys()],
      (it) => `${PACES.get(it) ?? said.walkSpeed}, ${speed(it)}`,
    ),
    numberChoice("maxWalk", [0, 250, 500, 1000, 2000], (it) => (it ? distance(it) : said.anyWalk)),
    numberChoice("minChange", [0, 60, 120, 180, 300, 600, 900], (it) =>
      it ? say(said.atLeast, { duration: duration(Math.ceil(it / 60)) }) : said.noMinChange,
    ),
    labelled(said.engine, engine),
  );
  const draw = () => {
    const { query } = store.state;
    (stepFree.firstChild as HTMLInputElement).checked = query.wheelchair;
    engine.value = query.engine;
    // Folded away, an option must not change the answer unseen.
    const n = optionsInUse(query);
    setText(title, n > 0 && !element.open ? say(said.moreInUse, { n }) : said.more);
  };
  element.addEventListener("toggle", draw);
  store.watch(["query"], draw);
  return element;
}
