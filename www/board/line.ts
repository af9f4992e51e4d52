import type { LineWay } from "../../pkg/surehop.js";
import { timeOf } from "../app/query.ts";
import { store } from "../app/state.ts";
import { duration, sentence } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { Dialog } from "../lib/dialog.ts";
import { html, select, styled } from "../lib/dom.ts";
import { Minute } from "../lib/time.ts";
import { explain } from "../site/explain.ts";
import type { OpenPlanner } from "../worker/planner.ts";

const RUNS = 40;

/** A line's stops, and its next runs from the form's time on. */
export async function showTimetable(planner: OpenPlanner, id: string): Promise<void> {
  const line = store.state.network?.drawing.lines.find((it) => it.id === id);
  const dialog = new Dialog(
    line ? `${words.modes[line.mode]} ${line.name}` : words.board.timetable,
    "board timetable",
  );
  try {
    const ways = await planner.call("line", id, RUNS, timeOf(store.state) || undefined);
    if (!ways[0]) return dialog.show(html("p", {}, words.board.noRuns));
    const nameOf = ({ stops, headsign }: LineWay) =>
      say(words.journey.title, {
        from: stops[0]?.name ?? "",
        to: headsign || (stops.at(-1)?.name ?? ""),
      });
    const picker = select(
      { "aria-label": words.board.way },
      ways.map((way, index) => [index, nameOf(way)]),
    );
    const rows = html("div", {
      class: "board-rows",
      tabindex: 0,
      role: "group",
      "aria-label": words.board.timetable,
    });
    const draw = () => rows.replaceChildren(...tableOf(ways[picker.selectedIndex] as LineWay));
    picker.addEventListener("input", draw);
    draw();
    dialog.show(picker, styled(rows, { line: line?.color ?? "" }));
  } catch (error) {
    dialog.show(html("p", {}, sentence(explain(error))));
  }
}

function tableOf({ stops, runs, headway }: LineWay): HTMLElement[] {
  const cell = (time?: string) => html("td", {}, time && Minute.departure(time).clock);
  const rows = stops.map((stop, index) =>
    html("tr", {}, html("th", { scope: "row" }, stop.name), ...runs.map((run) => cell(run[index]))),
  );
  const often = headway
    ? say(words.steps.headway, { duration: duration(Math.max(1, Math.round(headway / 60))) })
    : "";
  return [html("p", {}, often), html("table", {}, html("tbody", {}, ...rows))];
}
