// Feeds a trip's events to the planner one at a time, and keeps what comes back.

import type { Guidance, TripEvent, Trip as TripState } from "../../pkg/surehop.js";
import { language } from "../languages/words.ts";
import { newestOnly } from "../lib/newest.ts";
import { type Feed, feedsOf, sourcesOf } from "../live/feed.ts";
import { Link } from "../state/link.ts";
import { belongsTo, networkCalled } from "../state/network.ts";
import type { Network } from "../state/settings.ts";
import { store, type Trip } from "../state/state.ts";
import { OpenPlanner } from "../worker/planner.ts";
import { type KeptTrip, keptTrip, nowOf } from "./trip.ts";

const EVERY_MS = 1000;

/** The trip's network, while the page has another open. */
interface Aside {
  id: string;
  planner: OpenPlanner;
  opened: Promise<unknown>;
  feeds: Feed[];
}

export class Guide {
  private state?: TripState;
  /** The `started` of the trip that the state belongs to. */
  private started?: string;
  private aside?: Aside;
  private queue: Promise<unknown> = Promise.resolve();
  /** More than the time has changed since the trip was last kept. */
  private hasNews = false;
  private readonly tick = newestOnly(async () => {
    await this.tell({}).catch(this.onFault);
  });

  constructor(
    private readonly planner: OpenPlanner,
    private readonly networks: () => Network[],
    private readonly onFault: (error: unknown) => void,
  ) {
    this.take(keptTrip.load());
    // A link to somewhere else opens the planner, with the trip a tap away.
    const to = new Link(location.hash.slice(1)).place("to");
    store.set({ isTripFolded: to && to.place !== store.state.trip?.to.place });
    keptTrip.watch((kept) => this.take(kept));
    store.watch(["trip"], ({ trip }) => this.turnTo(trip));
    store.watch(["network", "heard"], () => this.hear());
    store.watch(["position"], ({ position }) => {
      if (position) this.tell({ position }).catch(onFault);
    });
    setInterval(this.tick, EVERY_MS);
    document.addEventListener("visibilitychange", this.tick);
  }

  /** Gives nothing if the trip has ended, or its network is still being opened. */
  tell(event: TripEvent): Promise<Guidance | undefined> {
    const told = this.queue.then(() => this.apply(event));
    this.queue = told.catch(() => undefined);
    return told;
  }

  private hear(): void {
    this.hasNews = true;
    void this.tick();
  }

  /** From this device's storage, where another tab may have put it. */
  private take(kept?: KeptTrip): void {
    const { state, ...trip } = kept ?? {};
    [this.state, this.started] = [state, kept?.started];
    const guidance = kept?.started === store.state.trip?.started ? store.state.guidance : undefined;
    store.set({ trip: kept && (trip as Trip), guidance });
  }

  private turnTo(trip?: Trip): void {
    if (trip?.network !== this.aside?.id) this.closeAside();
    if (trip?.started === this.started) return;
    [this.state, this.started] = [undefined, trip?.started];
    if (trip) keptTrip.save(trip);
    else keptTrip.forget();
    store.set({ guidance: undefined });
    this.hear();
  }

  private async apply(event: TripEvent): Promise<Guidance | undefined> {
    const planner = store.state.trip && (await this.plannerOf(store.state.trip));
    const [{ trip }, known] = [store.state, this.state];
    if (!planner || !trip) return undefined;
    const state =
      known ?? (await planner.call("startTrip", trip.request, trip.journey, trip.started)).trip;
    const at = new Date(nowOf(trip)).toISOString();
    const { trip: next, guidance } = await planner.call(
      "follow",
      state,
      { ...event, at },
      trip.journey,
    );
    if (store.state.trip?.started !== trip.started || this.state !== known) return undefined;

    this.state = next;
    const { journey = trip.journey } = guidance;
    const breach = event.did ? undefined : trip.breach;
    const isSame = breach === trip.breach && gistOf(journey) === gistOf(trip.journey);
    const fresh = isSame ? trip : { ...trip, journey, breach };
    if (this.hasNews || !isSame || Object.keys(event).length > 0)
      keptTrip.save({ ...fresh, state: next });
    this.hasNews = false;
    store.set({ trip: fresh, guidance });
    return guidance;
  }

  private async plannerOf({ network: id, to }: Trip): Promise<OpenPlanner | undefined> {
    const { picked, network } = store.state;
    if (network && belongsTo(network, id, to)) {
      this.closeAside();
      return this.planner;
    }
    const own = networkCalled(id, this.networks());
    if (!own && network) throw new NetworkGone(id);
    if (!this.aside && picked && own && own !== picked) this.openAside(id, own);
    await this.aside?.opened;
    return this.aside?.planner;
  }

  private openAside(id: string, network: Network): void {
    const planner = new OpenPlanner();
    planner.open(() => undefined);
    const listen = () => {
      if (this.aside === aside)
        aside.feeds = feedsOf(sourcesOf(network), planner, () => this.hear());
    };
    const opened = planner.load(network, language).then(listen);
    const aside: Aside = { id, planner, opened, feeds: [] };
    this.aside = aside;
  }

  private closeAside(): void {
    for (const feed of this.aside?.feeds ?? []) feed.close();
    this.aside?.planner.close();
    this.aside = undefined;
  }
}

/** The site no longer lists the trip's network, or it was the visitor's own file. */
export class NetworkGone extends Error {}

/** A journey to the minute, since its seconds move with the clock. */
function gistOf(journey: unknown): string {
  return JSON.stringify(journey).replace(/(T\d\d:\d\d):\d\d/g, "$1");
}
