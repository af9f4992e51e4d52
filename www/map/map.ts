import type { DrawnLine, Journey, ReachArea } from "../../pkg/surehop.js";
import { MapView, type Sight } from "../../pkg/surehop_map.js";
import type { Places } from "../form/places.ts";
import { vehiclesOf } from "../journeys/marks.ts";
import { words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { newestOnly } from "../lib/newest.ts";
import { COORDINATES, ENDS, type End, type Place, point } from "../lib/place.ts";
import type { Tiles, View } from "../state/settings.ts";
import { ask, type State, shownTrip, store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { asDrawn, docksOf, linesAndZones } from "./miles.ts";

/** A map that the sheet has left less room than this keeps the view that it had. */
const LEAST_HEIGHT = 100;
/** In metres. Streets are drawn in no wider view. */
const WIDEST_STREETS = 3000;

/** The map and the controls on it. src/map draws the layers. */
export class TripMap {
  private readonly view: MapView;
  private readonly container = byId("map");
  private readonly credit = html("a", { class: "tile-credit", target: "_blank", rel: "noopener" });
  private readonly drawStreets = newestOnly(() => this.findStreets());
  private readonly drawStops = newestOnly(() => this.findStops());
  private inView?: Sight;
  /** The ends that the view was chosen for, or that were set on it. */
  private framed: (Place | undefined)[] = [];
  private hadPopup = false;

  constructor(
    private readonly planner: OpenPlanner,
    private readonly places: Places,
    private readonly home?: View,
  ) {
    const { container } = this;
    container.role = "region";
    container.ariaLabel = words.map.name;
    container.dir = "ltr";
    const events = {
      clicked: (lat: number, lon: number, name?: string, place?: string) =>
        this.offer(lat, lon, name !== undefined && place ? { name, place, lat, lon } : undefined),
      moved: (end: End, lat: number, lon: number) => this.place(end, point(lat, lon)),
      chose: (index: number) => store.set({ chosen: store.state.result.entries[index]?.key }),
      viewed: (sight: Sight) => {
        this.inView = sight;
        void this.drawStops();
        void this.drawStreets();
      },
    };
    this.view = new MapView(container, events, words.map.markers.from, words.map.markers.to);

    const zoom = (name: string, levels: number) =>
      button(
        { "aria-label": name },
        () => this.view.zoom(levels),
        icon(levels > 0 ? "plus" : "minus"),
      );
    container.after(
      html("div", { class: "zoom" }, zoom(words.map.zoomIn, 1), zoom(words.map.zoomOut, -1)),
      this.credit,
    );
    new ResizeObserver(() => container.clientHeight >= LEAST_HEIGHT && this.view.resize()).observe(
      container,
    );
    // The first tile that arrives takes the streets' place.
    container.addEventListener(
      "load",
      () => this.hasTiles || queueMicrotask(() => this.view.showStreets([])),
      true,
    );
    addEventListener(
      "pointerdown",
      ({ target }) => {
        this.hadPopup = container.querySelector(".offer") !== null;
        if (!container.contains(target as Node)) this.view.closePopup();
      },
      true,
    );
    addEventListener("keydown", ({ key }) => key === "Escape" && this.view.closePopup());

    store.watch(["network"], ({ network }) => {
      if (!network) this.showTiles();
      this.view.showNetwork(
        network ? linesAndZones(network.drawing) : [],
        network?.summary.bounds ?? [],
      );
      void this.drawStops();
      this.framed = [];
    });
    store.watch(["query", "trip"], () => this.view.closePopup());
    store.watch(["result", "chosen", "trip", "isTripFolded", "position"], (state) =>
      this.drawJourneys(state),
    );
    store.watch(["result", "trip", "isTripFolded"], (state) => this.drawEnds(state));
  }

  showPreview(journey?: Journey): void {
    this.view.showPreview(journey && asDrawn(journey));
    this.container.classList.toggle("previewing", journey !== undefined);
  }

  showReach(areas: ReachArea[], needsFrame: boolean): void {
    this.view.showReach(areas);
    if (needsFrame) this.view.frame();
  }

  showLateness(lines: (DrawnLine & { weight: number })[]): void {
    this.view.showLateness(lines);
    this.container.classList.toggle("by-lateness", lines.length > 0);
  }

  showTiles(tiles?: Tiles): void {
    this.view.showTiles(tiles?.url);
    this.credit.textContent = tiles?.credit ?? "";
    if (tiles?.creditUrl) this.credit.href = tiles.creditUrl;
  }

  private get hasTiles(): boolean {
    return this.container.querySelector("img.leaflet-tile-loaded") !== null;
  }

  private drawJourneys(state: State): void {
    const [trip, { result, chosen, position }] = [shownTrip(state), state];
    const journeys = trip ? [trip.journey] : result.entries.map(({ journey }) => journey);
    const index = trip
      ? 0
      : Math.max(
          0,
          result.entries.findIndex(({ key }) => key === chosen),
        );
    this.view.showJourneys(journeys.map(asDrawn), index);
    this.view.clearVehicles();
    for (const { lat, lon, sign } of [
      ...docksOf(state, journeys[index]),
      ...vehiclesOf(journeys[index]),
    ])
      this.view.addVehicle(lat, lon, sign);
    if (position)
      this.view.addVehicle(
        position.lat,
        position.lon,
        html("span", { class: "you", role: "img", "aria-label": words.map.you }),
      );
  }

  private drawEnds(state: State): void {
    const [trip, { query, network }] = [shownTrip(state), state];
    const legs = trip?.journey.legs;
    const reached = { from: legs?.[0]?.from, to: legs?.at(-1)?.to };
    for (const end of ENDS) {
      const at = trip ? reached[end] : query[end];
      this.view.showEnd(end, at?.lat, at?.lon);
    }
    const ends = trip ? [trip.to] : [query.from, query.to, query.via];
    const isFramed =
      ends.length === this.framed.length && ends.every((it, index) => it === this.framed[index]);
    this.framed = network ? ends : [];
    if (isFramed) this.view.follow();
    else if (this.home && !ends.some(Boolean))
      this.view.lookAt(this.home.lat, this.home.lon, this.home.zoom);
    else this.view.frame();
  }

  private async findStops(): Promise<void> {
    const sight = store.state.network && this.inView;
    const stops = sight && (await this.planner.call("stopsIn", sight).catch(() => []));
    this.view.showStops(stops ?? []);
  }

  private async findStreets(): Promise<void> {
    const { inView } = this;
    const isWanted = () => store.state.network?.summary.streetsCredit && !this.hasTiles;
    const streets =
      inView &&
      inView.radius <= WIDEST_STREETS &&
      isWanted() &&
      (await this.planner.call("streets", inView, inView.radius).catch(() => []));
    this.view.showStreets((isWanted() && streets) || []);
  }

  private async place(end: End, place: Place): Promise<void> {
    if (shownTrip(store.state)) return this.drawEnds(store.state);
    const spot = COORDINATES.test(place.place) ? await this.places.named(place) : place;
    const named = await this.places.recognised(end, spot);
    this.framed[ENDS.indexOf(end)] = named;
    ask({ [end]: named }, "step");
  }

  /** Once both ends are set, a stray click must not lose the trip, so it asks. */
  private offer(lat: number, lon: number, stop?: Place): void {
    // This click has closed the last offer, and means no more than that.
    if ((this.hadPopup && !stop) || shownTrip(store.state)) return;
    const place = (end: End) => this.place(end, stop ?? point(lat, lon));
    const missing = ENDS.find((end) => !store.state.query[end]);
    if (missing) return void place(missing);
    const choices = ENDS.map((end) =>
      button({ class: `end-${end}` }, () => place(end), words.map.choose[end]),
    );
    const showBoard = () => {
      this.view.closePopup();
      store.set({ board: { stop } }, "step");
    };
    const board =
      stop && button({ class: "board-button" }, showBoard, icon("clock"), words.board.title);
    this.view.showPopup(
      lat,
      lon,
      html(
        "div",
        { class: "offer", dir: document.dir },
        stop && html("strong", {}, stop.name),
        ...choices,
        board,
      ),
    );
  }
}
