// Recorded history by its days: which to learn from, which to check on, and which to remove.

import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Feed, Folder } from "../../pkg/surehop_compiler.js";
import { say } from "../lib/terminal.ts";

export type History = (Feed | Folder)[];

const DAY_MS = 86_400_000;
/** The compiler's limit for one folder. */
const MOST_FILES = 100_000;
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
    return Array.from({ length: Math.ceil(files.length / MOST_FILES) }, (_, part) => ({
      name: it.name,
      files: files.slice(part * MOST_FILES, (part + 1) * MOST_FILES),
    }));
  });
}

/** The first day of the last weeks. They end with the newest recording, so a pause loses nothing. */
export function firstDayOf(history: History, weeks: number): string {
  // A feed's clock may be wrong, and must not make every real day look old.
  const newest =
    daysOf(history)
      .map(Date.parse)
      .filter((time) => time <= Date.now() + DAY_MS)
      .at(-1) ?? 0;
  return new Date(newest - (Math.round(7 * weeks) - 1) * DAY_MS).toISOString().slice(0, 10);
}

/** Files with no date stay. */
export function since(history: History, firstDay: string): History {
  return only(history, (day) => day === undefined || day >= firstDay);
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

/** Removes only what `surehop-record` writes. */
export function prune(folder: string, firstDay: string): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  for (const day of readdirSync(folder, { withFileTypes: true })) {
    if (!day.isDirectory() || dayOf(day.name) !== day.name || day.name >= firstDay) continue;
    const path = join(folder, day.name);
    const messages = readdirSync(path).filter((name) => /^\d{6}-[\da-f]{8}\.pb\.gz$/.test(name));
    for (const name of messages) rmSync(join(path, name));
    if (readdirSync(path).length === 0) rmSync(path, { recursive: true });
    if (messages.length > 0) say(`Removed the recordings of ${day.name}`);
  }
}
