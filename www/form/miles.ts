// The one control for how a rider starts and ends, and where their bike or car waits.

import { capitalised } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { button, html, select, setText } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { CHOICES, isParked, keyOf, lackFor, type Miles } from "../state/miles.ts";
import type { Query } from "../state/query.ts";
import { ask, store } from "../state/state.ts";
import { banner } from "../ui/notice.ts";

const NAMES = Object.keys(CHOICES) as (keyof typeof CHOICES)[];

export function milesChoice(): HTMLElement {
  const list = select({ id: "miles", "aria-label": words.miles.name }, []);
  let listed = new Map<string, Miles>();
  list.addEventListener("input", () => {
    banner("miles");
    ask({ ...listed.get(list.value), parkedAt: undefined });
  });
  store.watch(["network", "query"], ({ network, query }) => {
    const { access, egress, bikeOnBoard } = query;
    const served = Object.values(CHOICES).filter((it) => network && !lackFor(it, network));
    const all = new Map([...served, { access, egress, bikeOnBoard }].map((it) => [keyOf(it), it]));
    if (`${[...all.keys()]}` !== `${[...listed.keys()]}`)
      list.replaceChildren(...[...all].map(([key, miles]) => new Option(nameOfMiles(miles), key)));
    listed = all;
    list.value = keyOf(query);
  });
  return list;
}

export function nameOfMiles(miles: Miles): string {
  const { choices, means, mixed } = words.miles;
  const name = NAMES.find((it) => keyOf(CHOICES[it]) === keyOf(miles));
  if (name) return choices[name];
  return capitalised(say(mixed, { access: means[miles.access], egress: means[miles.egress] }));
}

/** Such as "Your bike waits at Market". */
export function whereParked({ egress, parkedAt }: Query): string | undefined {
  if (!parkedAt || !isParked(egress)) return undefined;
  return say(words.miles.waits[egress], { place: parkedAt.name });
}

/** `onDrop` takes the focus, since the row goes away. */
export function parkedRow(onDrop: () => void): HTMLElement {
  const [text, name] = [html("span"), words.miles.leaveIt];
  const drop = () => {
    store.set({ query: { ...store.state.query, egress: "walk", parkedAt: undefined } }, "step");
    onDrop();
  };
  const close = button({ class: "plain", "aria-label": name, title: name }, drop, icon("close"));
  const row = html("p", { class: "parked" }, text, close);
  store.watch(["query"], ({ query }) => {
    const where = whereParked(query);
    setText(text, where ?? "");
    row.hidden = !where;
  });
  return row;
}
