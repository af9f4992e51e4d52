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
