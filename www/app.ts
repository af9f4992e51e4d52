import type { Drawing, Journey, Request, Summary } from "../pkg/surehop.js";
import { clearAbout, showAbout } from "./about.ts";
import { Address, Link } from "./address.ts";
import { Board } from "./board.ts";
import { explain, remarksOn } from "./explain.ts";
import { Form } from "./form/form.ts";
import { SavedPlaces } from "./form/saved.ts";
import { JourneyList } from "./journeys/list.ts";
import { Paging } from "./journeys/paging.ts";
import { Live } from "./live/live.ts";
import { showLoading } from "./loading.ts";
import { TripMap } from "./map.ts";
import { newestOnly } from "./newest.ts";
import { banner, notify } from "./notice.ts";
import { addExample, showValidity } from "./opening.ts";
import { Picker } from "./picker.ts";
import { ENDS } from "./place.ts";
import { ReachLayer } from "./reach/reach.ts";
import { exampleOf, type Network, type Settings } from "./settings.ts";
import { Sheet } from "./sheet.ts";
import { Chart } from "./taste/chart.ts";
import { Stretches } from "./taste/stretches.ts";
import { Taste } from "./taste/taste.ts";
import { words } from "./words.ts";
import { Closed } from "./worker/client.ts";
import { OpenPlanner } from "./worker/planner.ts";

const SUGGESTIONS = 7;

/** Joins the address, the form, the planner, the list and the map. */
export class App {
  private readonly planner = new OpenPlanner();
  /** The one that is open, or being opened. */
  private picked?: Network;
  /** Set once its snapshot is open. */
  private network?: Network & { summary: Summary; drawing: Drawing };
  private journeys: Journey[] = [];
  /** The request that they answer, and the one of them that is chosen. */
  private request?: Request;
  private chosen = 0;
  /** An end may lie outside the view, so the next answer moves the map. */
  private needsFrame = false;

  private readonly places = {
    // A planner that cannot search cannot plan either, and says why then.
    search: (query: string) => this.planner.call("searchStops", query, SUGGESTIONS).catch(() => []),
    saved: new SavedPlaces(),
  };
  private readonly address = new Address((link) => this.visit(link));
  private readonly picker: Picker;
  private readonly sheet = new Sheet();
  private readonly form = new Form({
    ...this.places,
    chosePlace: () => {
      this.needsFrame = true;
      this.sheet.raise();
      this.changed("push");
    },
    changed: () => this.changed("replace"),
  });
  private readonly board = new Board({
    ...this.places,
    usualStop: () => this.form.ends.from.place,
    departures: async (stop, limit) =>
      this.picked ? this.planner.call("departures", stop, limit, this.form.when.request?.at) : [],
    changed: () => this.record("push"),
  });
  private readonly list = new JourneyList(
    (journey) => this.choose(journey),
    () => this.link,
  );
  private readonly paging = new Paging((time, arriveBy) => {
    this.form.when.set(time.in(this.network?.summary.timeZone ?? "UTC"), arriveBy);
    this.changed("push");
  });
  private readonly map = new TripMap({
    missingEnd: () => ENDS.find((end) => !this.form.ends[end].place),
    placed: (end, place) => {
      this.form.ends[end].place = place;
      this.changed("push");
    },
    chose: (journey) => this.choose(journey),
    askedForBoard: (stop) => this.board.open(stop),
  });
  private readonly live = new Live(this.planner, {
    isReading: () => this.chosen > 0 || this.list.isOpen,
    replan: () => this.replan(),
    refreshed: (journeys, request, breaches) => {
      this.journeys = journeys;
      this.list.refresh(journeys, request, breaches);
      this.choose(this.chosen);
    },
  });
  private readonly taste = new Taste(this.form.sliders, this.planner, () => this.changed("push"));
  private readonly stretches = new Stretches(this.form.sliders, this.planner, (journey) =>
    this.map.showPreview(journey),
  );
  private readonly chart = new Chart((journey) => this.choose(journey));
  private readonly reach = new ReachLayer(this.planner, {
    outset: () => this.form.outset,
    draw: (areas, needsFrame) => this.map.showReach(areas, needsFrame),
    changed: () => this.record("replace"),
    switched: (isOn) => (isOn ? this.sheet.lower() : this.sheet.raise()),
  });
  private readonly planNewest = newestOnly(() => this.plan());

  constructor(private readonly settings: Settings) {
    this.picker = new Picker(settings.title, (network) => this.pick(network));
    this.picker.add(...settings.networks);
    // A phone keeps a page for days, and "now" moves on meanwhile.
    document.addEventListener("visibilitychange", () => {
      if (document.hidden || !this.form.when.isNow || this.list.isOpen) return;
      showValidity(this.network?.summary);
      void this.replan();
    });
  }

  start(): Promise<void> {
    return this.visit(this.address.link);
  }

  /** Lists a network that the visitor opened, and turns to it. */
  add(network: Network): void {
    this.picker.add(network);
    this.pick(network);
  }

