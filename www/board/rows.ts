import type { Departure } from "../../pkg/surehop.js";
import { badge } from "../journeys/legs.ts";
import { alertBox } from "../journeys/marks.ts";
import { duration } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";

/** Why rows are struck out, each reason once. */
export function alertsOf(rows: Departure[]): HTMLElement[] {
  const alerts = rows.flatMap(({ alerts = [] }) => alerts);
  return [...new Map(alerts.map((it) => [JSON.stringify(it), it])).values()].map(alertBox);
}

/** Departures as a table. A line's sign leads to its timetable. */
export function departureTable(
  stop: string,
  rows: Departure[],
  showLine: (row: Departure) => void,
): HTMLElement {
  const headings = Object.values(words.board.columns).map((name) =>
    html("th", { scope: "col" }, name),
  );
  const body = rows.flatMap((row, index) => {
    // Each day's first departure comes under the name of the day.
    const { date, day } = Minute.departure(row.departure);
    const isFirst = !rows[index - 1]?.departure.startsWith(date);
    return [
      isFirst && html("tr", {}, html("td", { class: "board-day", colspan: 3 }, day)),
      rowOf(row, showLine),
    ];
  });
  return html(
    "table",
    { "aria-label": say(words.board.of, { stop }) },
    html("thead", {}, html("tr", {}, ...headings)),
    html("tbody", {}, ...body),
  );
}

function rowOf(row: Departure, showLine: (row: Departure) => void): HTMLElement {
  const [leaves, due] = [Minute.departure(row.departure), Minute.departure(row.scheduledDeparture)];
  const { tripShortName: number, routeName, from, headway } = row;
  const notes = [
    number && number !== routeName && say(words.steps.number, { number }),
    from.platform && say(words.steps.platform, { code: from.platform }),
    headway &&
      say(words.steps.headway, { duration: duration(Math.max(1, Math.round(headway / 60))) }),
    row.basis === "live" && !row.cancelled && words.board.live,
    leaves.since(due) !== 0 && say(words.board.scheduled, { time: due.clock }),
  ].filter(Boolean);
  return html(
    "tr",
    row.cancelled ? { class: "cancelled" } : {},
    html("td", {}, html("time", {}, leaves.clock)),
    html(
      "td",
      {},
      button({ class: "plain" }, () => showLine(row), badge(row)),
    ),
    html(
      "td",
      {},
      row.headsign,
      row.cancelled && html("strong", {}, words.board[row.closed ? "closed" : "cancelled"]),
      notes.length > 0 && html("small", {}, notes.join(" · ")),
    ),
  );
}
