// The planner speaks English, and for a terminal. The page goes by its codes.

import type { Answer, Request, Summary, Warning } from "../../pkg/surehop.js";
import { type FaultCode, messageOf } from "../lib/fault.ts";
import type { Place } from "../lib/place.ts";
import { longDate, Minute } from "./time.ts";
import { say, words } from "./words.ts";

/** What to say above an answer's journeys, or in their place. */
export function remarksOn(answer: Answer, request: Request, summary: Summary): string {
  const next = answer.nextService && Minute.departure(answer.nextService);
  const remarks = [
    reasonOf(answer, request, summary),
    next && say(words.reasons.nextService, { day: next.day, time: next.clock }),
    ...(answer.warnings ?? []).map(warningOf),
  ];
  return remarks.filter(Boolean).join(" ");
}

function warningOf({ code, ending }: Warning): string {
  if (!ending) return words.warnings[code];
  const operator = ending.mode
    ? `${ending.operator} (${words.modes[ending.mode]})`
    : ending.operator;
  return say(words.warnings[code], { operator, date: longDate(ending.lastDate) });
}

function reasonOf({ reason, reasonCode }: Answer, request: Request, summary: Summary) {
  if (!reasonCode) return reason;
  const { via, wheelchair, avoidModes, avoidLines, maxWalk, maxChanges, bikeOnBoard } = request;
  const limits = [via, wheelchair, maxWalk, avoidModes?.length, avoidLines?.length, bikeOnBoard];
  const isNarrowed = limits.some(Boolean) || maxChanges !== undefined || request.parkedAt;
  if (reasonCode === "noService" && isNarrowed) return words.reasons.noServiceWithOptions;
  return say(words.reasons[reasonCode], {
    first: longDate(summary.firstDate),
    last: longDate(summary.lastDate),
  });
}

/** `places` are those that were asked about, so that the one at fault can be named. */
export function explain(error: unknown, places: (Place | undefined)[] = []): string {
  const [detail, { code, values }] = [messageOf(error), Object(error)];
  if (!Object.hasOwn(words.errors, code)) return detail;
  const unread = places.find((place) => place && !place.timeZone) ?? places[0];
  return say(words.errors[code as FaultCode], {
    detail,
    place: unread?.name ?? "",
    ...values,
  });
}
