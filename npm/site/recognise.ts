// Tells which network of the published site each new one is. Files get dates in their names and
// agencies come and go, but the stops stay where they are.

import type { Timetable } from "./timetable.ts";

/** Stops count as one if they lie in the same square of so many degrees, which is about 500 m. */
const SQUARE = 0.005;
const HALF = 0.5;
const QUARTER = 0.25;

export interface Candidate {
  /** Its snapshot's name. */
  file: string;
  /** What the site calls it. */
  name: unknown;
  /** Absent if the published snapshot is damaged. */
  timetable?: Timetable;
}

/** Pairs the networks one to one, the likest first. Some may be left over on either side. */
export function recognise<New extends Candidate, Old extends Candidate>(
  fresh: New[],
  published: Old[],
): Map<New, Old> {
  const isAlone = fresh.length === 1 && published.length === 1;
  const pairs = fresh.flatMap((one) =>
    published.map((old) => ({ one, old, likeness: likenessOf(one, old, isAlone) })),
  );
  const found = new Map<New, Old>();
  for (const { one, old, likeness } of pairs.sort((a, b) => b.likeness - a.likeness)) {
    if (likeness > 0 && !found.has(one) && ![...found.values()].includes(old)) found.set(one, old);
  }
  return found;
}

/** 0 for different networks. */
function likenessOf(one: Candidate, old: Candidate, isAlone: boolean): number {
  const undated = ({ file }: Candidate) => file.replace(/[\d-]/g, "");
  const signs = [one.name === old.name, one.file === old.file, undated(one) === undated(old)];
  if (!one.timetable || !old.timetable) return signs.filter(Boolean).length / 10;

  const [own, other] = [one.timetable, old.timetable];
  signs.push(own.summary.agencies.some((it) => other.summary.agencies.includes(it)));
  const count = signs.filter(Boolean).length;
  const shares = [shareIn(own, other), shareIn(other, own)];
  const [ofLarger, ofSmaller] = [Math.min(...shares), Math.max(...shares)];
  // A town's ferry has most of its stops beside those of the buses, and is another network.
  const isSame = ofLarger >= (isAlone ? QUARTER : HALF) || (count > 0 && ofSmaller >= QUARTER);
  return isSame ? ofLarger + count / 4 : 0;
}

/** The share of one timetable's stops that the other has too. */
function shareIn({ stops }: Timetable, other: Timetable): number {
  const squareOf = ({ lat, lon }: { lat: number; lon: number }) =>
    `${Math.round(lat / SQUARE)},${Math.round(lon / SQUARE)}`;
  const squares = new Set(other.stops.map(squareOf));
  const named = new Map(other.stops.map((stop) => [stop.name, stop]));
  const shared = stops.filter((stop) => {
    // A stop may have moved over a square's edge. Far away, its name is only a common one.
    const { lat = Infinity, lon = Infinity } = named.get(stop.name) ?? {};
    return squares.has(squareOf(stop)) || Math.hypot(lat - stop.lat, lon - stop.lon) < 2 * SQUARE;
  });
  return shared.length / Math.max(1, stops.length);
}
