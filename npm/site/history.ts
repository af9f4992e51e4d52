// Recorded history by its days: which to learn from, and which to check on.

import type { Source } from "./sources.ts";
import { DAY_MS } from "./timetable.ts";

export type History = Source[];

/** The share of the days that the report keeps back. */
const KEPT_BACK = 0.2;

/** The date in a path, as `surehop-record` and most exports have one. */
function dayOf(path: string): string | undefined {
  return /(?<!\d)(20\d\d)-?([01]\d)-?([0-3]\d)(?!\d)/.exec(path)?.slice(1).join("-");
}

function daysOf(history: History): string[] {
  const paths = history.flatMap((it) =>
    "files" in it ? it.files.map(({ path }) => path) : it.name,
  );
  return [...new Set(paths.map(dayOf))]
    .filter((day): day is string => !Number.isNaN(Date.parse(day ?? "")))
    .sort();
}

function only(history: History, isWanted: (day?: string) => boolean): History {
  return history.flatMap((it): History => {
    if (!("files" in it)) return isWanted(dayOf(it.name)) ? [it] : [];
    const files = it.files.filter(({ path }) => isWanted(dayOf(path)));
    return files.length > 0 ? [{ name: it.name, files }] : [];
  });
}

/** A feed's clock may be wrong. Such a day must not make every real one look old, or the odds fresh. */
function isToCome(day: string): boolean {
  return Date.parse(day) > Date.now() + DAY_MS;
}

/** The first day of the last weeks. They end with the newest recording, so a pause loses nothing. */
function firstDayOf(history: History, weeks: number): string {
  const newest =
    daysOf(history)
      .filter((day) => !isToCome(day))
      .map(Date.parse)
      .at(-1) ?? 0;
  return new Date(newest - (Math.round(7 * weeks) - 1) * DAY_MS).toISOString().slice(0, 10);
}

/** Files with no date stay. */
export function lastWeeks(history: History, weeks: number): History {
  const firstDay = firstDayOf(history, weeks);
  return only(history, (day) => day === undefined || (day >= firstDay && !isToCome(day)));
}

/** The earlier days and the last ones. One is left out between them, since a service day spans two dates. */
export function split(history: History): [History, History] | undefined {
  const days = daysOf(history);
  const first = days.length - Math.ceil(days.length * KEPT_BACK);
  const [lastLearned, firstChecked] = [days[first - 2], days[first]];
  if (!lastLearned || !firstChecked) return undefined;
  return [
    only(history, (day = "") => day !== "" && day <= lastLearned),
    only(history, (day = "") => day >= firstChecked),
  ];
}
