import type { Journey, Summary } from "../pkg/surehop.js";
import { clearAbout, showAbout } from "./about.ts";
import { messageOf } from "./files.ts";
import { Form } from "./form/form.ts";
import { JourneyList } from "./journeys/list.ts";
import { TripMap } from "./map.ts";
import { newestOnly } from "./newest.ts";
import { notify } from "./notice.ts";
import { ENDS } from "./place.ts";
import { exampleOf, type Network, type Tiles } from "./settings.ts";
import { longDate } from "./time.ts";
import { words } from "./words.ts";
import { Closed, WasmWorker } from "./worker/client.ts";

const SUGGESTIONS = 7;

/** Joins the form, the planner, the list and the map. */
export class App {
  private planner?: WasmWorker;
  /** Set once its snapshot is open. */
  private network?: Network & { summary: Summary };
  private journeys: Journey[] = [];
  /** An end may lie outside the view, so the next answer moves the map. */
  private needsFrame = false;

  private readonly form = new Form({
    // A planner that cannot search cannot plan either, and says why then.
    search: async (query) =>
      (await this.planner?.call("searchStops", query, SUGGESTIONS).catch(() => [])) ?? [],
    chosePlace: () => {
      this.needsFrame = true;
      void this.replan();
    },
    changed: () => this.replan(),
  });
  private readonly list = new JourneyList((journey) => this.choose(journey));
  private readonly map = new TripMap({
    missingEnd: () => ENDS.find((end) => !this.form.ends[end].place),
    placed: (end, place) => {
      this.form.ends[end].place = place;
      void this.replan();
    },
    chose: (journey) => this.choose(journey),
  });
  private readonly planNewest = newestOnly(() => this.plan());

  constructor(private readonly tiles?: Tiles) {}

  async open(network: Network): Promise<void> {
    this.close();
    document.title = words.site.title(network.name);
    notify("hint", words.site.loading(network.name));
    const planner = new WasmWorker();
    this.planner = planner;
    try {
      const summary = await planner.call("open", network.snapshot);
      const drawing = await planner.call("drawing");
      this.map.showNetwork(drawing);
      const example = network.own ? exampleOf(await planner.call("example")) : network.example;
      this.form.open(summary, drawing.lines, example);
      showAbout(network, summary);
      this.network = { ...network, summary };
    } catch (error) {
      if (error instanceof Closed) return;
      return notify("problem", words.faults.cannotOpen(network.name, messageOf(error)));
    }
    this.needsFrame = true;
    await this.replan();
    // Only now is the view known, and tiles are fetched for no other.
    if (this.planner === planner && !network.fictional) this.map.showTiles(this.tiles);
  }

  private close(): void {
    this.planner?.close();
    this.network = undefined;
    this.form.close();
    this.list.clear();
    this.map.clear();
    clearAbout();
  }

  private async replan(): Promise<void> {
    this.list.isBusy = true;
    await this.planNewest();
    this.list.isBusy = false;
  }

  private async plan(): Promise<void> {
    const { planner, network } = this;
    if (!planner || !network) return;
    const { request } = this.form;
    if (typeof request === "string") return this.showNothing("hint", words.prompts[request]);
    try {
      const { journeys, reason, reasonCode } = await planner.call("plan", request);
      const { firstDate, lastDate } = network.summary;
      const outside = words.faults.outsideTimetable(longDate(firstDate), longDate(lastDate));
      notify("problem", reasonCode === "outsideTimetable" ? outside : reason);
      this.list.show(journeys, request, network);
      this.showOnMap(journeys);
    } catch (error) {
      if (!(error instanceof Closed)) this.showNothing("problem", messageOf(error));
    }
  }

  private showNothing(...why: Parameters<typeof notify>): void {
    notify(...why);
    this.list.clear();
    this.showOnMap([]);
  }

  private showOnMap(journeys: Journey[]): void {
    this.journeys = journeys;
    const legs = journeys[0]?.legs;
    const reached = { from: legs?.[0]?.from, to: legs?.at(-1)?.to };
    for (const end of ENDS) {
      const { place } = this.form.ends[end];
      this.map.showEnd(end, place && place.lat === undefined ? reached[end] : place);
    }
    this.choose(0);
    if (this.needsFrame) this.map.frame();
    else this.map.follow();
    this.needsFrame = false;
  }

  private choose(journey: number): void {
    this.list.mark(journey);
    this.map.showJourneys(this.journeys, journey);
  }
}
