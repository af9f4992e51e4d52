// `surehop-site`, run again and again on one folder, on a clock that the test sets.

import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { strToU8, zipSync } from "fflate";
import { surehop, VILLAGE, village } from "./feeds.ts";
import { clockAt } from "./installed.ts";
import { Agency } from "./realtime.ts";

const inSite = (name = "") => join(test.info().outputPath("site"), name);
const read = (name: string) => fs.readFileSync(inSite(name));
const settings = () => JSON.parse(`${read("site.json")}`);
const snapshots = () => fs.readdirSync(inSite()).filter((name) => name.endsWith(".surehop"));

/** What it said, with "failed: " before that if it did. */
function run(args: string[], now = "2024-03-06T02:23Z"): Promise<string> {
  // Optimising the wasm modules would take longer than these feeds do.
  const all = [
    "--liftoff-only",
    "--import",
    clockAt(now),
    "pkg/surehop-site.js",
    ...args,
    "-o",
    inSite(),
  ];
  const env = { ...process.env, TZ: "UTC", NO_PROXY: "127.0.0.1", no_proxy: "127.0.0.1" };
  return new Promise((resolve) => {
    execFile("node", all, { env }, (error, out, said) =>
      resolve((error ? "failed: " : "") + out + said),
    );
  });
}

async function build(args: string[], now?: string): Promise<string> {
  const said = await run(args, now);
  expect(said).not.toContain("failed: ");
  return said;
}

function file(name: string, content: Buffer | string): string {
  const path = test.info().outputPath(name);
  fs.writeFileSync(path, content);
  return path;
}

/** The village in New York's zone, with its lines shared among these agencies. */
function tables({ agencies = ["Village Buses"], days = "0301,0331", lat = "50" } = {}) {
  const rows = agencies.map((name, id) => `${id},"${name}",https://example.org,America/New_York`);
  const lines = [..."123x"].map((id, index) => `${id},${id},3,${index % agencies.length}`);
  return {
    "agency.txt": ["agency_id,agency_name,agency_url,agency_timezone", ...rows].join("\n"),
    "routes.txt": ["route_id,route_short_name,route_type,agency_id", ...lines].join("\n"),
    "stops.txt": VILLAGE["stops.txt"].replaceAll(",50.", `,${lat}.`),
    "calendar.txt": VILLAGE["calendar.txt"].replace(
      "20240301,20240331",
      days.replace(/\d+/g, "2024$&"),
    ),
  };
}

function zipped(own: object): Buffer {
  const files = Object.entries({ ...VILLAGE, ...own });
  return Buffer.from(
    zipSync(Object.fromEntries(files.map(([name, text]) => [name, strToU8(text)]))),
  );
}

const FLAGS = ["--name", "Ours", "--live", "live.pb"];
const OURS = { name: "Ours", live: ["live.pb"] };

test("a network is known by its stops when its file and its agencies change", async () => {
  const feed = (name: string, own: Parameters<typeof tables>[0]) =>
    file(name, village(tables(own)));
  await build([feed("gtfs-0301", { agencies: ["Hill, Dale and Co", "Trams"] }), ...FLAGS]);
  const ended = feed("gtfs-0302", { agencies: ["Trams", "Ferries"], days: "0201,0228" });
  expect(await run([ended])).toMatch(/^failed.*it ended on 2024-02-28/s);
  await build([feed("spring", { agencies: ["Metro", "Ferries"] })]);
  expect(settings().networks).toMatchObject([{ ...OURS, id: "Ours", snapshot: "spring.surehop" }]);

  // The same company, with the same file name and the same names of stops, in another city.
  const other = feed("spring", { agencies: ["Metro", "Ferries"], lat: "40" });
  await build([other, feed("summer", {})]);
  expect(settings().networks).toMatchObject([
    { name: "spring" },
    { ...OURS, snapshot: "summer.surehop" },
  ]);
  expect(settings().networks[0].live).toBeUndefined();
});

test("merged feeds keep their settings in any order, and another city gets none", async () => {
  const [north, south] = ["51", "50"].map((lat) =>
    file(`${lat}.zip`, zipped(tables({ agencies: [`Buses ${lat}`], lat }))),
  ) as [string, string];
  await build([south, ...FLAGS]);
  await build([north, south, "--merge"]);
  expect(settings().networks).toMatchObject([{ ...OURS, snapshot: "51.surehop" }]);
  const said = await build([file("51.zip", zipped(tables({ lat: "40" })))]);
  expect(said).toContain("warning: Ours and its settings leave the site");
  expect(Object.keys(settings().networks[0])).not.toContain("live");
});

test("the timetable in force goes on learning beside the next", async () => {
  const [old, next] = ["0301,0331", "0320,0430"].map((days) => zipped(tables({ days })));
  await build([file("gtfs.zip", old as Buffer)]);
  const history = file("visits.csv", "date,trip_id,stop_id,actual_time\n2024-03-05,in,B,08:15");
  await build([file("gtfs.zip", next as Buffer), "--observed", history]);
  const [{ snapshot }] = settings().networks;
  const summary = JSON.parse(surehop("inspect", inSite(snapshot), "--json"));
  expect(summary).toMatchObject({ firstDate: "2024-03-01", lastLearnedDate: "2024-03-05" });
});

test("a second build of one folder is refused while the first runs", async () => {
  const [agency, now] = [new Agency(), new Date().toISOString()];
  await agency.start();
  const asked = new Promise<ServerResponse>((resolve) => {
    agency.answer = resolve;
  });
  const first = build([agency.url], now);
  const response = await asked;
  expect(await run([agency.url], now)).toMatch(/^failed.*another build of .* is running/s);
  response.end(village());
  await first;
  agency.stop();
});

