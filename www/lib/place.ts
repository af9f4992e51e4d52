export const ENDS = ["from", "to"] as const;
export const COORDINATES = /^(-?[1-8]?\d\.\d+),(-?\d{1,3}\.\d+)$/;
export type End = (typeof ENDS)[number];

/** One end of a trip. Text that was typed has no more than a name until the planner has read it. */
export interface Place {
  name: string;
  /** As a request gives it. */
  place: string;
  /** With the position, it finds a stop again that has been renamed. */
  stopId?: string;
  lat?: number;
  lon?: number;
  /** Absent until the planner has read it. */
  timeZone?: string;
}

export function point(lat: number, lon: number): Place & Position {
  // The map repeats to the east and to the west.
  const wrapped = lon - 360 * Math.round(lon / 360);
  const degrees = [lat.toFixed(5), wrapped.toFixed(5)];
  return { name: degrees.join(", "), place: degrees.join(","), lat, lon: wrapped };
}

export interface Position {
  lat: number;
  lon: number;
}

const METRES_IN_A_DEGREE = 111_195;

/** Metres east and north, near enough within a city. */
function offset(from: Position, to: Position): [number, number] {
  const east = (to.lon - from.lon) * Math.cos((from.lat * Math.PI) / 180);
  return [east * METRES_IN_A_DEGREE, (to.lat - from.lat) * METRES_IN_A_DEGREE];
}

export function metresBetween(from: Position, to: Position): number {
  return Math.hypot(...offset(from, to));
}

/** What was stored may be damaged. */
export function isPlace(value: unknown): value is Place {
  const { name, place, stopId = "", lat = 0, lon = 0 } = Object(value);
  const texts = [name, place, stopId];
  return texts.every((it) => typeof it === "string") && [lat, lon].every(Number.isFinite);
}
