import { megabytes } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { byId, html } from "../lib/dom.ts";
import type { Report } from "../worker/main.ts";

/** How much of a timetable has arrived. Without a report, it is gone. */
export function showLoading(report?: Report): void {
  const box = byId("loading");
  box.hidden = !report;
  const bar =
    box.querySelector("progress") ?? html("progress", { max: 100, "aria-labelledby": "notice" });
  // Once all is here, the planner still has to read it, and for that there is no measure.
  if (report?.percent && report.percent < 100) bar.value = report.percent;
  else bar.removeAttribute("value");
  box.replaceChildren(
    bar,
    report?.bytes ? say(words.site.loaded, { size: megabytes(report.bytes) }) : "",
    report?.isOfPieces ? words.site.loadingRest : "",
  );
}
