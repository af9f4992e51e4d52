// What was written against release cef161e, or stored by it. See tests/released/README.md.

import { execFile, execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { fieldsOf, fieldsOfCommands } from "../released/fields.ts";
import { Agency } from "./realtime.ts";
import { lost, PROGRAM, release } from "./release.ts";
import { test as base, expect, SLIDERS } from "./rider.ts";

const NOW = "2026-03-04T07:45-01:00";
const { folder, read, json, test } = release("cef161e", ["hills.surehop", "logo.svg"], NOW);
const TO_THE_PEAK = "network=Hills&from=stop:central&to=stop:peak&at=2026-03-04T07:45";

base("every command takes its flags and prints its fields", () => {
  const today = fieldsOfCommands(PROGRAM, folder, base.info().outputPath("output"));
  expect(lost(json("fields.json").commands, today)).toEqual([]);
});

base("a JavaScript program runs, and is told all that it was", async () => {
  const modules = await Promise.all(["surehop", "surehop/compiler"].map((name) => import(name)));
  const { run } = await import(join(folder, "program.js"));
  const told = await run(...modules);
  expect(lost(json("fields.json").program, fieldsOf(told))).toEqual([]);
  expect(told).toMatchObject({
    compiled: { summary: { firstLearnedDate: "2026-03-03", streetsCredit: expect.any(String) } },
    board: [{ routeName: "RB1", tripShortName: "IC 8" }, {}, { cancelled: true }],
    alerts: [{ alert: { severity: "severe" }, stops: ["Central"] }],
    suggestions: [{ kind: "address", area: "Millside" }],
  });
});

base("`surehop-site` takes its flags", () => {
  const output = base.info().outputPath("site");
  const flags =
    "railway --osm streets.osm.pbf --observed visits.csv --weeks 4 --prune --report" +
    " --logo logo.svg --force --max-download 10";
  const args = [resolve("pkg/surehop-site.js"), ...flags.split(" "), "--output", output];
  execFileSync("node", args, { cwd: folder, stdio: "pipe" });
  const site = JSON.parse(fs.readFileSync(join(output, "site.json"), "utf8"));
  expect(fs.readFileSync(join(output, site.logo))).toEqual(read("logo.svg"));
  const snapshot = join(output, site.networks[0].snapshot);
  const summary = JSON.parse(String(execFileSync(PROGRAM, ["inspect", snapshot, "--json"])));
  expect(summary).toMatchObject({ learnedDays: 1, streetsCredit: expect.any(String) });
});

base("`surehop-record` takes its flags", async () => {
  const [agency, output] = [new Agency(), base.info().outputPath("recorded")];
  await agency.start();
  agency.send(read("railway.pb"));
  const flags = "--every 1 --timeout 5 --max-size 9 --count 1 --header key:value".split(" ");
  const args = ["pkg/surehop-record.js", agency.url, "--output", output, ...flags];
  await promisify(execFile)("node", args).finally(() => agency.stop());
  const files = fs.readdirSync(output, { recursive: true });
  expect(files).toContainEqual(expect.stringMatching(/\.gz$/));
});

test("every setting of a site takes effect", async ({ open, rider, page, host }) => {
  await open(TO_THE_PEAK);
  await expect(rider.best).toBeVisible();
  const sliders = await Promise.all(SLIDERS.map((name) => rider.slider(name).inputValue()));
  expect(sliders).toEqual(["2", "0.5", "3"]);
  await expect(page.getByText("Snow on the Peak")).toBeVisible();
  const tickets = page.getByRole("link", { name: "Tickets" });
  await expect(tickets).toHaveAttribute("href", "https://example.org/tickets");
  await expect(page.locator("a[href='report.html']")).toHaveCount(1);
  await expect(page.locator("option[value=eo]")).toHaveCount(1);
  expect(host.requested).toContain("logo.svg");
});

test.describe("for a browser whose language the site lacks", () => {
  test.use({ locale: "fi-FI" });

  test("the site's language holds, unless a link names one", async ({ open, page, host }) => {
    await open(TO_THE_PEAK);
    await expect(page.locator("html")).toHaveAttribute("lang", "fr");
    await page.goto(`${host.url}?lang=pl#${TO_THE_PEAK}`);
    await expect(page.locator("html")).toHaveAttribute("lang", "pl");
  });
});

test("a shared link opens on its own journey", async ({ open, rider, page }) => {
  const link = json("links.json").shared;
  await open(link);
  const chosen = page.locator("#journeys > [aria-current=true]");
  await expect(chosen.getByRole("button", { name: "Start trip" })).toBeVisible();
  await expect(chosen).toContainText(/IC 8.*Coast/);
  await rider.slider("Walking").fill("4");
  await expect(page).toHaveURL(/(?=.*walking=4)(?=.*maxWalk=1000)/);
});

test("the form for other sites leads to the planner", async ({ open, page, host }) => {
  await open(TO_THE_PEAK);
  await page.goto(`${host.url}embed.html#network=Hills&to=stop:peak&toName=Our+hut`);
  await page.getByLabel("From").fill("Central");
  await expect(page.getByRole("link")).toHaveAttribute("href", /to=stop:peak.*from=Central/);
});

test("a rider's habits are still there", async ({ open, restore, rider, page }) => {
  await restore("habits");
  await open("at=2026-03-04T07:45");
  await expect(rider.slider("Transfers")).toHaveValue("4");
  await rider.choose("To", "");
  await page.getByRole("button", { name: /Home.*Beach/ }).click();
  await expect(page).toHaveURL(/network=Hills.*to=stop:coast.*minChange=120.*maxWalk=1000/);
});

test("a trip under way goes on, and can be planned on from", async ({ open, restore, page }) => {
  await restore("trip");
  await open("network=Hills");
  const trip = page.getByRole("region", { name: "Your trip" });
  await expect(trip).toContainText("Central");
  await expect(trip).toContainText("09:40");
  await page.clock.setFixedTime("2026-03-04T08:01-01:00");
  await page.reload();
  await trip.getByRole("button", { name: "I missed it" }).click();
  await expect(trip).toContainText("10:40");
});

test("a rider's language is still there", async ({ open, restore, page }) => {
  await restore("language");
  await open(TO_THE_PEAK);
  await expect(page.locator("html")).toHaveAttribute("lang", "de");
});
