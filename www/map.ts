// Leaflet makes itself the global `L`, which is where the map's wasm module looks for it.
import "leaflet";
import type { Drawing, Journey, ReachArea } from "../pkg/surehop.js";
import init, { MapView } from "../pkg/surehop_map.js";
import { button, byId, html } from "./dom.ts";
import { fetchWasm } from "./files.ts";
import { icon } from "./icons.ts";
import { vehiclesOf } from "./live/marks.ts";
import { ENDS, type End, type Place, point } from "./place.ts";
import type { Tiles } from "./settings.ts";
import { words } from "./words.ts";

/** A map that the sheet has left less room than this keeps the view that it had. */
const LEAST_HEIGHT = 100;

interface MapListener {
  /** The end that a click should set without asking, if there is one. */
  missingEnd(): End | undefined;
  placed(end: End, place: Place): void;
  chose(journey: number): void;
  askedForBoard(stop: Place): void;
}

export async function loadMap(): Promise<void> {
  await init({ module_or_path: fetchWasm("surehop_map_bg.wasm") });
}

/** The map and the controls on it. src/map draws the layers. Call `loadMap` first. */
export class TripMap {
  private readonly view: MapView;
  private readonly credit = html("a", { class: "tile-credit", target: "_blank", rel: "noopener" });

  constructor(private readonly listener: MapListener) {
    const container = byId("map");
    container.role = "region";
    container.ariaLabel = words.map.name;
    const events = {
      clicked: (lat: number, lon: number, name?: string, place?: string) =>
        this.offer(lat, lon, name !== undefined && place ? { name, place, lat, lon } : undefined),
      moved: (end: End, lat: number, lon: number) => listener.placed(end, point(lat, lon)),
      chose: listener.chose,
    };
    this.view = new MapView(container, events, words.map.markers.from, words.map.markers.to);

    const zoomIn = button(
      { "aria-label": words.map.zoomIn },
      () => this.view.zoom(1),
      icon("plus"),
    );
    const zoomOut = button(
      { "aria-label": words.map.zoomOut },
      () => this.view.zoom(-1),
      icon("minus"),
    );
    container.after(html("div", { class: "zoom" }, zoomIn, zoomOut), this.credit);
    const resized = () => container.clientHeight >= LEAST_HEIGHT && this.view.resize();
    new ResizeObserver(resized).observe(container);
  }

  showNetwork(drawing: Drawing): void {
    this.view.showNetwork(drawing);
  }

  showJourneys(journeys: Journey[], chosen: number): void {
    this.view.showJourneys(journeys, chosen);
    this.view.clearVehicles();
    for (const { lat, lon, sign } of vehiclesOf(journeys[chosen]))
      this.view.addVehicle(lat, lon, sign);
  }

  showPreview(journey?: Journey): void {
    this.view.showPreview(journey);
    byId("map").classList.toggle("previewing", journey !== undefined);
  }

  showReach(areas: ReachArea[], needsFrame = false): void {
    this.view.showReach(areas);
    if (needsFrame) this.frame();
  }

  showEnd(end: End, position?: { lat?: number; lon?: number }): void {
    this.view.showEnd(end, position?.lat, position?.lon);
  }

  frame(): void {
    this.view.frame();
  }

  /** Frames the journeys again if they have left a view that the rider has not touched. */
  follow(): void {
    this.view.follow();
  }

  clear(): void {
    this.view.closePopup();
    this.showTiles();
    this.showNetwork({ lines: [], stops: [] });
    this.showJourneys([], 0);
    this.showReach([]);
    for (const end of ENDS) this.showEnd(end);
  }

  showTiles(tiles?: Tiles): void {
    this.view.showTiles(tiles?.url);
    this.credit.textContent = tiles?.credit ?? "";
    if (tiles?.creditUrl) this.credit.href = tiles.creditUrl;
  }

  /** Once both ends are set, a stray click must not lose the trip, so it asks. */
  private offer(lat: number, lon: number, stop?: Place): void {
    const place = (end: End) => {
      this.view.closePopup();
      this.listener.placed(end, stop ?? point(lat, lon));
    };
    const missing = this.listener.missingEnd();
    if (missing) {
      place(missing);
      return;
    }
    const choices = ENDS.map((end) =>
      button({ class: `end-${end}` }, () => place(end), words.map.choose[end]),
    );
    const showBoard = () => {
      this.view.closePopup();
      if (stop) this.listener.askedForBoard(stop);
    };
    const board =
      stop && button({ class: "board-button" }, showBoard, icon("clock"), words.board.title);
    const name = stop && html("strong", {}, stop.name);
    this.view.showPopup(lat, lon, html("div", { class: "offer" }, name, ...choices, board));
  }
}
