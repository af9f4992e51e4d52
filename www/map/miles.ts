// What bikes, cars and booked rides add to the map.

import type { Drawing, DrawnLine, Journey, Leg, Location } from "../../pkg/surehop.js";
import { placeName } from "../journeys/steps.ts";
import { html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { streetLegsOf, wheelsOf } from "../lib/journey.ts";
import { type End, metresBetween, type Position } from "../lib/place.ts";
import type { State } from "../state/state.ts";

/** They lie on the casing, which is pale by night too. styles/map.css dashes them. */
const COLORS = { bike: "#0a6b5c", sharedBike: "#0a6b5c", car: "#414b5a" };
const ZONE_COLOR = "#7a5cc6";
/** So many docks are shown around each end, as far as a rider would walk to one. */
const DOCKS_AT_AN_END = 5;
const DOCKS_WITHIN = 1000;

/** The map draws a leg that has a colour in that colour, and names its two ends. */
export function asDrawn(journey: Journey): Journey {
  const named = (at: Location, end: End) => (at.stopId ? at : { ...at, name: placeName(at, end) });
  const legs = journey.legs.map((leg) => {
    const [wheels, from, to] = [wheelsOf(leg), named(leg.from, "from"), named(leg.to, "to")];
    return { ...leg, from, to, ...(wheels && { color: COLORS[wheels] }) } as Leg;
  });
  return { ...journey, legs };
}

export function linesAndZones(drawing: Omit<Drawing, "stops">): DrawnLine[] {
  const outlines = (drawing.zones ?? []).map(
    ({ name, paths }): DrawnLine => ({ id: "", name, mode: "tram", color: ZONE_COLOR, paths }),
  );
  return [...outlines, ...drawing.lines];
}

/** With shared bikes: signs for the docks near the ends, and for those to fall back on. */
export function docksOf({ network, query }: State, journey?: Journey) {
  const nearest = (at: Position) =>
    (network?.drawing.docks ?? [])
      .map((dock) => ({ dock, metres: metresBetween(at, dock) }))
      .filter(({ metres }) => metres <= DOCKS_WITHIN)
      .sort((a, b) => a.metres - b.metres)
      .slice(0, DOCKS_AT_AN_END)
      .map(({ dock }) => dock);
  const ends = [
    query.access === "sharedBike" && query.from,
    query.egress === "sharedBike" && query.to,
  ];
  const around = ends.flatMap((end) =>
    end && end.lat !== undefined ? nearest(end as Position) : [],
  );
  const legs = journey ? streetLegsOf(journey).filter((it) => it.mode === "sharedBike") : [];
  const spare = legs.flatMap((it) =>
    [it.ifEmpty, it.ifFull].flatMap((risk) => risk?.nextDock ?? []),
  );
  // The journey's own docks have their dots and names.
  const taken = legs.flatMap(({ from, to }) => [from, to]);
  const signs: (Position & { sign: HTMLElement })[] = [];
  for (const dock of [...spare, ...around]) {
    if ([...taken, ...signs].some((it) => metresBetween(it, dock) < 5)) continue;
    const sign = html("span", { class: "dock", title: dock.name }, icon("bike"));
    signs.push({ lat: dock.lat, lon: dock.lon, sign });
  }
  return signs;
}
