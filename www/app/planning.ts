import { offerRemedies } from "../journeys/remedies.ts";
import { explain, remarksOn } from "../languages/explain.ts";
import { words } from "../languages/words.ts";
import { byId } from "../lib/dom.ts";
import { newestOnly } from "../lib/newest.ts";
import { ENDS } from "../lib/place.ts";
import { rememberTrip } from "../state/habits.ts";
import { requestOf } from "../state/query.ts";
import { entryOf, type Result, store } from "../state/state.ts";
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
  private isOwnTrip = false;

  constructor(
    private readonly planner: OpenPlanner,
    private readonly isEarly: () => boolean,
  ) {
    let last = store.state.query;
    store.watch(["network", "query"], ({ query }, move) => {
      if (ENDS.some((end) => query[end] !== last[end])) this.isOwnTrip = move !== undefined;
      last = query;
      this.run();
    });
  }

  run(mayShow?: () => boolean): void {
    const list = byId("journeys");
    if (mayShow && list.ariaBusy === "true") return;
    this.mayShow = mayShow;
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
      const answer = await this.planner.plan(request);
      if (this.mayShow?.() === false) return;
      notify("problem", remarksOn(answer, request, network.summary));
      const entries = answer.journeys.map((journey) => entryOf(journey, request));
      show({ request, entries, breakpoints: answer.breakpoints, isEarly });
      const { from, to } = query;
      if (entries.length === 0) void offerRemedies(this.planner, request, answer);
      else if (from && to && this.isOwnTrip && query === store.state.query) {
        this.isOwnTrip = false;
        if (!network.own) rememberTrip({ network: network.name, from, to });
      }
    } catch (error) {
      if (error instanceof Closed) return;
      notify("problem", explain(error, [query.from, query.to, query.via]));
      show({ entries: [] });
    }
  }
}

function show(result: Result): void {
  byId("remedies").replaceChildren();
  store.set({ result, chosen: result.entries[0]?.key });
}
