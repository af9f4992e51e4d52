// `surehop-site`, as it comes out of `npm pack`, in a folder outside the checkout.

import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import { compile, VILLAGE, village, writeFeed } from "./feeds.ts";
import { Host } from "./host.ts";
import { installed } from "./installed.ts";

test.describe.configure({ mode: "default" });

let home: string;
const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd: home, encoding: "utf8", stdio: "pipe" });

test.beforeAll(() => {
  home = installed();
});
test.afterAll(() => fs.rmSync(home, { recursive: true }));

const inSite = (name = "") => join(test.info().outputPath("site"), name);
const read = (name: string) => fs.readFileSync(inSite(name), "utf8");
const settings = () => JSON.parse(read("site.json"));
const contents = () => fs.readdirSync(inSite()).map((name) => [name, read(name)]);

function attempt(...args: string[]) {
  const program = join(home, "node_modules/.bin/surehop-site");
  return spawnSync(program, [...args, "-o", inSite()], { encoding: "utf8" });
}

function build(...args: string[]): void {
  const { status, stderr } = attempt(...args);
  expect(status, stderr).toBe(0);
}

function expectRefusal(args: string[], cause: string): void {
  const before = contents();
  const { status, stderr } = attempt(...args);
  expect([status === 0, stderr]).toEqual([false, expect.stringContaining(cause)]);
  expect(contents()).toEqual(before);
}

function snapshotNamed(name: string): string {
  fs.writeFileSync(test.info().outputPath(name), village());
  return test.info().outputPath(name);
}

async function serving(files: Record<string, string>, visit: (url: string) => Promise<void>) {
  const host = new Host();
  host.files.clear();
  for (const [name, path] of Object.entries(files)) host.files.set(name, fs.readFileSync(path));
  await host.start();
  await visit(host.url).finally(() => host.stop());
}

test("a timetable's end is told once, with no progress in a log", () => {
  const early = test.info().outputPath("early");
  const calendar = VILLAGE["calendar.txt"].replace("0331", "0310");
  const agency = VILLAGE["agency.txt"].replace("Village Buses", "null");
  fs.renameSync(writeFeed({ ...VILLAGE, "calendar.txt": calendar, "agency.txt": agency }), early);
  const { stderr } = attempt(writeFeed(VILLAGE), early, "--merge");
  expect(stderr.match(/timetable of .*/g)).toEqual([
    "timetable of Village Buses ended on 2024-03-31",
  ]);
  expect(stderr).not.toMatch(/\d %$/m);
});

test("a feed is compiled to the command line's snapshot", () => {
  const feed = writeFeed(VILLAGE);
  build(feed);
  expect(fs.readFileSync(inSite("feed.surehop")).equals(compile(feed).bytes)).toBe(true);
});

test("so are streets and history", () => {
  const [feed, streets, visits] = ["ferries", "streets.osm.pbf", "visits.csv"].map((name) =>
    resolve("tests/released/0.1.0", name),
  ) as [string, string, string];
  const town = resolve(process.env.SUREHOP_TOWN ?? "target/town", "Larkhaven");
  build(town, feed, "--merge", "--osm", streets, "--observed", visits);
  const { bytes } = compile(town, feed, "--osm", streets, "--observed", visits);
  expect(fs.readFileSync(inSite("larkhaven.surehop")).equals(bytes)).toBe(true);
});

test("the site has its title, and plans", async ({ page }) => {
  build(snapshotNamed("city"), "--title", "Village <b>", "--color", "aa0033", "--tiles", "none");
  expect(JSON.parse(read("manifest.webmanifest")).name).toBe("Village <b>");
  const files = Object.fromEntries(fs.readdirSync(inSite()).map((name) => [name, inSite(name)]));
  await serving(files, async (url) => {
    await page.goto(url);
    await expect(page.locator("h1")).toHaveText("Village <b>");
    await expect(page.locator("#journeys > li").first()).toBeVisible();
  });
});

test("flags belong to the network that they follow", () => {
  const live = ["https://example.org/trips", "alerts.pb"];
  const flags = live.flatMap((url) => ["--live", url]);
  build(snapshotNamed("室蘭"), "--name", "One", snapshotNamed("Вокзал.bin"), ...flags);
  expect(settings().networks).toMatchObject([
    { name: "One", snapshot: "network.surehop" },
    { name: "Village Buses", snapshot: "network-2.surehop", live },
  ]);
  expect(settings().networks[0].live).toBeUndefined();
});

