import type { Journey, Request } from "../../pkg/surehop.js";
import { linesOf } from "../journeys/legs.ts";
import { sentence } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId } from "../lib/dom.ts";
import { ridesOf } from "../lib/journey.ts";
import { newestOnly } from "../lib/newest.ts";
import { isAhead } from "../state/query.ts";
import type { Network } from "../state/settings.ts";
import { ask, chosenOf, hasLeft, type Result, rivalsOf, store } from "../state/state.ts";
import { banner } from "../ui/notice.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { alertsButton } from "./alerts.ts";
import { type Feed, feedsOf, type Source, sourcesOf } from "./feed.ts";
import { Simulation } from "./simulation.ts";
import { Status } from "./status.ts";
import { betterThan, breachOf } from "./verdict.ts";

interface LiveListener {
  /** The rider has turned to one of the journeys, so they must not be swapped for others. */
  isReading(): boolean;
  replan(): void;
}

/** Keeps the planner on live data, and the journeys on show true to it. */
export class Live {
  private readonly status: Status;
  private readonly review = newestOnly(() => this.recheck().catch(() => undefined));
  private feeds: Feed[] = [];
  private simulation?: Simulation;
  private answered?: Request;
  /** Each journey as it was first shown, by its key. */
  private planned = new Map<string, Journey>();
  /** What the rider was last told, so that it is said once. */
  private told?: string;

  constructor(
    private readonly planner: OpenPlanner,
    private readonly listener: LiveListener,
  ) {
    this.status = new Status(alertsButton(planner), () => this.simulate());
    setInterval(() => this.feeds.length > 0 && this.status.show(this.feeds, this.now), 1000);
    store.watch(["network"], ({ network }) => this.open(network));
    store.watch(["result"], ({ result }) => this.note(result));
    store.watch(["chosen", "now"], (state) => {
      const entry = chosenOf(state);
      this.tell(
        entry && hasLeft(entry, state) && (listener.isReading() || state.query.at)
          ? sentence(words.journey.left)
          : undefined,
      );
      if (listener.isReading()) void this.review();
    });
  }

  /** Whether an answer that is asked for now will lack some feed's first message. */
  get isEarly(): boolean {
    return this.feeds.some((feed) => !feed.madeAt && !feed.fault);
  }

  private get now(): number {
    return Date.now() + (store.state.lead ?? 0);
  }

  private open(network?: Network): void {
    this.simulation = network?.simulatedLive ? new Simulation(network.simulatedLive) : undefined;
    this.status.reset(this.simulation !== undefined);
    store.set({ lead: undefined });
    this.listen(sourcesOf(network));
  }

  private note({ request, entries, isEarly }: Result): void {
    const [isNew, time] = [
      request !== this.answered,
      (it?: Request) => `${it?.at} ${it?.arriveBy} ${it?.last}`,
    ];
    const hasMoved = request && time(request) !== time(this.answered);
    this.planned = new Map(
      entries.map(({ key, journey }) => [key, (!isNew && this.planned.get(key)) || journey]),
    );
    this.answered = request;
    if (!isNew) return;
    this.tell();
    if (hasMoved && this.status.isSimulating && store.state.query.at) this.simulate();
    else if (isEarly && !this.isEarly) this.listener.replan();
  }

  private simulate(): void {
    const [{ simulation }, [best]] = [this, rivalsOf(store.state.result)];
    const isOn = simulation && this.status.isSimulating;
    if (isOn && best) simulation.startAt(best.request, best.journey);
    else store.set({ lead: undefined });
    this.listen(isOn ? [simulation] : []);
    this.listener.replan();
  }

  private listen(sources: Source[]): void {
    for (const feed of this.feeds) feed.close();
    this.feeds = feedsOf(sources, this.planner, () => this.heard());
    this.status.show(this.feeds, this.now);
  }

  private heard(): void {
    this.status.show(this.feeds, this.now);
    store.set({ heard: store.state.heard + 1 });
    const { request, entries, isEarly } = store.state.result;
    if (request && (entries.length === 0 || (isEarly && !this.listener.isReading())))
      this.listener.replan();
    else void this.review();
  }

  private async recheck(): Promise<void> {
    const [{ planner, planned }, { result }] = [this, store.state];
    if (!result.request || this.feeds.length === 0) return;
    const entries = await Promise.all(
      result.entries.map(async (entry) => {
        const [first, { request }] = [planned.get(entry.key) ?? entry.journey, entry];
        const check = await planner.call("recheck", request, ridesOf(first));
        return {
          ...entry,
          journey: check.journey ?? first,
          breach: breachOf(first, check, request),
        };
      }),
    );
    const rivals = (await planner.plan(result.request)).journeys;
    if (result.request !== store.state.result.request) return;
    // Journeys were added meanwhile, and they too must be checked.
    if (result !== store.state.result) return void this.review();
    store.set({ result: { ...result, entries } });

    const [chosen, [best]] = [chosenOf(store.state), rivalsOf(result)];
    if (!chosen || hasLeft(chosen, store.state)) return;
    const handicap =
      (planned.get(chosen.key)?.cost ?? 0) - (planned.get(best?.key ?? "")?.cost ?? 0);
    const better =
      chosen.request === result.request && betterThan(chosen.journey, handicap, rivals, this.now);
    if (chosen.breach) this.tell(say(words.live.broken, { breach: chosen.breach }));
    else if (!better) this.tell();
    else
      this.tell(
        say(words.live.better, {
          lines: linesOf(better),
          arrives: Minute.arrival(better.arrival).clock,
        }),
        linesOf(better),
      );
  }

  private tell(text?: string, gist = text): void {
    if (gist === this.told) return;
    this.told = gist;
    const [{ state }, chosen] = [store, chosenOf(store.state)];
    const startsFromNow = !state.query.at || (state.query.arriveBy && isAhead(state));
    // Otherwise the same question again would get the same journey, which has left.
    const isPast = chosen && hasLeft(chosen, state) && !startsFromNow;
    const replan = () => {
      byId("sheet-body").focus();
      if (isPast) ask({ at: undefined, arriveBy: false, last: false }, "step");
      else this.listener.replan();
    };
    banner(
      "live",
      text,
      button({ class: "action" }, replan, words.live[isPast ? "fromNow" : "replan"]),
    );
  }
}
