export const ENDS = ["from", "to"] as const;
export type End = (typeof ENDS)[number];

/** One end of a trip. Text that was typed has no position until the planner has read it. */
export interface Place {
  name: string;
  /** As a request gives it. */
  place: string;
  lat?: number;
  lon?: number;
}

export function point(lat: number, lon: number): Place {
  // The map repeats to the east and to the west.
  const wrapped = lon - 360 * Math.round(lon / 360);
  const degrees = [lat.toFixed(5), wrapped.toFixed(5)];
  return { name: degrees.join(", "), place: degrees.join(","), lat, lon: wrapped };
}
