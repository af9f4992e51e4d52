// The planner speaks English, and for a terminal. The page goes by its codes.

import type { Answer, Request, Summary } from "../pkg/surehop.js";
import { messageOf } from "./files.ts";
import type { Place } from "./place.ts";
import { longDate, Minute } from "./time.ts";
import { words } from "./words.ts";

/** What to say above an answer's journeys, or in their place. */
export function remarksOn(answer: Answer, request: Request, summary: Summary): string {
  const next = answer.nextService && Minute.departure(answer.nextService);
  const remarks = [
    reasonOf(answer, request, summary),
    next && words.reasons.nextService(next.day, next.clock),
    ...(answer.warnings ?? []).map(({ code }) => words.warnings[code]),
  ];
  return remarks.filter(Boolean).join(" ");
}

function reasonOf({ reason, reasonCode }: Answer, request: Request, summary: Summary) {
  if (!reasonCode) return reason;
  if (reasonCode === "outsideTimetable") {
    return words.reasons.outsideTimetable(longDate(summary.firstDate), longDate(summary.lastDate));
  }
  const { via, wheelchair, avoidModes, avoidLines } = request;
  const isNarrowed = via || wheelchair || avoidModes?.length || avoidLines?.length;
  if (reasonCode === "noService" && isNarrowed) return words.reasons.noServiceWithOptions;
  return words.reasons[reasonCode];
}

/** `places` are those that were asked about, so that the one at fault can be named. */
export function explain(error: unknown, places: (Place | undefined)[] = []): string {
  const [detail, code] = [messageOf(error), Object(error).code];
  if (!Object.hasOwn(words.errors, code)) return detail;
  const quoted = /"(.*?)"/.exec(detail)?.[1] ?? "";
  const meant = places.find((place) => [quoted, `stop:${quoted}`].includes(place?.place ?? ""));
  return words.errors[code as keyof typeof words.errors](detail, meant?.name ?? quoted);
}