test("a rebuild keeps the host's files, flags and edits, and removes its own old files", () => {
  build(snapshotNamed("march.surehop"), "--title", "Kept", "--color", "000000");
  const { tiles: _, ...edited } = settings();
  edited.networks[0].credit = "Edited";
  edited.networks.push({ name: "Theirs", snapshot: "theirs.surehop" });
  fs.writeFileSync(inSite("site.json"), Buffer.from(`\uFEFF${JSON.stringify(edited)}`, "utf16le"));
  for (const name of ["CNAME", "icon.svg", "theirs.surehop"]) fs.writeFileSync(inSite(name), "own");

  build(snapshotNamed("april.surehop"), "--color", "ffffff");
  Object.assign(edited.networks[0], { id: "Village Buses", snapshot: "april.surehop" });
  expect(settings()).toEqual({ ...edited, color: "#ffffff" });
  expect(["CNAME", "icon.svg", "theirs.surehop"].map(read)).toEqual(["own", "own", "own"]);
  expect(fs.existsSync(inSite("march.surehop"))).toBe(false);
});

test("networks come in the order of the arguments, unless the host has chosen another", () => {
  const named = (name: string) => [snapshotNamed(`${name}.surehop`), "--name", name];
  const [one, two] = [named("one"), named("two")];
  const names = () => settings().networks.map((it: { name: string }) => it.name);
  build(...two);
  build(...one, ...two);
  expect(names()).toEqual(["one", "two"]);

  const edited = settings();
  edited.networks.reverse();
  fs.writeFileSync(inSite("site.json"), JSON.stringify(edited));
  build(...one, ...two);
  expect(names()).toEqual(["two", "one"]);
});

test("a file that it did not write stops the build before anything is written", () => {
  fs.mkdirSync(inSite());
  fs.writeFileSync(inSite("index.html"), "own");
  expectRefusal([snapshotNamed("city")], "index.html is not from an earlier build");
});

test("bad input names its cause and leaves the site as it was", () => {
  const city = snapshotNamed("city.surehop");
  build(city);
  expectRefusal(["nowhere.zip"], "no feed or snapshot at nowhere.zip");
  expectRefusal([writeFeed({ "stops.txt": "" })], "stops");
  expectRefusal([city, city, "--merge"], "only feeds can be merged");
  expectRefusal([city, "--color", "red"], "--color red");
  expectRefusal([city, "--live", "http://example.org"], "https://");
  expectRefusal([city, "--tiles", "https://example.org/{z}/{x}/{y}"], "--tiles-credit");
  fs.writeFileSync(inSite("site.json"), "{ half");
  expectRefusal([city], "site.json");
});

test("the package is typed, and compiles and plans in Node", () => {
  const script = `
    import init, { Planner } from "surehop";
    import { compile } from "surehop/compiler";
    await init();
    const planner = new Planner(new Uint8Array([${village().join()}]));
    const { journeys } = planner.plan({ from: "stop:A", to: "stop:B", at: "2024-03-06T07:55" });
    console.log(journeys[0]?.departure.slice(11, 16), compile.name);`;
  fs.writeFileSync(join(home, "use.js"), script);
  expect(run("node", "use.js")).toBe("08:00 compile\n");
  const misuse = "// @ts-expect-error\nplanner.plan({ from: 1, to: 2 });";
  fs.writeFileSync(join(home, "typed.ts"), `${script}\n${misuse}`);
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  expect(run(resolve("node_modules/.bin/tsc"), ...flags, "typed.ts")).toBe("");
});

test("the example embeds the planner in another page", async ({ page }) => {
  const files = {
    "index.html": "docs/examples/embed.html",
    "surehop.js": join(home, "node_modules/surehop/pkg/surehop.js"),
    "surehop_bg.wasm": join(home, "node_modules/surehop/pkg/surehop_bg.wasm"),
    "city.surehop": snapshotNamed("city.surehop"),
  };
  await page.clock.setFixedTime("2024-03-06T07:55+01:00");
  await serving(files, async (url) => {
    await page.goto(url);
    for (const [from, answer] of [
      ["Ärztehaus", /^Leave at 08:0\d: 9 times in 10 you are here by \d\d:\d\d$/],
      ["Atlantis", /Atlantis/],
    ] as const) {
      await page.getByLabel("From").fill(from);
      await page.getByRole("button").click();
      await expect(page.locator("output")).toHaveText(answer);
    }
  });
});

test("a network of several agencies keeps its id when its file gets another name", () => {
  const agencies = `agency_id,${VILLAGE["agency.txt"].replace("Village", "a,Village")}
    b,Hill Trams,https://example.org,Europe/Berlin`;
  const routes = VILLAGE["routes.txt"]
    .replace("color", "color,agency_id")
    .replace("CC0000", "$&,b");
  const snapshot = village({ "agency.txt": agencies, "routes.txt": routes });
  for (const month of ["march", "april", "may"]) {
    fs.writeFileSync(test.info().outputPath(`${month}.surehop`), snapshot);
    build(test.info().outputPath(`${month}.surehop`));
  }
  expect(settings().networks).toMatchObject([{ id: "march", snapshot: "may.surehop" }]);
});
