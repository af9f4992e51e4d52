import type { Sliders } from "../../pkg/surehop.js";
import { decimal } from "../languages/format.ts";
import { words } from "../languages/words.ts";
import { button, html, styled } from "../lib/dom.ts";
import { MOST, SLIDERS } from "../state/query.ts";

/** A setting of the sliders to look at, and a button that takes it. */
export function offer(sliders: Sliders, take: () => void): HTMLElement {
  const rows = SLIDERS.flatMap((name) => [
    html("span", {}, words.sliders[name].name),
    styled(html("span", { class: "gauge" }), { filled: sliders[name] / MOST }),
    html("strong", {}, decimal(sliders[name])),
  ]);
  const use = button({ class: "action take" }, take, words.taste.use);
  return html("div", { class: "setting" }, ...rows, use);
}
