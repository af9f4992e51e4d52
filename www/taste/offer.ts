import type { Sliders } from "../../pkg/surehop.js";
import { button, html, styled } from "../dom.ts";
import { MOST } from "../form/slider.ts";
import { words } from "../words.ts";

export const NAMES = ["reliability", "transfers", "walking"] as const;

/** A setting of the sliders to look at, and a button that takes it. */
export function offer(sliders: Sliders, take: () => void): HTMLElement {
  const rows = NAMES.flatMap((name) => [
    html("span", {}, words.sliders[name].name),
    styled(html("span", { class: "gauge" }), { filled: sliders[name] / MOST }),
    html("strong", {}, words.taste.weight(sliders[name])),
  ]);
  const use = button({ class: "action take" }, take, words.taste.use);
  return html("div", { class: "setting" }, ...rows, use);
}