test("a timetable stays beside the next until its last night is over", async () => {
  const [old, next, mended] = ["0301,0331", "0307,0430", "0307,0531"].map((days) =>
    village(tables({ days })),
  ) as [Buffer, Buffer, Buffer];
  const published = () => {
    const [{ snapshot, otherSnapshots = [], name }] = settings().networks;
    const files: string[] = [snapshot, ...otherSnapshots];
    expect([name, snapshots()]).toEqual(["Ours", [...files].sort()]);
    return files.map((it) => [old, next, mended].findIndex((bytes) => bytes.equals(read(it))));
  };
  await build([file("gtfs", old), ...FLAGS]);
  const before = ["site.json", ".surehop-site.json"].map(read);
  // In New York it is still the evening of 6 March.
  expect(await build([file("gtfs", next)], "2024-03-07T02:23Z")).toContain("begins on 2024-03-07");
  expect(published()).toEqual([0, 1]);

  // As if that build had been killed before it wrote the settings.
  const record = JSON.parse(`${read(".surehop-site.json")}`);
  const { files, proposed } = JSON.parse(`${before[1]}`);
  const cutOff = {
    ...record,
    files: { ...record.files, "site.json": files["site.json"] },
    proposed,
  };
  fs.writeFileSync(inSite(".surehop-site.json"), JSON.stringify(cutOff));
  fs.writeFileSync(inSite("site.json"), `${before[0]}`);
  await build([file("gtfs", next)], "2024-03-07T02:30Z");
  expect(published()).toEqual([0, 1]);

  await build([file("gtfs", mended)], "2024-03-07T01:00-05:00");
  expect(published()).toEqual([2, 0]);
  await build([file("gtfs", mended)], "2024-03-08T02:23Z");
  expect(published()).toEqual([2]);
});

test("a rebuild keeps the logo, clears abandoned parts, and refuses what would stop the page", async () => {
  const city = file("city", village());
  await build([city, "--logo", file("our logo é.svg", "<svg/>")]);
  const [abandoned, busy] = [1, 2].map(() => `.${randomUUID()}.part`) as [string, string];
  for (const name of [abandoned, busy, "own.part"]) {
    fs.writeFileSync(inSite(name), "");
    const written = new Date(name === busy ? "2024-03-06T02:22Z" : "2024-03-05T02:23Z");
    fs.utimesSync(inSite(name), written, written);
  }
  await build([city]);
  expect(`${read(decodeURIComponent(settings().logo))}`).toBe("<svg/>");
  expect(fs.readdirSync(inSite()).filter((it) => it.endsWith(".part"))).toEqual([busy, "own.part"]);

  const edited = JSON.stringify({ ...settings(), sliders: { walking: 9 } });
  fs.writeFileSync(inSite("site.json"), edited);
  expect(await run([file("april", village())])).toMatch(
    /^failed.*sliders.walking is missing or wrong/s,
  );
  expect([`${read("site.json")}`, snapshots()]).toEqual([edited, ["city.surehop"]]);
});

test("a header goes to the feed that it follows, and nowhere else", async () => {
  const [agency, other, heard] = [new Agency(), new Agency(), [] as string[]];
  await Promise.all([agency.start(), other.start()]);
  const feed = zipped({});
  agency.answer = other.answer = (response) => {
    const { url, headers } = response.req;
    heard.push(`${url} ${headers["x-key"]} ${headers["x-app"]}`);
    if (url === "/live.pb")
      response.writeHead(302, { location: new URL("/moved", other.url).href });
    response.end(feed);
  };
  const [second, bikes] = ["/second", "/bikes"].map((path) => new URL(path, other.url).href);
  const headers = ["--header", "X-Key: secret", "--header", "X-App:secret2"];
  const said = await build([agency.url, "--gbfs", `${bikes}`, ...headers, `${second}`, "--merge"]);
  agency.stop();
  other.stop();
  const others = ["/moved", "/second", "/bikes"].map((path) => `${path} undefined undefined`);
  expect(heard).toEqual(["/live.pb secret secret2", ...others]);
  expect(said + read("site.json") + read(".surehop-site.json")).not.toContain("secret");

  for (const [args, cause] of [
    [[agency.url, "--header", "secret"], "a name, a colon and a value"],
    [[agency.url, "--header", "X-Key:", "secret"], "write it in quotes"],
    [["gtfs.zip", "--header", "X-Key: secret"], "must follow the address"],
  ] as const) {
    const refusal = await run([...args]);
    expect([refusal.includes(cause), refusal.includes("secret")]).toEqual([true, false]);
  }
});

test("--check waits for the new files, and names one that stays old", async () => {
  const host = new Agency();
  await host.start();
  const check = (wait: string) => run(["--check", new URL("/city", host.url).href, "--wait", wait]);
  expect(await check("0")).toMatch(/^failed.*there is no site in/);
  const old = village(tables());
  await build([file("gtfs", village())]);
  let oldAnswers = 2;
  host.answer = (response) => {
    const name = `${response.req.url}`.replace("/city/", "");
    if (name !== "gtfs.surehop") response.end(read(name));
    else response.end(oldAnswers-- > 0 ? old : gunzipSync(read(name)));
  };
  expect(await check("0")).toMatch(/^failed.*does not serve the site.*gtfs.surehop differs/);
  expect(await check("9")).toMatch(/^gtfs.surehop differs; trying again in 1 s\n.*\/city\/ serves/);
  host.stop();
});
