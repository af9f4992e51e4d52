import type { Answer, Request } from "../../pkg/surehop.js";
import { distance } from "../languages/format.ts";
import { stampIn } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId } from "../lib/dom.ts";
import { metresOnFoot } from "../lib/journey.ts";
import type { Query } from "../state/query.ts";
import { store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";

/** Under an empty answer, offers each change that was found to give a journey. */
export async function offerRemedies(
  planner: OpenPlanner,
  request: Request,
  { nextService }: Answer,
): Promise<void> {
  const { result, network, query } = store.state;
  const offer = (text: string, changes: Partial<Query>) => {
    const take = () => {
      byId("sheet-body").focus();
      // It is for this trip, and no new habit.
      store.set({ query: { ...store.state.query, ...changes } }, "step");
    };
    if (result === store.state.result)
      byId("remedies").append(button({ class: "action" }, take, text));
  };
  const best = async (changes: Partial<Request>) =>
    (await planner.plan({ ...request, ...changes }).catch(() => undefined))?.journeys[0];

  if (nextService && network) {
    offer(words.actions.nextService, {
      at: stampIn(query.from?.timeZone ?? network.summary.timeZone, Date.parse(nextService)).slice(
        0,
        16,
      ),
      arriveBy: false,
      last: false,
    });
  }
  const onFoot = request.maxWalk && (await best({ maxWalk: undefined }));
  if (onFoot)
    offer(say(words.actions.longerWalk, { distance: distance(metresOnFoot(onFoot)) }), {
      maxWalk: 0,
    });
  const anyChanges = { maxChanges: undefined };
  if (request.maxChanges !== undefined && (await best(anyChanges)))
    offer(words.actions.anyChanges, anyChanges);
  const anyLine = { avoidLines: [], avoidModes: [] };
  if ((request.avoidLines?.length || request.avoidModes?.length) && (await best(anyLine)))
    offer(words.actions.anyLine, anyLine);
}
