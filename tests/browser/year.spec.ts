// A site that learns, night after night, with the real commands on a simulated clock.

import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import { strToU8, zipSync } from "fflate";
import { integer, nested, text } from "../../www/live/protobuf.ts";
import { calls, surehop, VILLAGE } from "./feeds.ts";
import { clockAt } from "./installed.ts";
import { Agency, message } from "./realtime.ts";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
/** A Monday. The village keeps UTC, so that a day's times need no zone. */
const FIRST = Date.parse("2027-01-04T00:00Z");
const STARTS = [420, 450, 480, 510, 540, 570];
/** The minutes from a run's start to each of its stops. */
const STOPS = Object.entries({ A: 0, B: 10, C: 20 });
/** The mishaps come round every so many nights, so that they fall on ever other weekdays. */
const ROUND = 45;
/** One round has every kind of mishap. A year is 365. */
const NIGHTS = Number(process.env.SUREHOP_NIGHTS ?? ROUND);

const dateOf = (night: number) => new Date(FIRST + night * DAY).toISOString().slice(0, 10);
const weekOf = (night: number) => Math.floor(night / 7);
/** Each week's timetable gives every id to the next trip. */
const idOf = (run: number, night: number) => `${(run + weekOf(night)) % STARTS.length}`;
/** At the last stop, in minutes. It changes with each quarter of the year. */
const delayOn = (night: number) => [4, 9, 2, 7][Math.floor(night / 91) % 4] as number;

function mishapOf(night: number) {
  const spans = { noRecorder: [9, 14], killed: [20, 23], fullDisk: [29, 30], noFeed: [36, 37] };
  const within = ([from = 0, to = 0]: number[]) => from <= night % ROUND && night % ROUND <= to;
  return Object.entries(spans).find(([, span]) => within(span))?.[0];
}

