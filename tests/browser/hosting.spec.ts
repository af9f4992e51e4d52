// A site that keeps itself current: feeds by address, the starters, and the loop that learns.

import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import { strToU8, zipSync } from "fflate";
import { simulatedMessage } from "../../www/live/simulated.ts";
import { surehop, VILLAGE } from "./feeds.ts";
import { clockAt, installed, packed, shell } from "./installed.ts";
import { Agency } from "./realtime.ts";

const TOWN = resolve(process.env.SUREHOP_TOWN ?? "target/town");
const DAY = 86_400_000;

const agency = new Agency();
let home: string;

test.describe.configure({ mode: "default" });
test.beforeAll(() => agency.start());
test.afterAll(() => agency.stop());
test.afterEach(() => fs.rmSync(home, { recursive: true }));

const read = (path: string) => fs.readFileSync(join(home, path));
const date = (days: number) => new Date(Date.now() + days * DAY).toISOString().slice(0, 10);

/** The village, from and until so many days from today. */
function feed(first: number, last: number, others = {}): Buffer {
  const calendar = VILLAGE["calendar.txt"].replace(
    "20240301,20240331",
    `${date(first)},${date(last)}`.replaceAll("-", ""),
  );
  const files = Object.entries({ ...VILLAGE, "calendar.txt": calendar, ...others });
  return Buffer.from(
    zipSync(Object.fromEntries(files.map(([name, text]) => [name, strToU8(text)]))),
  );
}

test("a feed is fetched with retries, and a worse one does not replace it", async () => {
  home = installed();
  const build = (flags = "") =>
    shell(home, `npx surehop-site '${agency.url}?key=secret' -o site ${flags}`);
  agency.answer = (response) => {
    agency.send(feed(-9, 9));
    response.writeHead(503).end();
  };
  const first = await build();
  expect(first).toEqual({
    ok: true,
    said: expect.stringMatching(/503.*trying again.*runs out on/s),
  });
  expect(first.said).not.toContain("secret");
  const good = read("site/live.surehop");

  const few = {
    "trips.txt": "route_id,service_id,trip_id\n1,daily,in",
    "stop_times.txt": VILLAGE["stop_times.txt"].split("\n").slice(0, 3).join("\n"),
  };
  for (const [body, cause, flags] of [
    [feed(-30, -2), "it ended on"],
    [feed(5, 60, few), "lost most of its service: 1 runs"],
    [feed(-9, 60, few), "lost most of its service: 1 runs"],
    [feed(-9, 60).subarray(0, 900), "cut off"],
    ["<!DOCTYPE html>", "is a web page"],
    [Buffer.alloc(2 ** 21), "--max-download", "--max-download 1"],
  ] as const) {
    agency.send(body);
    expect(await build(flags)).toEqual({ ok: false, said: expect.stringContaining(cause) });
    expect(read("site/live.surehop").equals(good)).toBe(true);
  }
  agency.send(feed(-9, 60, few));
  expect((await build("--force")).ok).toBe(true);
});

test("the steps of the GitHub Pages starter build a site, and check that it is served", async () => {
  home = packed();
  agency.answer = (response) => {
    const { url = "", headers } = response.req;
    if (url.startsWith("/city/")) response.end(read(url.replace("/city", "site")));
    else response.writeHead(headers["x-key"] === "a b" ? 200 : 401).end(feed(-9, 60));
  };
  const workflow = fs.readFileSync("docs/examples/pages.yml", "utf8");
  const steps = [...workflow.matchAll(/^ +(?:- )?run: (?:\|((?:\n {10}.*)+)|(.*))$/gm)];
  // GitHub's own command cannot run here. The repository's remote is a folder.
  const script = [
    "gh() { echo called gh $*; }",
    "git init -q --bare remote && git init -q -b main && git remote add origin remote",
    "git config push.default current",
    ...steps.map(([, lines, line]) => lines ?? line),
    "git -C remote log --format=%s main",
  ];
  const outcome = await shell(home, script.join("\n"), {
    FEED_URL: agency.url,
    FEED_HEADER: "X-Key: a b",
    SITE_URL: new URL("/city/", agency.url).href,
    TITLE: "My $City",
    PACKAGE: "",
    GITHUB_REPOSITORY: "me/city",
    GITHUB_REF_NAME: "main",
  });
  expect(outcome.ok, outcome.said).toBe(true);
  expect(outcome.said).toContain("repos/me/city/actions/workflows/pages.yml/enable");
  expect(outcome.said).toContain("/city/ serves the site in site.");
  expect(outcome.said).toContain(
    "gh workflow run pages.yml --ref main -f retry=true\nPublish again",
  );
  expect(JSON.parse(`${read("site/site.json")}`).title).toBe("My $City");
});

