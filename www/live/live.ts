import type { Journey, Request } from "../../pkg/surehop.js";
import { button, byId } from "../dom.ts";
import { linesOf, ridesOf } from "../journeys/legs.ts";
import { newestOnly } from "../newest.ts";
import { banner } from "../notice.ts";
import type { Network } from "../settings.ts";
import { Minute } from "../time.ts";
import { words } from "../words.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { Feed, type Source } from "./feed.ts";
import { fetchMessage } from "./fetch.ts";
import { Simulation } from "./simulation.ts";
import { Status } from "./status.ts";
import { betterThan, breachOf } from "./verdict.ts";

interface LiveListener {
  /** The rider has turned to one of the journeys, so they must not be swapped for others. */
  isReading(): boolean;
  replan(): void;
  /** The same journeys on fresh data, and for each why it no longer works. */
  refreshed(journeys: Journey[], request: Request, breaches: (string | undefined)[]): void;
}

interface Answer {
  request: Request;
  journeys: Journey[];
  /** It was planned before every feed had been heard. */
  isEarly: boolean;
}

/** Keeps the planner on live data, and the journeys on show true to it. */
export class Live {
  private readonly status = new Status(() => this.simulate());
  private readonly review = newestOnly(() => this.recheck().catch(() => undefined));
  private feeds: Feed[] = [];
  private simulation?: Simulation;
  private answer?: Answer;
  private chosen = 0;
  /** What the rider was last told, so that it is said once. */
  private told?: string;

  constructor(
    private readonly planner: OpenPlanner,
    private readonly listener: LiveListener,
  ) {
    setInterval(() => this.feeds.length > 0 && this.status.show(this.feeds, this.now), 1000);
  }

  open({ live = [], simulatedLive }: Network): void {
    this.simulation = simulatedLive ? new Simulation(simulatedLive) : undefined;
    this.status.reset(this.simulation !== undefined);
    this.listen(live.map((address) => ({ fetch: () => fetchMessage(address), now: Date.now })));
  }

  close(): void {
    this.listen([]);
    this.status.reset(false);
    this.answered();
  }

  /** Call as a request is sent. What it returns goes to `answered`. */
  get isEarly(): boolean {
    return this.feeds.some((feed) => !feed.madeAt && !feed.fault);
  }

  answered(answer?: Answer): void {
    const time = (it?: Answer) => `${it?.request.at} ${it?.request.arriveBy}`;
    const hasMoved = answer && time(answer) !== time(this.answer);
    this.answer = answer;
    this.chosen = 0;
    this.tell();
    if (hasMoved && this.status.isSimulating) this.simulate();
    else if (answer?.isEarly && !this.isEarly) this.listener.replan();
  }

  chose(journey: number): void {
    if (journey === this.chosen) return;
    this.chosen = journey;
    this.tell();
    void this.review();
  }

  private get now(): number {
    return (this.status.isSimulating && this.simulation?.now()) || Date.now();
  }

  private simulate(): void {
    const { simulation, answer } = this;
    const isOn = simulation && this.status.isSimulating;
    if (isOn && answer?.journeys[0]) simulation.startAt(answer.request, answer.journeys[0]);
    this.listen(isOn ? [simulation] : []);
    this.listener.replan();
  }

  private listen(sources: Source[]): void {
    for (const feed of this.feeds) feed.close();
    this.feeds = sources.map(
      (source, index) =>
        new Feed(source, {
          deliver: (message, now) => this.planner.hear(`${index}`, message, now),
          changed: () => this.heard(),
        }),
    );
    this.status.show(this.feeds, this.now);
  }

  private heard(): void {
    this.status.show(this.feeds, this.now);
    const { answer } = this;
    if (!answer) return;
    const isOpen = answer.journeys.length === 0 || (answer.isEarly && !this.listener.isReading());
    if (isOpen) this.listener.replan();
    else void this.review();
  }

  private async recheck(): Promise<void> {
    const { planner, answer } = this;
    if (!answer || this.feeds.length === 0) return;
    const { request, journeys } = answer;
    const checks = await Promise.all(
      journeys.map((it) => planner.call("recheck", request, ridesOf(it))),
    );
    const rivals = (await planner.plan(request)).journeys;
    if (answer !== this.answer) return;
    const fresh = journeys.map((journey, index) => checks[index]?.journey ?? journey);
    const breaches = journeys.map((it, index) => breachOf(it, checks[index] ?? {}, request));
    this.listener.refreshed(fresh, request, breaches);

    const [chosen, breach] = [fresh[this.chosen], breaches[this.chosen]];
    const handicap = (journeys[this.chosen]?.cost ?? 0) - (journeys[0]?.cost ?? 0);
    const better = chosen && betterThan(chosen, handicap, rivals, this.now);
    if (breach) this.tell(words.live.broken(breach));
    else if (!better) this.tell();
    else {
      const news = words.live.better(linesOf(better), Minute.arrival(better.arrival).clock);
      this.tell(news, linesOf(better));
    }
  }

  private tell(text?: string, gist = text): void {
    if (gist === this.told) return;
    this.told = gist;
    const replan = () => {
      byId("sheet-body").focus();
      this.listener.replan();
    };
    banner("live", text, button({ class: "action" }, replan, words.live.replan));
  }
}