/** It begins on the Monday on which it comes out. */
function timetable(night: number): Buffer {
  const clock = (minutes: number) => new Date(minutes * MINUTE).toISOString().slice(11, 16);
  const days = [0, 27].map((it) => dateOf(7 * weekOf(night) + it).replaceAll("-", ""));
  const ids = STARTS.map((_, run) => idOf(run, night));
  const times = STARTS.map((start) => STOPS.map(([stop, at]) => `${stop} ${clock(start + at)}`));
  const files = {
    ...VILLAGE,
    "agency.txt": VILLAGE["agency.txt"].replace("Europe/Berlin", "UTC"),
    "calendar.txt": VILLAGE["calendar.txt"].replace("20240301,20240331", days.join()),
    "trips.txt": ["route_id,service_id,trip_id", ...ids.map((id) => `1,daily,${id}`)].join("\n"),
    "stop_times.txt": [
      "trip_id,stop_sequence,stop_id,arrival_time,departure_time",
      ...ids.flatMap((id, run) => calls(id, `${times[run]?.join(", ")}`)),
    ].join("\n"),
  };
  const entries = Object.entries(files).map(([name, it]) => [name, strToU8(it)]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

/** Half of a day's runs, once they are over. Nothing but its id names a trip. */
function recording(night: number, half: number): Buffer {
  const updates = STARTS.map((start, run) => {
    const made = STOPS.map(([, at], call) => {
      const time = FIRST + night * DAY + (start + at + (delayOn(night) * call) / 2) * MINUTE;
      return nested(2, integer(1, call + 1), nested(2, integer(2, time / 1000)));
    });
    return nested(3, nested(1, text(1, idOf(run, night))), ...made);
  });
  return message(
    updates.slice(3 * half, 3 * half + 3),
    FIRST + night * DAY + (9 + 2 * half) * HOUR,
  );
}

/** For Node's `--import`: the process dies as it is about to put so many files in place. */
function dyingAt(file: number): string {
  const script = `import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
    const { renameSync } = fs; let count = 0;
    fs.renameSync = (...paths) => ++count < ${file} ? renameSync(...paths) : process.kill(process.pid, "SIGKILL");
    syncBuiltinESMExports();`;
  return `data:text/javascript,${encodeURIComponent(script)}`;
}

function run(script: string, args: string[], time: number, night: number) {
  const mishap = mishapOf(night);
  const dies = mishap === "killed" && script === "site";
  const imports = [clockAt(time), ...(dies ? [dyingAt([1, 2, 6, 25][night % 4] as number)] : [])];
  const flags = [
    "--liftoff-only",
    "--wasm-lazy-validation",
    ...imports.map((it) => `--import=${it}`),
  ];
  const command = ["node", ...flags, resolve(`pkg/surehop-${script}.js`), ...args];
  // With this limit no byte can be written.
  const shell = `${mishap === "fullDisk" ? "ulimit -f 0; " : ""}exec "$@"`;
  const options = { cwd: test.info().outputPath(), env: { ...process.env, NO_PROXY: "127.0.0.1" } };
  return new Promise<{ status: unknown; said: string }>((done) => {
    execFile("sh", ["-c", shell, "sh", ...command], options, (error, _, said) =>
      done({ status: error?.code ?? error?.signal ?? 0, said }),
    );
  });
}

test(`a site keeps learning through ${NIGHTS} nights of renumbered timetables and mishaps`, async () => {
  test.setTimeout(NIGHTS * 5000);
  const [feed, live] = [new Agency(), new Agency()];
  await Promise.all([feed.start(), live.start()]);
  const [site, recorded] = ["site", "recorded"].map((it) => test.info().outputPath(it)) as [
    string,
    string,
  ];
  fs.mkdirSync(recorded, { recursive: true });
  const read = (name: string) => fs.readFileSync(join(site, name));
  let [lastRecorded, recordedDays, checks] = [0, 0, 0];

  for (let night = 0; night < NIGHTS; night++) {
    const [mishap, context] = [mishapOf(night), `night ${night}, ${dateOf(night)}`];
    feed.answer = (it) =>
      mishap === "noFeed" ? it.writeHead(404).end() : it.end(timetable(night));
    const flags = "--observed recorded --weeks 4 --prune -o site".split(" ");
    const { status, said } = await run(
      "site",
      [feed.url, ...flags],
      FIRST + night * DAY + 3 * HOUR,
      night,
    );
    const isStalled = night - lastRecorded > 2;
    const expected =
      { killed: "SIGKILL", fullDisk: 1, noFeed: 1 }[`${mishap}`] ?? (isStalled ? 3 : 0);
    expect(status, `${context}: ${said}`).toBe(expected);

    const [network] = JSON.parse(`${read("site.json")}`).networks;
    for (const [name, hash] of Object.entries(JSON.parse(`${read("build.json")}`).files))
      expect(createHash("sha256").update(read(name)).digest("hex"), context).toBe(hash);
    if (status === 0 || status === 3)
      expect(network.learningStalled ?? false, context).toBe(isStalled);
    if (status === 3) expect(said).toContain(`the newest recording is of ${dateOf(lastRecorded)}`);

    const trip = ["--from", "stop:A", "--to", "stop:C", "--at", `${dateOf(night)}T07:55`, "--json"];
    const [{ arrival, legs }] = JSON.parse(
      surehop("plan", join(site, network.snapshot), ...trip),
    ).journeys;
    const late = (Date.parse(arrival) - FIRST - night * DAY) / MINUTE - 500;
    expect([legs[0].basis, late < 11], context).toEqual([night > 0 ? "observed" : "assumed", true]);
    // By then a change of season has reached all four weeks.
    if (night % 91 > 35) {
      expect(Math.abs(late - delayOn(night)), context).toBeLessThan(0.75);
      checks++;
    }

    if (mishap === "noRecorder") continue;
    const messages = [recording(night, 0), recording(night, 1)];
    live.answer = (it) => it.end(messages.shift());
    // Unfolded, a year's messages would not fit.
    const args = [live.url, ..."-o recorded --every 0.01 --count 2 --max-size 1.5".split(" ")];
    const outcome = await run("record", args, FIRST + night * DAY + 9 * HOUR, night);
    expect(outcome.status, `${context}: ${outcome.said}`).toBe(mishap === "fullDisk" ? 1 : 0);
    if (outcome.status === 0) [lastRecorded, recordedDays] = [night, recordedDays + 1];
  }
  for (const server of [feed, live]) server.stop();

  const days = fs.readdirSync(recorded).filter((it) => /^[\d-]+(\.surehop-day)?$/.test(it));
  expect(new Set(days.map((it) => it.slice(0, 10))).size).toBe(recordedDays);
  expect(checks).toBeGreaterThan(NIGHTS / 8);
});
