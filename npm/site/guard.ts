// Keeps a good site from being replaced by a worse timetable, and warns before one runs out.

import type { Ending, Summary } from "../../pkg/surehop.js";
import { runsInWeek } from "../../pkg/surehop_compiler.js";
import { say } from "../lib/terminal.ts";
import { dayOf, type Timetable, todayIn } from "./timetable.ts";

const NOTICE_DAYS = 14;

/** The compiler's note on endings, in whose place `warnOfEnds` speaks. */
export function isAboutEnds(note: string): boolean {
  return /^The [\w ]*timetable of /.test(note);
}

/** One line: on the whole timetable if that runs out, or else on the weightiest part that does. */
export function warnOfEnds(name: string, summary: Summary): void {
  const left = (lastDate: string) => dayOf(lastDate) - todayIn(summary);
  const parts = (summary.endings ?? []).filter(({ lastDate }) => left(lastDate) <= NOTICE_DAYS);
  const whole: Ending = { operator: name, lastDate: summary.lastDate, isMajor: true };
  const [first, ...others] = left(whole.lastDate) <= NOTICE_DAYS ? [whole] : parts;
  if (!first) return;
  const { operator, mode, lastDate, isMajor } = first;
  const part = `${mode ? `${mode} ` : ""}timetable of ${operator}`;
  const end = `${left(lastDate) < 0 ? "ended" : "runs out"} on ${lastDate}`;
  const more = others.length > 0 ? ` (and ${others.length} more)` : "";
  say(`${isMajor ? "warning: the" : "The"} ${part} ${end}${more}`);
}

/** Why the new timetable would serve riders worse than the published one, if it would. */
export function whyWorse(next: Timetable, published: Timetable): string | undefined {
  const today = todayIn(next.summary);
  const { lastDate } = next.summary;
  // A site that has run out has nothing to lose.
  if (dayOf(published.summary.lastDate) < today) return undefined;
  if (dayOf(lastDate) < today) return `it ended on ${lastDate}`;
  // The busiest day, so that a holiday is no loss.
  const [now, before] = [next, published].map(({ snapshot, summary }) =>
    Math.max(...runsInWeek(snapshot, Math.max(today, dayOf(summary.firstDate)))),
  ) as [number, number];
  return 2 * now < before
    ? `it has lost most of its service: ${now} runs on the coming week's busiest day, against ${before}`
    : undefined;
}
