// What the generated town lacks: fares, streets, a line that is plainly late, and live data.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { float, integer, nested, text } from "../../../www/live/protobuf.ts";
import { extract, type Node, type Way } from "./osm.ts";

function edit(path: string, change: (text: string) => string): void {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

/** Fares v1, with a zone on each side of 27° W. */
export function addFares(feed: string): void {
  const zone = (row: string) => (Number(row.split(",")[3]) < -27 ? "west" : "east");
  edit(join(feed, "stops.txt"), (stops) =>
    stops.replace(/^.+$/gm, (row, at) => `${row},${at === 0 ? "zone_id" : zone(row)}`),
  );
  const write = (name: string, ...rows: string[]) =>
    writeFileSync(join(feed, name), rows.join("\n"));
  write(
    "fare_attributes.txt",
    "fare_id,price,currency_type,transfers,transfer_duration",
    "local,1.50,EUR,1,3600",
    "across,2.40,EUR,,3600",
    "night,0.80,EUR,0,",
  );
  write(
    "fare_rules.txt",
    "fare_id,route_id,origin_id,destination_id,contains_id",
    "local,,west,west,",
    "local,,east,east,",
    "across,,,,west",
    "across,,,,east",
    "night,0.N1,,,",
  );
}

/** No delay model could assume this, so it shows that a snapshot's history is read. */
export function delayTheExpress(history: string, minutes: number): void {
  const later = (time: string) => new Date(Date.parse(time) + minutes * 60_000).toISOString();
  for (const name of readdirSync(history)) {
    edit(join(history, name), (visits) =>
      visits.replace(/^.*,0\.X1-.*$/gm, (row) => row.replace(/[\dT:-]+Z/g, later)),
    );
  }
}

/** An OpenStreetMap extract: a grid of streets 0.002° apart, and a hospital. */
export function streets(): Buffer {
  const [rows, columns] = [24, 32];
  const upTo = (count: number) => [...Array(count).keys()];
  const idOf = (row: number, column: number) => 1 + row * columns + column;
  const node = (row: number, column: number): Node => [
    idOf(row, column),
    43.98 + row * 0.002,
    -27.03 + column * 0.002,
    row === 12 && column === 5 ? { amenity: "hospital", name: "Lark Infirmary" } : undefined,
  ];
  const way = (id: number, name: string, nodes: number[]): Way => [
    id,
    nodes,
    { highway: "residential", name },
  ];
  const nodes = upTo(rows).flatMap((row) => upTo(columns).map((column) => node(row, column)));
  const along = (row: number) => upTo(columns).map((column) => idOf(row, column));
  const across = (column: number) => upTo(rows).map((row) => idOf(row, column));
  return extract(nodes, [
    ...upTo(rows).map((row) => way(1 + row, `Row ${row}`, along(row))),
    ...upTo(columns).map((column) => way(100 + column, `Avenue ${column}`, across(column))),
  ]);
}

/** At 08:50, the first ferry is two minutes late, and its line has an alert. */
export function liveMessage(): Buffer {
  const now = Date.parse("2026-03-04T08:50-01:00") / 1000;
  const trip = nested(1, text(1, "out"));
  const phrase = (tag: number, words: string) => nested(tag, nested(1, text(1, words)));
  const entities = [
    nested(3, trip, nested(2, integer(1, 1), nested(3, integer(1, 120)))),
    nested(4, trip, nested(2, float(1, 43.98), float(2, -27.004), float(3, 180))),
    nested(5, nested(5, text(2, "F1")), phrase(10, "Rough sea"), phrase(11, "Stay seated")),
  ];
  const body = entities.map((entity, index) => nested(2, text(1, `${index}`), entity));
  return Buffer.from([nested(1, text(1, "2.0"), integer(3, now)), ...body].flat());
}