  private pick(network: Network): void {
    const link = new Link();
    link.set("network", network.name);
    this.address.push(link);
    void this.visit(link, network);
  }

  /** Shows what a link asks for. */
  private async visit(link: Link, picked = this.networkOf(link)): Promise<void> {
    if (!picked) return;
    if (picked !== this.picked) {
      // The address may have changed during the wait.
      if (await this.open(picked)) await this.start();
      // Only now is the view known, and tiles are fetched for no other.
      if (this.network && !this.network.fictional) this.map.showTiles(this.settings.tiles);
      return;
    }
    const { network } = this;
    if (!network) return;
    addExample(link, network, network.summary);
    this.form.read(link, network.summary, network.drawing.lines);
    this.board.read(link);
    this.reach.read(link);
    banner("link", link.isDamaged && words.banners.damagedLink);
    this.needsFrame = true;
    await this.replan();
  }

  private networkOf(link: Link): Network | undefined {
    const { networks } = this.picker;
    const name = link.text("network", (name) => networks.some((it) => it.name === name));
    return [this.picked, ...networks].find((it) => it && it.name === name) ?? networks[0];
  }

  private async open(network: Network): Promise<boolean> {
    this.close();
    this.picked = network;
    this.picker.show(network);
    this.places.saved.network = network.name;
    document.title = [...new Set([network.name, this.settings.title])].join(" · ");
    notify("hint", words.site.loading(network.name));
    showLoading({});
    const { planner } = this;
    planner.open(showLoading);
    try {
      const summary = await planner.call("open", network.snapshot);
      const drawing = await planner.call("drawing");
      this.map.showNetwork(drawing);
      const example = network.own ? exampleOf(await planner.call("example")) : network.example;
      showAbout(network, summary);
      showValidity(summary);
      this.network = { ...network, example, summary, drawing };
      this.live.open(network);
    } catch (error) {
      if (error instanceof Closed) return false;
      notify("problem", words.faults.cannotOpen(network.name, explain(error)));
    }
    showLoading();
    return this.network !== undefined;
  }

  private close(): void {
    this.live.close();
    this.stretches.show();
    this.chart.show([], 0);
    this.planner.close();
    this.network = undefined;
    this.form.close();
    this.list.clear();
    this.paging.show();
    this.map.clear();
    clearAbout();
    showValidity();
  }

  private changed(how: "push" | "replace"): void {
    this.record(how);
    void this.replan();
  }

  private record(how: "push" | "replace"): void {
    if (this.network) this.address[how](this.link);
    banner("link");
  }

  private get link(): Link {
    const link = new Link();
    if (this.picker.networks.length > 1) link.set("network", this.picked?.name);
    this.form.write(link);
    this.board.write(link);
    this.reach.write(link);
    return link;
  }

  private async replan(): Promise<void> {
    this.list.isBusy = true;
    await this.planNewest();
    this.list.isBusy = false;
    void this.reach.refresh();
  }

  private async plan(): Promise<void> {
    const { network } = this;
    if (!network) return;
    const { request } = this.form;
    if (typeof request === "string") return this.showNothing("hint", words.prompts[request]);
    try {
      const { isEarly } = this.live;
      const answer = await this.planner.plan(request);
      notify("problem", remarksOn(answer, request, network.summary));
      this.list.show(answer.journeys, request, network);
      this.request = request;
      this.showOnMap(answer.journeys);
      this.taste.pick.startOver();
      this.stretches.show(request, answer.breakpoints);
      this.live.answered({ request, journeys: answer.journeys, isEarly });
    } catch (error) {
      if (!(error instanceof Closed)) this.showNothing("problem", explain(error, this.form.places));
    }
  }

  private showNothing(...why: Parameters<typeof notify>): void {
    notify(...why);
    this.list.clear();
    this.showOnMap([]);
    this.stretches.show();
    this.live.answered();
  }

  private showOnMap(journeys: Journey[]): void {
    this.journeys = journeys;
    const legs = journeys[0]?.legs;
    const reached = { from: legs?.[0]?.from, to: legs?.at(-1)?.to };
    for (const end of ENDS) {
      const { place } = this.form.ends[end];
      const drawn = () => this.network?.drawing.stops.find((stop) => stop.place === place?.place);
      this.map.showEnd(end, place && place.lat === undefined ? (reached[end] ?? drawn()) : place);
    }
    this.choose(0);
    if (this.needsFrame) this.map.frame();
    else this.map.follow();
    this.needsFrame = false;
  }

  private choose(journey: number): void {
    this.chosen = journey;
    this.list.mark(journey);
    this.chart.show(this.journeys, journey, this.request);
    this.taste.pick.show(this.journeys, journey, this.list.cardOf(journey));
    this.live.chose(journey);
    this.paging.show(this.journeys[journey]);
    this.map.showJourneys(this.journeys, journey);
  }
}
