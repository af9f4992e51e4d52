import type { Answer, Journey, Request } from "../../pkg/surehop.js";
import { stampIn } from "../languages/time.ts";
import { ridesOf } from "../lib/journey.ts";
import { isAhead, zoneOf } from "../state/query.ts";
import { entryOf, hasLeft, store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";

/**
 * For a time to arrive by that is near, the best journeys may have left. They give way to those that
 * leave from now on, with their odds for that time.
 */
export async function catchable(
  planner: OpenPlanner,
  request: Request,
  answer: Answer,
): Promise<Answer> {
  const { state } = store;
  if (!request.arriveBy || !isAhead(state)) return answer;
  const ahead = answer.journeys.filter((journey) => !hasLeft({ journey }, state));
  if (ahead.length === answer.journeys.length) return answer;
  if (ahead[0] === answer.journeys[0]) return { ...answer, journeys: ahead };

  const at = stampIn(zoneOf(state), state.now);
  const fromNow = await planner.plan({ ...request, at, arriveBy: false, confidence: undefined });
  const checks = await Promise.all(
    fromNow.journeys.map((journey) => planner.call("recheck", request, ridesOf(journey))),
  );
  const all = [...ahead, ...checks.flatMap(({ journey }) => journey ?? [])];
  const journeys = [...new Map(all.map((it) => [entryOf(it, request).key, it])).values()];
  const sureness = ({ onTimeChance = 1 }: Journey) =>
    Math.min(onTimeChance, request.confidence ?? 0);
  journeys.sort((a, b) => sureness(b) - sureness(a) || a.cost - b.cost);
  const [best] = journeys;
  if (!best) return answer;
  const isSureEnough = sureness(best) >= (request.confidence ?? 0);
  return {
    journeys,
    warnings: answer.warnings,
    reasonCode: isSureEnough ? undefined : "confidenceNotMet",
  };
}
