import type { Departure, LineWay } from "../../pkg/surehop.js";
import { explain } from "../languages/explain.ts";
import { duration, sentence } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { html, select, styled } from "../lib/dom.ts";
import { timeOf } from "../state/query.ts";
import { store } from "../state/state.ts";
import { Dialog } from "../ui/dialog.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { usualDelay } from "./usual.ts";

const RUNS = 40;

/** A line's stops, and its runs from the form's time on. It opens where a board's row was tapped. */
export async function showTimetable(
  planner: OpenPlanner,
  id: string,
  tapped?: Departure,
): Promise<void> {
  const line = store.state.network?.drawing.lines.find((it) => it.id === id);
  const dialog = new Dialog(
    line ? `${words.modes[line.mode]} ${line.name}` : words.board.timetable,
    "board timetable",
  );
  if (planner.lacksPieces) dialog.show(html("p", {}, words.site.loadingRest));
  try {
    const ways = await planner.call("line", id, RUNS, timeOf(store.state) || undefined);
    // A tapped run may be hours from the form's time, and its own hour is the one that matters.
    const isLearned = tapped && store.state.network?.summary.learnedDays;
    const then = isLearned ? await planner.call("line", id, 1, tapped.scheduledDeparture) : ways;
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
    const usual = html("p", { class: "usual", "aria-live": "polite" });
    const draw = () => {
      const way = ways[picker.selectedIndex] as LineWay;
      const same = then.find((it) => courseOf(it) === courseOf(way)) ?? way;
      usual.textContent = usualDelay(same, tapped);
      rows.replaceChildren(...tableOf(way, tapped));
      const mark = rows.querySelector("td[aria-current]") ?? rows.querySelector("[aria-current]");
      mark?.scrollIntoView({ block: "center", inline: "end" });
    };
    const fits = ways.map((way) => fitOf(way, tapped));
    picker.selectedIndex = fits.indexOf(Math.max(...fits));
    picker.addEventListener("input", draw);
    dialog.show(picker, usual, styled(rows, { line: line?.color ?? "" }));
    draw();
  } catch (error) {
    dialog.show(html("p", {}, sentence(explain(error))));
  }
}

function courseOf({ stops }: LineWay): string {
  return JSON.stringify(stops.map((it) => it.stopId));
}

/** How well a way fits a departure: it has that very run, or else its headsign, or else its stop. */
function fitOf({ stops, runs, headsign }: LineWay, row?: Departure): number {
  const calls = [...stops.slice(0, -1).keys()].filter(
    (it) => stops[it]?.stopId === row?.from.stopId,
  );
  const hasRun = calls.some((call) => runs.some((run) => run[call] === row?.departure));
  return calls.length === 0 ? 0 : 1 + Number(headsign === row?.headsign) + 2 * Number(hasRun);
}

function tableOf({ stops, runs, headway }: LineWay, tapped?: Departure): HTMLElement[] {
  const isOwn = (call: number) => tapped && stops[call]?.stopId === tapped.from.stopId;
  const rows = stops.map((stop, call) => {
    const cells = runs.map(({ [call]: time = "" }) => {
      const isTapped = isOwn(call) && time === tapped?.departure;
      return html("td", isTapped ? { "aria-current": "time" } : {}, Minute.departure(time).clock);
    });
    const mark = isOwn(call) && html("small", {}, words.board.yourStop);
    const name = html("th", { scope: "row" }, stop.name, mark);
    return html("tr", mark ? { "aria-current": "location" } : {}, name, ...cells);
  });
  // A run belongs to the day on which it calls at the rider's stop, or else at the first.
  const own = Math.max(0, [...stops.keys()].findIndex(isOwn));
  const days = runs.map((run) => Minute.departure(run[own] ?? "").day);
  const heads = [...new Set(days)].map((day) => {
    const colspan = days.filter((it) => it === day).length;
    return html("th", { scope: "col", colspan }, html("span", {}, day));
  });
  const head = html("thead", {}, html("tr", {}, html("td"), ...heads));
  const often = headway
    ? say(words.steps.headway, { duration: duration(Math.max(1, Math.round(headway / 60))) })
    : "";
  return [html("p", {}, often), html("table", {}, head, html("tbody", {}, ...rows))];
}
