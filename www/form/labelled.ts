import { html } from "../dom.ts";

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

/** A link may hold a value that the list does not offer, which then joins it. */
export function setChoice<Value extends string | number>(
  list: HTMLSelectElement,
  value: Value,
  describe: (value: Value) => string,
): void {
  list.value = `${value}`;
  if (list.selectedIndex < 0) list.add(new Option(describe(value), `${value}`, false, true));
}
