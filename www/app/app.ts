import type { DayKind } from "../../pkg/surehop.js";
import { Board } from "../board/board.ts";
import { showForm } from "../form/form.ts";
import { Places } from "../form/places.ts";
import { rememberTrips, showRecentTrips } from "../form/recent.ts";
import { showSliders } from "../form/slider.ts";
import { askWhichPlace } from "../form/which.ts";
import { JourneyList } from "../journeys/list.ts";
import { showPaging } from "../journeys/paging.ts";
import { openShared } from "../journeys/shared.ts";
import { explain } from "../languages/explain.ts";
import { language, say, words } from "../languages/words.ts";
import { Live } from "../live/live.ts";
import { LatenessLayer } from "../map/lateness.ts";
import { TripMap } from "../map/map.ts";
import { ReachLayer } from "../map/reach.ts";
import { Chart } from "../preferences/chart.ts";
import { Stretches } from "../preferences/stretches.ts";
import { Taste } from "../preferences/taste.ts";
import { showAbout } from "../site/about.ts";
import { addExample, showStaleness, showValidity } from "../site/opening.ts";
import { OwnFeeds } from "../site/own-feeds.ts";
import { Picker } from "../site/picker.ts";
import { recall, remember } from "../state/habits.ts";
import { Link } from "../state/link.ts";
import { isParked, lackFor, servedBy } from "../state/miles.ts";
import { networkCalled, type OpenNetwork } from "../state/network.ts";
import { PLACES, USUAL } from "../state/query.ts";
import { exampleOf, type Network, type Settings } from "../state/settings.ts";
import { store } from "../state/state.ts";
import { startTrip } from "../trip/trip.ts";
import { TripView } from "../trip/view.ts";
import { showLoading } from "../ui/loading.ts";
import { banner, notify } from "../ui/notice.ts";
import { Sheet } from "../ui/sheet.ts";
import { Closed } from "../worker/client.ts";
import type { Report } from "../worker/main.ts";
import { OpenPlanner } from "../worker/planner.ts";
import { Address, queryOf } from "./address.ts";
import { followClock } from "./clock.ts";
import { Planning } from "./planning.ts";

/** Sets up the page's parts, and opens what its address asks for. */
export class App {
  private readonly planner = new OpenPlanner();
  private readonly places = new Places(this.planner);
  private readonly picker: Picker;
  private readonly address: Address;
  private readonly planning: Planning;
  private readonly map: TripMap;
  private readonly restored?: Promise<void>;
  private opened?: OpenNetwork;

  constructor(private readonly settings: Settings) {
    const { planner, places } = this;
    this.picker = new Picker(settings.title, (network) => this.pick(network));
    this.picker.add(...settings.networks);
    this.address = new Address(
      () => this.picker.networks.length > 1,
      () => this.visit(),
    );
    const sheet = new Sheet();
    const sliders = showSliders();
    showForm(places, sheet);
    new Board(planner, places);
    const list = new JourneyList({ link: () => this.address.link, startTrip });
    showPaging(planner);
    this.map = new TripMap(planner, places, settings.view);
    new LatenessLayer(planner, this.map, sheet);
    new ReachLayer(planner, this.map, sheet);
    new Taste(planner, list);
    new Stretches(sliders, planner, (journey) => this.map.showPreview(journey));
    new Chart();
    new TripView(planner, () => this.picker.networks, sheet);
    showRecentTrips(places);
    rememberTrips();
    askWhichPlace(places);
    showAbout();
    showValidity();
    showStaleness();
    const live = new Live(planner, {
      isReading: () => list.isBeingRead,
      replan: () => this.planning.run(),
    });
    this.planning = new Planning(planner, () => live.isEarly);
    followClock(this.planning, () => list.isBeingRead);
    if (settings.ownFeeds) {
      const own = new OwnFeeds(settings.networks, (network) => this.add(network));
      own.offer();
      this.restored = own.restore().then((networks) => this.picker.add(...networks));
    }
  }

  /** Shows what the address asks for. */
  async visit(wanted?: Network): Promise<void> {
    await this.restored;
    const link = new Link(location.hash.slice(1));
    const picked = wanted ?? this.networkOf(link);
    if (picked && picked !== store.state.picked) {
      // The address may have changed during the wait.
      if (await this.open(picked)) await this.visit();
      // Only now is the view known, and tiles are fetched for no other.
      if (this.opened && !this.opened.fictional) this.map.showTiles(this.settings.tiles);
      return;
    }
    const network = this.opened;
    if (!network) return;
    addExample(link, network);
    const asked = location.hash;
    const [stop, from, to, via] = await Promise.all([
      this.places.recognised("stop", link.place("board")),
      ...PLACES.map((role) => this.places.recognised(role, link.place(role))),
    ]);
    if (asked !== location.hash || network !== this.opened) return;
    const wished = queryOf(link, { from, to, via }, network, this.settings.sliders);
    const query = { ...wished, ...servedBy(wished, network) };
    if (!isParked(query.egress)) query.parkedAt = undefined;
    banner("miles", lackFor(wished, network));
    const reach = link.text("reach", (day) => Object.hasOwn(words.reach.days, day)) as
      | DayKind
      | undefined;
    const showsLateness = link.flag("lateness") && !reach && network.summary.learnedDays > 0;
    store.set({ network, query, now: Date.now(), board: stop && { stop }, reach, showsLateness });
    banner("link", link.isDamaged && words.banners.damagedLink);
    await this.planning.settled;
    await openShared(link, this.planner);
    void this.places.complete(network);
  }

  /** Lists a network that the visitor opened, and turns to it. */
  private add(network: Network): void {
    this.picker.add(network);
    this.pick(network);
  }

  private pick(network: Network): void {
    const link = new Link();
    link.set("network", network.id);
    history.pushState(null, "", `#${link}`);
    if (!network.own) remember({ network: network.id });
    void this.visit(network);
  }

  private networkOf(link: Link): Network | undefined {
    const [{ networks }, { picked, trip }] = [this.picker, store.state];
    const named = link.text("network", (id) => networkCalled(id, networks) !== undefined);
    const hasPlaces = ["from", "to", "board"].some((name) => link.place(name));
    const id = named ?? (hasPlaces ? undefined : (trip?.network ?? recall().network));
    return networkCalled(id, picked ? [picked, ...networks] : networks) ?? networks[0];
  }

  private async open(picked: Network): Promise<boolean> {
    const { planner } = this;
    this.opened = undefined;
    store.set({ picked, network: undefined, query: USUAL, board: undefined });
    planner.close();
    document.title = [...new Set([picked.name, this.settings.title])].join(" · ");
    notify("hint", say(words.site.loading, { name: picked.name }));
    showLoading({});
    planner.open((report) => this.showProgress(report));
    try {
      const summary = await planner.load(picked, language);
      const drawing = await planner.call("drawing");
      const example = picked.own ? exampleOf(await planner.call("example")) : picked.example;
      this.opened = { ...picked, example, summary, drawing, site: this.settings.networks };
    } catch (error) {
      if (error instanceof Closed) return false;
      notify("problem", say(words.errors.cannotOpen, { name: picked.name, cause: explain(error) }));
    }
    showLoading(this.opened && planner.lacksPieces ? { isOfPieces: true } : undefined);
    return this.opened !== undefined;
  }

  private showProgress(report: Report): void {
    const isDone = report.isOfPieces && !this.planner.lacksPieces;
    showLoading(isDone ? undefined : report);
    // The last request may have failed for want of a piece.
    if (isDone && this.opened && store.state.result.entries.length === 0) this.planning.run();
  }
}
