import { words } from "../languages/words.ts";
import { html, select } from "../lib/dom.ts";
import { ask, store } from "../state/state.ts";

/** A row with a name and its control. */
export function labelled(name: string, control: HTMLElement): HTMLElement {
  return html("div", { class: "labelled" }, html("label", { for: control.id }, name), control);
}

/** A row with a name for several controls. */
export function grouped(name: string, ...controls: HTMLElement[]): HTMLElement {
  return html(
    "div",
    { class: "labelled", role: "group", "aria-label": name },
    html("span", { "aria-hidden": "true" }, name),
    html("div", { class: "choices" }, ...controls),
  );
}

/** A row with a list for one of the query's numbers. A link may hold another, which then joins it. */
export function numberChoice(
  field: "confidence" | "walkSpeed" | "bikeSpeed" | "minChange" | "maxWalk" | "viaStay",
  values: number[],
  describe: (value: number) => string,
): HTMLElement {
  const list = select(
    { id: field },
    values.map((value) => [value, describe(value)]),
  );
  list.addEventListener("input", () =>
    ask({ [field]: +list.value || (field === "confidence" ? undefined : 0) }),
  );
  store.watch(["query"], ({ query }) => {
    const value = query[field] ?? 0;
    list.value = `${value}`;
    if (list.selectedIndex < 0) list.add(new Option(describe(value), `${value}`, false, true));
  });
  return labelled(words.form[field], list);
}
