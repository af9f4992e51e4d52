// `node minotor-parse.js FEED DAY FOLDER`: has minotor parse one day of a feed, with walks added.

import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { strToU8, unzipSync, zipSync } from "fflate";
import { GtfsParser } from "minotor/parser";

const LONGEST_WALK = 400;
/** Surehop's pace, along a straight line. */
const WALK_SPEED = 1.25 / 1.3;
const METRES_A_DEGREE = 111_195;
/** Its own table drops the lines of extended types, such as trolleybuses. No query asks the mode. */
const PROFILE = { routeTypeParser: () => "BUS" };

function readFeed(path) {
  if (statSync(path).isFile()) return unzipSync(readFileSync(path));
  const files = readdirSync(path).map((name) => [name, readFileSync(join(path, name))]);
  return Object.fromEntries(files);
}

/** minotor walks only where transfers.txt says so. */
function transfers(stopsFile) {
  const stops = parse(Buffer.from(stopsFile), { columns: true, bom: true })
    .filter((stop) => !Number(stop.location_type))
    .map((stop) => ({ id: stop.stop_id, lat: Number(stop.stop_lat), lon: Number(stop.stop_lon) }));
  const rows = ["from_stop_id,to_stop_id,transfer_type,min_transfer_time"];
  for (const from of stops) {
    const squeeze = Math.cos((from.lat * Math.PI) / 180);
    for (const to of stops) {
      const [north, east] = [to.lat - from.lat, (to.lon - from.lon) * squeeze];
      const metres = Math.sqrt(north * north + east * east) * METRES_A_DEGREE;
      if (to === from || metres > LONGEST_WALK) continue;
      rows.push(`${from.id},${to.id},2,${Math.round(metres / WALK_SPEED)}`);
    }
  }
  return strToU8(rows.join("\n"));
}

function writeWithWalks(feed, zip) {
  const { "shapes.txt": _, ...files } = readFeed(feed);
  files["transfers.txt"] = transfers(files["stops.txt"]);
  writeFileSync(zip, zipSync(files, { level: 0 }));
}

const [feed, day, folder] = process.argv.slice(2);
const zip = join(folder, "feed.zip");
mkdirSync(folder, { recursive: true });
writeWithWalks(feed, zip);
// It would remark on each walk that takes no time, and on each blank pickup_type.
console.info = () => {};
console.warn = () => {};
const { timetable, stopsIndex } = await new GtfsParser(zip, PROFILE).parse(
  new Date(`${day}T00:00`),
);
rmSync(zip);
writeFileSync(join(folder, "stops"), stopsIndex.serialize());
writeFileSync(join(folder, "timetable"), timetable.serialize());
