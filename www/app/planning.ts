import type { Answer, Request } from "../../pkg/surehop.js";
import { catchable } from "../journeys/catchable.ts";
import { offerRemedies } from "../journeys/remedies.ts";
import { isStandstill } from "../journeys/street.ts";
import { explain, remarksOn } from "../languages/explain.ts";
import { words } from "../languages/words.ts";
import { byId } from "../lib/dom.ts";
import { newestOnly } from "../lib/newest.ts";
import { requestOf, withoutSliders } from "../state/query.ts";
import { type Entry, entryOf, type Result, store } from "../state/state.ts";
import { notify } from "../ui/notice.ts";
import { Closed } from "../worker/client.ts";
import type { OpenPlanner } from "../worker/planner.ts";

/** Answers the state's query, whenever that changes. */
export class Planning {
  private readonly planNewest = newestOnly(() => this.plan());
  /** Ends when the last query has its result. */
  settled = Promise.resolve();
  /** Says whether an answer that nobody asked for may still replace the cards. */
  private mayShow?: () => boolean;

  private stopWaiting?: () => void;

  constructor(
    private readonly planner: OpenPlanner,
    private readonly isEarly: () => boolean,
  ) {
    store.watch(["network", "query"], () => this.run());
  }

  run(mayShow?: () => boolean): void {
    const list = byId("journeys");
    if (mayShow && list.ariaBusy === "true") return;
    this.mayShow = mayShow;
    if (this.planner.lacksPieces) this.stopWaiting?.();
    if (store.state.network) list.ariaBusy = "true";
    this.settled = this.planNewest().then(() => {
      if (list.ariaBusy) list.ariaBusy = "false";
    });
  }

  private async plan(): Promise<void> {
    const { network, query } = store.state;
    const request = requestOf(store.state);
    if (!network) return show({ entries: [] });
    if (typeof request === "string") {
      notify("hint", words.prompts[request]);
      return show({ entries: [] });
    }
    try {
      const isEarly = this.isEarly();
      // While pieces are on their way, an answer may take minutes. It then must not hold up a newer
      // request, nor leave the journeys between other places on show.
      const last = store.state.result.request;
      if (this.planner.lacksPieces && (request.from !== last?.from || request.to !== last?.to))
        show({ entries: [] });
      const answer = await new Promise<Answer | undefined>((resolve, reject) => {
        this.stopWaiting = () => resolve(undefined);
        this.planner
          .plan(request)
          .then((it) => catchable(this.planner, request, it))
          .then(resolve, reject);
      });
      if (!answer) return;
      const entries = answer.journeys.map((journey) => entryOf(journey, request));
      // New cards get a task of their own, or on a slow phone they would hold up the slider's thumb.
      if (entries.some(isNew)) await new Promise((done) => setTimeout(done));
      if (this.mayShow?.() === false || network !== store.state.network) return;
      const [best] = answer.journeys;
      if (best && isStandstill(best)) {
        notify("hint", words.reasons.samePlace);
        return show({ entries: [] });
      }
      notify("problem", remarksOn(answer, request, network.summary));
      show({
        request,
        entries: [...entries, ...sparesFor(request, entries)],
        breakpoints: answer.breakpoints,
        isEarly,
      });
      if (entries.length === 0) void offerRemedies(this.planner, request, answer);
    } catch (error) {
      if (error instanceof Closed) return;
      notify("problem", explain(error, [query.from, query.to, query.via, query.parkedAt]));
      show({ entries: [] });
    }
  }
}

/** While only a slider or the clock moves, they stay until fresh ones are found, and do not flicker. */
function sparesFor(request: Request, entries: Entry[]): Entry[] {
  const { result, query } = store.state;
  const gist = (it?: Request) => JSON.stringify({ ...withoutSliders(it), at: query.at && it?.at });
  if (entries.length === 0 || gist(request) !== gist(result.request)) return [];
  return result.entries.filter((it) => it.isSpare && entries.every(({ key }) => key !== it.key));
}

function isNew({ key }: Entry): boolean {
  return store.state.result.entries.every((it) => it.key !== key);
}

function show(result: Result): void {
  byId("remedies").replaceChildren();
  store.set({ result, chosen: result.entries[0]?.key });
}
