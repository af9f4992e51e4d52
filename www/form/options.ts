import type { Engine } from "../../pkg/surehop.js";
import { distance, duration, speed } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { html, select, setText, tickBox } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { hasBike } from "../state/miles.ts";
import { type Query, suitsThePaper, USUAL } from "../state/query.ts";
import { ask, store } from "../state/state.ts";
import { avoidLines, avoidModes } from "./avoid.ts";
import { grouped, labelled, numberChoice } from "./labelled.ts";
import type { PlaceField } from "./place-field.ts";

const PACES = new Map([
  [0.8, words.form.paces.slow],
  [1.25, words.form.paces.average],
  [1.6, words.form.paces.brisk],
]);
const BIKE_PACES = new Map([
  [3.3, words.form.paces.slow],
  [4.2, words.form.paces.average],
  [5.6, words.form.paces.brisk],
]);
const STAYS = [0, 5, 10, 15, 30, 45, 60, 90, 120, 180, 240].map((minutes) => minutes * 60);
const OPTIONS = [
  "via",
  "wheelchair",
  "avoidModes",
  "avoidLines",
  "walkSpeed",
  "maxWalk",
  "minChange",
  "maxChanges",
  "engine",
] as const;

export function optionsInUse(query: Query): number {
  const names = [...OPTIONS, ...(hasBike(query) ? (["bikeSpeed"] as const) : [])];
  return names.filter((name) => `${query[name]}` !== `${USUAL[name]}`).length;
}

/** The settings that few riders change. */
export function options(via: PlaceField): HTMLElement {
  const said = words.form;
  const stepFree = tickBox(said.stepFree, false, (wheelchair) => ask({ wheelchair }));
  const engine = select({ id: "engine" }, Object.entries(said.engines));
  engine.addEventListener("input", () => ask({ engine: engine.value as Engine }));
  const stay = numberChoice("viaStay", STAYS, (it) =>
    it ? duration(Math.ceil(it / 60)) : said.noStay,
  );
  const bikeSpeed = numberChoice(
    "bikeSpeed",
    [...BIKE_PACES.keys()],
    (it) => `${BIKE_PACES.get(it) ?? said.bikeSpeed}, ${speed(it)}`,
  );
  const title = html("span");
  const element = html(
    "details",
    { class: "options" },
    html("summary", {}, title, icon("chevron")),
    grouped(said.access, stepFree),
    via.element,
    stay,
    mostChanges(),
    avoidModes(),
    avoidLines(),
    numberChoice(
      "walkSpeed",
      [...PACES.keys()],
      (it) => `${PACES.get(it) ?? said.walkSpeed}, ${speed(it)}`,
    ),
    bikeSpeed,
    numberChoice("maxWalk", [0, 250, 500, 1000, 2000], (it) => (it ? distance(it) : said.anyWalk)),
    numberChoice("minChange", [0, 60, 120, 180, 300, 600, 900], (it) =>
      it ? say(said.atLeast, { duration: duration(Math.ceil(it / 60)) }) : said.noMinChange,
    ),
    labelled(said.engine, engine),
  );
  const draw = () => {
    const { query } = store.state;
    (stepFree.firstChild as HTMLInputElement).checked = query.wheelchair;
    engine.disabled = !suitsThePaper(query);
    engine.value = engine.disabled ? USUAL.engine : query.engine;
    stay.hidden = !query.via;
    bikeSpeed.hidden = !hasBike(query);
    // Folded away, an option must not change the answer unseen.
    const n = optionsInUse(query);
    setText(title, n > 0 && !element.open ? say(said.moreInUse, { n }) : said.more);
  };
  element.addEventListener("toggle", draw);
  store.watch(["query"], draw);
  return element;
}

/** Unlike the other numbers, its 0 is a limit. */
function mostChanges(): HTMLElement {
  const choice = (n: number): [number, string] => [n, say(words.form.mostChanges, { n })];
  const list = select({ id: "maxChanges" }, [
    ["", words.form.anyChanges],
    ...[0, 1, 2].map(choice),
  ]);
  list.addEventListener("input", () => ask({ maxChanges: list.value ? +list.value : undefined }));
  store.watch(["query"], ({ query: { maxChanges } }) => {
    list.value = `${maxChanges ?? ""}`;
    if (maxChanges && list.selectedIndex < 0)
      list.add(new Option(choice(maxChanges)[1], `${maxChanges}`, false, true));
  });
  return labelled(words.form.maxChanges, list);
}
