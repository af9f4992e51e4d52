// Keeps a network's stops off the main thread, and gives it the few that it has room for.

import type { DrawnStop } from "../../pkg/surehop.js";
import type { Sight } from "../../pkg/surehop_map.js";
import { metresBetween, type Position } from "../lib/place.ts";

/** One stop is drawn in each square of this many pixels. */
const CELL = 22;
const MOST_DRAWN = 700;
/** The world's width at zoom 0, in pixels. */
const WORLD = 256;

export class Stops {
  /** The busiest first. */
  private readonly all: DrawnStop[];

  constructor(stops: DrawnStop[]) {
    this.all = stops.sort((a, b) => b.lines - a.lines);
  }

  /** The squares are fixed to the world, so that a pan keeps the stops that it had. */
  inSight({ south, west, north, east, zoom }: Sight): DrawnStop[] {
    const [cells, drawn] = [(WORLD * 2 ** zoom) / CELL, new Map<number, DrawnStop>()];
    for (const stop of this.all) {
      const { lat, lon } = stop;
      if (lat < south || lat > north || lon < west || lon > east) continue;
      const row = Math.floor((cells * Math.atanh(Math.sin((lat * Math.PI) / 180))) / (2 * Math.PI));
      const cell = row * Math.ceil(cells + 2) + Math.floor((cells * lon) / 360);
      if (!drawn.has(cell) && drawn.set(cell, stop).size === MOST_DRAWN) break;
    }
    return [...drawn.values()];
  }

  /** The nearest first. */
  around(here: Position, metres: number): DrawnStop[] {
    const away = (stop: Position) => metresBetween(here, stop);
    return this.all.filter((stop) => away(stop) <= metres).sort((a, b) => away(a) - away(b));
  }
}
