import type { LiveReport } from "../../pkg/surehop.js";
import { words } from "../languages/words.ts";
import type { Network } from "../state/settings.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { fetchMessage } from "./fetch.ts";

const EVERY_MS = 20_000;
const LONGEST_PAUSE_MS = 160_000;

/** Where messages come from. */
export interface Source {
  /** It may tell the planner which of several merged feeds this is. */
  name: string;
  /** The message, or why there is none. */
  fetch(): Promise<Uint8Array | string>;
  /** The present, as by `Date.now()`. */
  now(): number;
}

interface FeedListener {
  /** Gives the planner a message, or takes the last one away. */
  deliver(message: Uint8Array | undefined, now: number): Promise<LiveReport | undefined>;
  changed(): void;
}

export function sourcesOf(network?: Network): Source[] {
  return (network?.live ?? []).map((name) => ({
    name,
    fetch: () => fetchMessage(name),
    now: Date.now,
  }));
}

/** Keeps a planner on the messages of some sources. */
export function feedsOf(sources: Source[], planner: OpenPlanner, changed: () => void): Feed[] {
  return sources.map((source, index) => {
    const name = `${index}/${source.name}`;
    return new Feed(source, { deliver: (...news) => planner.hear(name, ...news), changed });
  });
}

/** Polls one source while the page is in sight. */
export class Feed {
  /** When the message in use was made. */
  madeAt?: number;
  fault?: string;
  /** It has the counts at shared bikes' docks, and no word of the timetable. */
  isOfDocks: boolean;
  /** The last usable one. The planner lets it fade by its age. */
  private message?: Uint8Array;
  private pause = EVERY_MS;
  private timer?: number;
  private isPolling = false;
  private readonly life = new AbortController();

  constructor(
    private readonly source: Source,
    private readonly listener: FeedListener,
  ) {
    this.isOfDocks = source.name.includes("station_status");
    const { signal } = this.life;
    document.addEventListener("visibilitychange", () => this.poll(), { signal });
    addEventListener("online", () => this.poll(), { signal });
    this.poll();
  }

  close(): void {
    this.life.abort();
    clearTimeout(this.timer);
    this.listener.deliver(undefined, this.source.now()).catch(() => undefined);
  }

  private poll(): void {
    clearTimeout(this.timer);
    if (document.hidden || this.isPolling) return;
    this.isPolling = true;
    const next = () => {
      this.isPolling = false;
      if (this.life.signal.aborted) return;
      this.timer = setTimeout(() => this.poll(), this.pause);
      this.listener.changed();
    };
    // A planner that fails here fails to plan too, and says why then.
    this.renew().then(next, next);
  }

  private async renew(): Promise<void> {
    const { source, listener } = this;
    // After a long pause, the last message must have aged while the next is on its way.
    if (this.madeAt && source.now() - this.madeAt > LONGEST_PAUSE_MS)
      await listener.deliver(this.message, source.now());
    const [outcome, now] = [await source.fetch(), source.now()];
    if (this.life.signal.aborted) return;
    const hasFailed = typeof outcome === "string";
    const report = hasFailed ? undefined : await listener.deliver(outcome, now);
    const code = report?.fault?.code;
    // The few ids that match another timetable's may do so by chance.
    if (hasFailed || (code && code !== "stale")) await listener.deliver(this.message, now);
    else
      [this.message, this.madeAt] = [
        outcome,
        report?.timestamp ? Date.parse(report.timestamp) : now,
      ];
    this.isOfDocks ||= Boolean(report?.docks);
    const faults = { ...words.live.faults, ...(this.isOfDocks && words.docks.faults) };
    this.fault = hasFailed ? outcome : code && faults[code];
    this.pause = this.fault ? Math.min(2 * this.pause, LONGEST_PAUSE_MS) : EVERY_MS;
  }
}
