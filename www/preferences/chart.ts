import type { Journey } from "../../pkg/surehop.js";
import { linesOf, rideless } from "../journeys/legs.ts";
import { duration, percent } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { byId, html, svg } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { ridesOf } from "../lib/journey.ts";
import { rivalsOf, type State, store } from "../state/state.ts";

/** Without a time to arrive by, late is this many minutes after the card's own arrival. */
const LATE_MINUTES = 5;
const SIZE = { width: 360, height: 165 };
const PLOT = { left: 40, right: 350, top: 14, bottom: 140 };
const LABEL = { letters: 14, letterWidth: 6.5, height: 13, gap: 10 };

interface Dot {
  key: string;
  journey: Journey;
  time: Minute;
  chance: number;
}

/** The journeys of an answer, by their time against the chance of being late. */
export class Chart {
  private readonly figure = html("figure");
  private readonly element = html(
    "details",
    { id: "compare", hidden: "" },
    html("summary", {}, words.chart.title, icon("chevron")),
    this.figure,
  );

  constructor() {
    byId("basis").before(this.element);
    store.watch(["result", "chosen"], (state) => this.draw(state));
    this.element.addEventListener("toggle", () => this.draw(store.state));
  }

  private draw({ result, chosen }: State): void {
    const [entries, { request }] = [rivalsOf(result), result];
    this.element.hidden = entries.length < 2;
    if (this.element.hidden || !this.element.open) return;
    const dots = entries.map(({ key, journey }) => ({
      key,
      journey,
      time: request?.arriveBy
        ? Minute.departure(journey.departure)
        : Minute.arrival(journey.arrival),
      chance: chanceOfLateness(journey),
    }));
    const caption = request?.arriveBy
      ? words.chart.arriveBy
      : say(words.chart.leaveAt, { duration: duration(LATE_MINUTES) });
    this.figure.replaceChildren(this.plot(dots, chosen), html("figcaption", {}, caption));
  }

  private plot(dots: Dot[], chosen?: string): SVGElement {
    const times = dots.map((dot) => dot.time).sort((a, b) => a.since(b));
    const [first, last] = [times[0], times.at(-1)] as [Minute, Minute];
    const step = Math.max(1, Math.ceil(last.since(first) / 3));
    const highest = Math.max(1, Math.ceil(Math.max(...dots.map((dot) => dot.chance)) * 5)) / 5;
    const x = (minutes: number) =>
      PLOT.left + ((PLOT.right - PLOT.left) * (minutes / step + 0.3)) / 3.6;
    const y = (chance: number) => PLOT.bottom - ((PLOT.bottom - PLOT.top) * chance) / highest;

    const rules = [0, highest / 2, highest].flatMap((chance) => [
      svg("path", { d: `M${PLOT.left} ${y(chance)}H${PLOT.right}` }),
      svg("text", { x: PLOT.left - 5, y: y(chance) + 4, "text-anchor": "end" }, percent(chance)),
    ]);
    const clocks = [0, step, 2 * step, 3 * step].map((minutes) =>
      svg(
        "text",
        { x: x(minutes), y: SIZE.height - 5, "text-anchor": "middle" },
        first.plus(minutes).clock,
      ),
    );
    const place = labeller();
    const marks = dots.map(({ key, journey, time, chance }) => {
      const [cx, cy, name] = [x(time.since(first)), y(chance), shortName(journey)];
      const mark = svg(
        "g",
        { class: key === chosen ? "dot chosen" : "dot" },
        svg("circle", { cx, cy, r: key === chosen ? 6.5 : 5 }),
        svg("text", place(cx, cy, name.length * LABEL.letterWidth), name),
      );
      mark.addEventListener("click", () => store.set({ chosen: key }));
      return mark;
    });
    const spoken = dots.map((it) =>
      say(words.chart.dot, {
        lines: linesOf(it.journey),
        time: it.time.clock,
        chance: percent(it.chance),
      }),
    );
    const viewBox = `0 0 ${SIZE.width} ${SIZE.height}`;
    return svg(
      "svg",
      { viewBox, role: "img", "aria-label": spoken.join(" ") },
      ...rules,
      ...clocks,
      ...marks,
    );
  }
}

function chanceOfLateness({ onTimeChance, arrivalRange: { outcomes, strandedChance } }: Journey) {
  if (onTimeChance !== undefined) return 1 - onTimeChance;
  const late = outcomes.filter((seconds) => seconds > LATE_MINUTES * 60).length;
  return strandedChance + ((1 - strandedChance) * late) / Math.max(1, outcomes.length);
}

function shortName(journey: Journey): string {
  const names = ridesOf(journey).map((ride) => ride.routeName);
  const name = names.join(" › ") || rideless(journey);
  return name.length > LABEL.letters ? `${name.slice(0, LABEL.letters - 1)}…` : name;
}

/** Puts each label beside its dot, or as near above or below as the earlier labels allow. */
function labeller() {
  const taken: { left: number; right: number; y: number }[] = [];
  return (cx: number, cy: number, width: number) => {
    const fitsRight = cx + LABEL.gap + width <= SIZE.width;
    const left = fitsRight ? cx + LABEL.gap : cx - LABEL.gap - width;
    const isFree = (y: number) =>
      y > LABEL.height / 2 &&
      y < PLOT.bottom + LABEL.height / 2 &&
      taken.every(
        (it) => it.right < left || it.left > left + width || Math.abs(it.y - y) >= LABEL.height,
      );
    const y = [0, -1, 1, -2, 2, -3, 3].map((row) => cy + 4 + row * LABEL.height).find(isFree) ?? cy;
    taken.push({ left, right: left + width, y });
    return { x: fitsRight ? left : left + width, y, "text-anchor": fitsRight ? "start" : "end" };
  };
}
