// `surehop-site --gbfs`, against a bike system on this machine.

import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { compile, VILLAGE, writeFeed } from "./feeds.ts";
import { Host } from "./host.ts";
import { installed, shell } from "./installed.ts";

test.describe.configure({ mode: "default" });

const DOCKS = JSON.stringify({
  data: { stations: [{ station_id: "1", name: "Green", lat: 50, lon: 8.5 }] },
});

let home: string;
let system: Host;
test.beforeAll(async () => {
  home = installed();
  fs.mkdirSync(join(home, "bikes"));
  fs.writeFileSync(join(home, "bikes/station_information.json"), DOCKS);
  system = new Host();
  await system.start();
  const feeds = ["station_information", "station_status"].map((name) => ({
    name,
    url: system.url + name,
  }));
  system.files
    .set("second.json", JSON.stringify({ data: { en: { feeds } } }))
    .set("third.json", JSON.stringify({ data: { feeds } }))
    .set("local.json", JSON.stringify({ data: { feeds: [{ ...feeds[0], url: "file:bikes" }] } }))
    .set("station_information", DOCKS);
});
test.afterAll(() => {
  system.stop();
  fs.rmSync(home, { recursive: true });
});

async function build(gbfs: string, flags = "") {
  const [feed, site] = [writeFeed(VILLAGE), test.info().outputPath("site")];
  const script = `node_modules/.bin/surehop-site "$FEED" --gbfs "$GBFS" ${flags} -o "$SITE"`;
  const { ok, said } = await shell(home, script, { FEED: feed, GBFS: gbfs, SITE: site });
  expect(ok, said).toBe(true);
  const [{ live, snapshot }] = JSON.parse(
    fs.readFileSync(join(site, "site.json"), "utf8"),
  ).networks;
  const { bytes } = compile(feed, "--gbfs", join(home, "bikes"));
  return { said, live, hasDocks: fs.readFileSync(join(site, snapshot)).equals(bytes) };
}

test("an address gives docks and their live counts, beside other live data", async () => {
  const status = `${system.url}station_status`;
  expect(await build(`${system.url}second.json`)).toMatchObject({ hasDocks: true, live: [status] });
  const both = { hasDocks: true, live: ["updates.pb", status] };
  expect(await build(`${system.url}third.json`, "--live updates.pb")).toMatchObject(both);
  expect(await build(`${system.url}third.json`)).toMatchObject(both);
});

test("a folder gives docks alone", async () => {
  expect(await build("bikes")).toMatchObject({ hasDocks: true, live: undefined });
});

for (const [name, cause] of [
  ["gone.json", "it answers 404"],
  ["station_information", "lists no feeds"],
  ["local.json", "no address of a station_information"],
] as const) {
  test(`the site goes without a system where ${cause}`, async () => {
    const said = expect.stringContaining(cause);
    expect(await build(system.url + name)).toEqual({ said, hasDocks: false, live: undefined });
  });
}
