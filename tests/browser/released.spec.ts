// What was written against release 0.1.0, or stored by it. See tests/released/README.md.

import { execFile, execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import type { Page } from "@playwright/test";
import { fieldsOf, fieldsOfCommands } from "../released/fields.ts";
import { Agency } from "./realtime.ts";
import { lost, PROGRAM, release } from "./release.ts";
import { test as base, expect, SLIDERS } from "./rider.ts";

const DURING_THE_LIVE_MESSAGE = "2026-03-04T08:50-01:00";
const HOSTED = ["town.surehop", "ferries.surehop", "fleet.json", "live.pb"];
const { folder: RELEASE, read, json, test } = release("0.1.0", HOSTED, DURING_THE_LIVE_MESSAGE);

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

base("every command takes its flags and prints its fields", () => {
  const today = fieldsOfCommands(PROGRAM, RELEASE, base.info().outputPath("output"));
  expect(lost(json("fields.json").commands, today)).toEqual([]);
});

base("`record` takes its flags", async () => {
  const [agency, folder] = [new Agency(), base.info().outputPath("recorded")];
  await agency.start();
  agency.send(read("live.pb"));
  const flags = "--every 1 --timeout 5 --max-size 9 --count 1 --header key:value".split(" ");
  const recording = promisify(execFile)(PROGRAM, [
    "record",
    agency.url,
    "--output",
    folder,
    ...flags,
  ]);
  await recording.finally(() => agency.stop());
  expect(fs.readdirSync(folder, { recursive: true })).toContainEqual(
    expect.stringMatching(/\.gz$/),
  );
});

base("a JavaScript program runs, and is told all that it was", async () => {
  // By the package's own name, so that its `exports` are used.
  const modules = await Promise.all(["surehop", "surehop/compiler"].map((name) => import(name)));
  const { run } = await import(join(RELEASE, "program.js"));
  const told = await run(...modules);
  expect(lost(json("fields.json").program, fieldsOf(told))).toEqual([]);
  expect(told).toMatchObject({
    onTime: { journey: { fare: { amount: "6.50", currency: "EUR" } } },
    delayed: { journey: { legs: [{ basis: "live" }, { tripId: "on" }] } },
    garbled: { fault: { code: "garbled" } },
    profile: { choices: 21 },
    summary: { basis: "observed", learnedDays: 28 },
    refusal: { code: "unknownPlace" },
  });
  expect(told.profile.fit.reliability).toBeGreaterThan(2.5);
});

base("`surehop-site` takes its flags and the release's snapshots", () => {
  const folder = base.info().outputPath("site");
  const build = (flags: string) => {
    const args = [resolve("pkg/surehop-site.js"), ...flags.split(" "), "--output", folder];
    execFileSync("node", args, { cwd: RELEASE, stdio: "pipe" });
    return JSON.parse(fs.readFileSync(join(folder, "site.json"), "utf8"));
  };
  const site = build(
    "town.surehop --name Lark --credit Us --live live.pb --title Trips --color 005588" +
      " --tiles {z}/{x}/{y}.png --tiles-credit Them",
  );
  expect(site).toMatchObject({
    title: "Trips",
    color: "#005588",
    tiles: { url: "{z}/{x}/{y}.png", credit: "Them" },
    networks: [{ name: "Lark", snapshot: "town.surehop", credit: "Us", live: ["live.pb"] }],
  });
  expect(build("ferries.zip --merge --tiles none").tiles).toBeUndefined();
});

test("every setting of a site takes effect", async ({ open, rider, page, host }) => {
  const { example } = json("site.json").networks[0];
  await open("at=2026-03-04T08:00");
  await expect(rider.best).toBeVisible();
  await expect(page).toHaveTitle(/Lark Planner/);
  await expect(page.locator("html")).toHaveAttribute("style", /rgb\(0 85 136\)/);
  await expect(rider.field("From")).toHaveValue(example.from.name);
  await expect(page.getByText(/Larkhaven Transit/)).toContainText(/fictional/i);
  await expect(page.locator("input[type=file]")).not.toHaveCount(0);
  await page.getByRole("checkbox", { name: /simulate/i }).check();
  await expect.poll(() => host.requested).toContain("fleet.json");
  expect(host.requested.filter((name) => name.startsWith("tiles/"))).toEqual([]);

  await open("network=Ferries&from=stop:pier&to=stop:gull&at=2026-03-04T08:50");
  await expect(rider.best).toContainText("Rough sea");
  await expect.poll(() => host.requested).toContainEqual(expect.stringMatching(/^tiles\/\d+\//));
  const credit = page.getByRole("link", { name: "Lark Maps" });
  await expect(credit).toHaveAttribute("href", "https://example.org/maps");
});

test("a link keeps every option", async ({ open, rider, page }) => {
  const link = json("links.json").everyOption;
  await open(link);
  await expect(rider.best).toBeVisible();
  expect(await rider.bestLines()).toMatch(/M1, .*M2$/);
  await expect(rider.field("From")).toHaveValue("Home");
  await expect(rider.field("To")).toHaveValue("Work");
  const sliders = await Promise.all(SLIDERS.map((name) => rider.slider(name).inputValue()));
  expect(sliders).toEqual(["2", "0.5", "3"]);

  // The page writes the address afresh from what it has understood.
  await rider.slider("Walking").fill("4");
  await expect(page).toHaveURL(/walking=4/);
  const fields = (text: string) => [...new URLSearchParams(text)].map((it) => it.join("="));
  const rewritten = fields(new URL(page.url()).hash.slice(1));
  expect(lost(fields(link), rewritten)).toEqual(["walking=3"]);
});

test("links to the paper's engine, to reach and to a board open", async ({ open, rider, page }) => {
  const { paper, reach, board } = json("links.json");
  await open(paper);
  await expect(rider.best).toBeVisible();
  await rider.slider("Walking").fill("4");
  await expect(page).toHaveURL(/(?=.*walking=4)(?=.*engine=paper)/);
  await open(reach);
  await expect(rider.map.locator("path.reach")).toHaveCount(3);
  await expect(page.getByLabel("Kind of day")).toHaveValue("bad");
  await open(board);
  await expect(rider.field("Stop")).toHaveValue("The quay");
  await expect(page.getByRole("dialog")).toContainText("Gull Island");
});

test("saved places and a saved profile are still there", async ({ open, restore, rider, page }) => {
  await restore();
  await open("at=2026-03-04T08:00");
  await expect(rider.best).toBeVisible();
  for (const [field, name] of [["From", "Mossbury"] as const, ["To", "Allotment"] as const]) {
    await rider.field(field).fill("");
    await page.getByRole("option", { name }).click();
  }
  await expect(page).toHaveURL(/from=stop:0\.M1&.*to=44\.006,-26\.97/);

  await press(page, "Presets");
  await press(page, "My profile");
  await expect(page.getByRole("dialog")).toContainText("your 20 choices");
  await press(page, "Use these settings");
  expect(Number(await rider.slider("Reliability").inputValue())).toBeGreaterThan(2.5);
});
