import type { Mode } from "../../pkg/surehop.js";
import { svg } from "./dom.ts";

const bus = "M3 4.5a2 2 0 0 1 2-2h6a2 2 0 0 1 2 2V12H3zM3 7.5h10M5 12v2m6-2v2M5.5 9.8h0m5 0h0";
const tram =
  "M4 6a2 2 0 0 1 2-2h4a2 2 0 0 1 2 2v6H4zM4 8.5h8M6 12l-1 2.5m5-2.5 1 2.5M8 4V1.5m-2.5 0h5";
const train =
  "M3.5 5a3 3 0 0 1 3-3h3a3 3 0 0 1 3 3v5a2 2 0 0 1-2 2h-5a2 2 0 0 1-2-2zm0 2h9M6 12l-2 2.5m6-2.5 2 2.5M8 9.5h0";
const bike =
  "M3.5 8.3a2.6 2.6 0 1 0 .01 0M12.5 8.3a2.6 2.6 0 1 0 .01 0M3.5 11 6.3 6.5h4.7L8 11zM12.5 11l-2.2-7h1.7M5.2 4.7h2";
const cabin = "M2 3.5 14 1.5M8 2.5V6M4 8a2 2 0 0 1 2-2h4a2 2 0 0 1 2 2v6H4zm0 2h8";

const modes: Record<Mode, string> = {
  bus,
  trolleybus:
    "M3 7a2 2 0 0 1 2-2h6a2 2 0 0 1 2 2v6H3zm0 2.5h10M5 13v1.5m6-1.5v1.5M6 5l2.5-4M9 5l2.5-4",
  other: bus,
  tram,
  rail: train,
  funicular: train,
  gondola: cabin,
  subway:
    "M1.5 14V8a6.5 6.5 0 0 1 13 0v6M5 7.5A1.5 1.5 0 0 1 6.5 6h3A1.5 1.5 0 0 1 11 7.5V12H5zM5 9h6M6.5 12l-1 2m4-2 1 2",
  ferry: "M2 9l6-2 6 2-2 4.5H4zM4.5 8V4.5h7V8M8 4.5V2",
};

/** Strokes on a grid of 16 by 16. */
const paths = {
  ...modes,
  walk: "M9 2.2a.5.5 0 1 0 .01 0M8.5 5.5 7.5 9.5l2.5 2v3M7.5 9.5 5.5 14.5M5 8.5V7l3.5-1.5L10 8l2 .5",
  bike,
  sharedBike: `${bike}M1 15.3h14`,
  car: "M2 12V8.5L3.7 4h8.6L14 8.5V12zm0-3.5h12M4 12v1.5m8-1.5v1.5M4.7 10.3h0m6.6 0h0",
  back: "M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H6",
  swap: "M5 13V3M2 6l3-3 3 3m3-3v10m-3-3 3 3 3-3",
  warning: "M8 2 14.5 13.5h-13zM8 6.5v3m0 2h0",
  chevron: "m4 6 4 4 4-4",
  open: "M8 10V2.5M5 5.5l3-3 3 3M2.5 10v3.5h11V10",
  close: "m4 4 8 8m0-8-8 8",
  star: "m8 1.8 1.9 4 4.3.6-3.1 3 .7 4.4L8 11.7l-3.8 2.1.7-4.4-3.1-3 4.3-.6z",
  here: "M8 3.5a4.5 4.5 0 1 0 .01 0M8 1v2.5m0 9V15M1 8h2.5m9 0H15M8 8h0",
  clock: "M8 2a6 6 0 1 0 .01 0M8 4.5V8l2.5 1.5",
  share:
    "M6 9.5l4-3M7 4.5l1.5-1.3a2.8 2.8 0 0 1 4 4L11 8.5M9 11.5l-1.5 1.3a2.8 2.8 0 0 1-4-4L5 7.5",
  print: "M4.5 6V2h7v4M4.5 12H2V6h12v6h-2.5M4.5 9.5h7V14h-7z",
  calendar: "M2.5 3.5h11v10h-11zm0 3.5h11M5.5 2v3m5-3v3",
  tick: "m3 8.5 3.5 3.5L13 4.5",
  sliders: "M2 4.5h6m4 0h2M10 2.5a2 2 0 1 0 .01 0M2 11.5h2m4 0h6M6 9.5a2 2 0 1 0 .01 0",
  reach: "M8 1.5a6.5 6.5 0 1 0 .01 0M8 4.7a3.3 3.3 0 1 0 .01 0M8 8h0",
  late: "M4 2h8M4 14h8M5 2v2.5L8 8l-3 3.5V14m6-12v2.5L8 8l3 3.5V14",
  download: "M8 2.5V10M5 7l3 3 3-3M2.5 10v3.5h11V10",
  go: "M13.5 2.5 2.5 7l4.5 2 2 4.5z",
  onward: "M2.5 8h11M9.5 4l4 4-4 4",
  bin: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.7 9h6.6l.7-9",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
};

export function icon(name: keyof typeof paths): SVGElement {
  const attributes = { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: paths[name] }));
}
