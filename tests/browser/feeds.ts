import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "@playwright/test";

export const MARKUP = "<img src=x onerror=alert(1)>";

/**
 * From Ärztehaus to Вокзал, lines 1 and 2 are quickest but leave two minutes to change at Market,
 * and line 3 goes direct.
 */
export const VILLAGE = {
  "agency.txt": `agency_name,agency_url,agency_timezone
    Village Buses,https://example.org,Europe/Berlin`,
  "calendar.txt": `service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
    daily,1,1,1,1,1,1,1,20240301,20240331`,
  "stops.txt": `stop_id,stop_name,stop_lat,stop_lon
    A,Ärztehaus,50.00,8.50
    B,Market,50.02,8.53
    C,Вокзал,50.04,8.50
    D,Market Garden,50.02,8.44
    X,${MARKUP},50.00,8.58`,
  "routes.txt": `route_id,route_short_name,route_type,route_color
    1,1,3,CC0000
    2,2,3,0000CC
    3,3,3,007700
    x,${MARKUP},3,`,
  "trips.txt": `route_id,service_id,trip_id,trip_headsign
    1,daily,in,Market
    2,daily,on,Вокзал
    2,daily,next,Вокзал
    3,daily,direct,Вокзал
    3,daily,back,Ärztehaus
    3,daily,night,Вокзал
    x,daily,odd,${MARKUP}`,
  "stop_times.txt": [
    "trip_id,stop_sequence,stop_id,arrival_time,departure_time",
    ...calls("in", "A 08:00, B 08:10"),
    ...calls("on", "B 08:12, C 08:20"),
    ...calls("next", "B 08:42, C 08:50"),
    ...calls("direct", "A 08:02, D 08:20, C 08:40"),
    ...calls("back", "C 09:00, D 09:20, A 09:40"),
    ...calls("night", "A 23:50, D 24:10, C 24:30"),
    ...calls("odd", "A 08:05, X 08:25"),
  ].join("\n"),
};

export function calls(trip: string, timetable: string): string[] {
  return timetable.split(", ").map((call, index) => {
    const [stop, time] = call.split(" ");
    return `${trip},${index + 1},${stop},${time}:00,${time}:00`;
  });
}

/** Runs the command line, and returns what it prints. */
export function surehop(...args: string[]): string {
  const program = process.env.SUREHOP_BIN ?? "target/debug/surehop";
  return execFileSync(program, args, { encoding: "utf8", stdio: "pipe" });
}

/** Writes a feed into the test's own folder. */
export function writeFeed(files: Record<string, string>): string {
  const folder = test.info().outputPath("feed");
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), text.replace(/^ +/gm, ""));
  }
  return folder;
}

export function compile(feed: string, ...flags: string[]): { path: string; bytes: Buffer } {
  const path = test.info().outputPath("compiled.surehop");
  surehop("compile", feed, "-o", path, ...flags);
  return { path, bytes: readFileSync(path) };
}

export function village(otherFiles: Record<string, string> = {}): Buffer {
  return compile(writeFeed({ ...VILLAGE, ...otherFiles })).bytes;
}