test("the loop of the cron starter takes the odds from assumed to observed", async ({ page }) => {
  home = installed();
  const lines = fs.readFileSync("docs/examples/crontab", "utf8").split("\n");
  const [record, rebuild] = ["surehop-record", "surehop-site"].map(
    (name) =>
      /npx .*?(?= >>)/.exec(`${lines.find((it) => it.includes(`npx --no -- ${name}`))}`)?.[0],
  );
  const variables = { FEED: join(TOWN, "Larkhaven"), LIVE: agency.url, SITE: "site" };
  const basis = () =>
    JSON.parse(surehop("inspect", join(home, "site/larkhaven.surehop"), "--json"));
  fs.mkdirSync(join(home, "recorded"));
  expect((await shell(home, `${rebuild}`, variables)).ok).toBe(true);
  expect(basis().basis).toBe("assumed");

  // A simulated morning of each of five days, and of one long before them.
  const fleet = JSON.parse(fs.readFileSync(join(TOWN, "town-fleet.json"), "utf8"));
  const days = ["01-05", "03-02", "03-03", "03-04", "03-05", "03-06"];
  const times = days.flatMap((day) =>
    Array.from({ length: 75 }, (_, minute) => Date.parse(`2026-${day}T07:00Z`) + minute * 60_000),
  );
  const count = times.length;
  agency.answer = (response) => response.end(simulatedMessage(fleet, times.shift() ?? 0));
  expect(await shell(home, `${record} --every 0.01 --count ${count}`, variables)).toEqual({
    ok: true,
    said: `Saved ${count} messages in recorded\n`,
  });

  const outcome = await shell(home, `${rebuild}`, {
    ...variables,
    NODE_OPTIONS: `--import=${clockAt("2026-03-07T03:23Z")}`,
  });
  expect(outcome).toEqual({ ok: true, said: expect.not.stringContaining("warning") });
  expect(basis()).toMatchObject({ basis: "observed", learnedDays: 5 });
  const [{ report, punctuality }] = JSON.parse(`${read("site/site.json")}`).networks;
  await page.setContent(`${read(`site/${report}`)}`);
  await expect(page.locator("body")).toContainText("2026-03-06");
  await expect(page.locator("body")).not.toContainText("flatter");
  await page.setContent(`${read(`site/${punctuality}`)}`);
  await expect(page.locator("body")).toContainText("on 5 days, 2026-03-02 to 2026-03-06");
  const table = await page.getByRole("link", { name: "All as CSV" }).getAttribute("href");
  expect(`${read(`site/${table}`)}`).toContain("route_id,line,hour");

  const kept = [...days.map((day) => `2026-${day}.surehop-day`), "folded.json"];
  expect(fs.readdirSync(join(home, "recorded")).sort()).toEqual(kept);
});

test("the recorder follows a redirect, and leaves its key at the first origin", async () => {
  home = installed();
  const [store, keys] = [new Agency(), [] as unknown[]];
  await store.start();
  agency.answer = (response) => {
    keys.push(response.req.headers["x-key"]);
    response.writeHead(302, { location: keys.length === 1 ? "moved.pb" : store.url }).end();
  };
  store.answer = (response) => {
    keys.push(response.req.headers["x-key"]);
    response.end(fs.readFileSync("tests/released/0.1.0/live.pb"));
  };
  const record = `npx --no -- surehop-record ${agency.url} -o days --count 1 --header x-key:secret`;
  expect(await shell(home, record)).toEqual({ ok: true, said: "Saved 1 messages in days\n" });
  store.stop();
  expect(keys).toEqual(["secret", "secret", undefined]);
});
