import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { gunzipSync, gzipSync, strToU8, zipSync } from "fflate";
import { compile, VILLAGE, village } from "./feeds.ts";
import { expect, type Rider, test } from "./rider.ts";

const COMPILER = "surehop_compiler_bg.wasm";

function zip(files: Record<string, string>): Buffer {
  const entries = Object.entries(files).map(([name, text]) => [name, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

async function drop(page: Page, name: string, buffer: Buffer): Promise<void> {
  await expect(page.getByRole("button", { name: "Open your own" })).toBeVisible();
  await page.locator("body").drop({ files: { name, buffer, mimeType: "application/zip" } });
}

async function choose(page: Page, files: Record<string, string | Uint8Array>): Promise<void> {
  const chosen = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: "application/octet-stream",
    buffer: Buffer.from(content),
  }));
  await page.locator("header input[type=file]").setInputFiles(chosen);
}

const listed = (page: Page) => page.locator("#picker option");

test("a dropped zip plans, and gives the command line's snapshot", async ({
  rider,
  host,
  page,
}) => {
  const feed = zip({ ...VILLAGE, "stops.txt": `${VILLAGE["stops.txt"]}\nZ,Nowhere,north,8` });
  await rider.visit();
  await expect(rider.best).toBeVisible();
  expect(host.requested).not.toContain(COMPILER);

  await drop(page, "village.zip", feed);
  await expect(page).toHaveTitle("village · Surehop");
  await page.getByText("1 kind of flaw").click();
  await expect(page.getByText(/stops.txt line 7, dropped/)).toBeVisible();
  await rider.setTime("2024-03-06", "07:55");
  await rider.choose("From", "Ärztehaus");
  await rider.choose("To", "Market Garden");
  expect(await rider.bestLines()).toBe("Bus 3");

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download the snapshot" }).click();
  const path = test.info().outputPath("village.zip");
  writeFileSync(path, feed);
  expect(readFileSync(await (await download).path())).toEqual(compile(path).bytes);
});

test("the button opens a snapshot as it is", async ({ rider, host, page }) => {
  await rider.visit();
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open your own" }).click();
  await (await chooser).setFiles({ name: "mine.surehop", mimeType: "", buffer: village() });
  await expect(page.getByText("Covers 1 Mar 2024 to 31 Mar 2024")).toBeVisible();
  expect(host.requested).not.toContain(COMPILER);
});

const { "trips.txt": _, ...withoutTrips } = VILLAGE;
for (const [fault, bytes, cause] of [
  ["a file that is no feed", Buffer.from("%PDF-1.7"), /zip/],
  ["a missing table", zip(withoutTrips), /trips\.txt/],
] as const) {
  test(`${fault} is named, and the trip is kept`, async ({ rider, page }) => {
    await rider.travel();
    await drop(page, "mine.zip", bytes);
    await expect(page.getByRole("dialog", { name: "mine cannot be used" })).toContainText(cause);
    await page.getByRole("button", { name: "Close" }).click();
    await expect(rider.best).toBeVisible();
  });
}

test("Cancel ends the compiler", async ({ rider, host, page }) => {
  host.stalled.add(COMPILER);
  await rider.travel();
  await expect(rider.best).toBeVisible();
  const started = page.waitForEvent("worker");
  await drop(page, "mine.zip", zip(VILLAGE));
  const ended = (await started).waitForEvent("close");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  await ended;
  await expect(page).toHaveTitle("Testing · Surehop");
  await expect(rider.best).toBeVisible();
});

test("a site may refuse visitors' feeds", async ({ rider, host, page }) => {
  host.change({ ownFeeds: false });
  await rider.travel();
  await expect(page.getByRole("button", { name: "Open your own" })).toHaveCount(0);
});

test("history may be dropped with its feed", async ({ rider, page }) => {
  await rider.visit();
  await expect(rider.best).toBeVisible();
  const feed = zip(VILLAGE);
  const visits = "date,trip,stop,actual\n2024-03-01,direct,A,08:03\n2024-03-01,direct,C,08:44";
  const file = (name: string, content: Uint8Array) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(content),
  });
  await page
    .locator("header input[type=file]")
    .setInputFiles([file("march.csv", strToU8(visits)), file("village.zip", feed)]);
  await expect(page.locator("#about")).toContainText("2 of 2 rows matched");
});

const HILLS = "tests/released/cef161e/railway";
const VISITS = "date,trip,stop,actual\n2024-03-01,direct,A,08:03\n2024-03-01,direct,C,08:44";

test("files are told apart by what they hold", async ({ rider, page }) => {
  const streets = readFileSync("tests/released/cef161e/streets.osm.pbf");
  const [history, feed] = [zip({ "march.csv": VISITS }), zip(VILLAGE)];
  const spare = { "notes.txt": "note_id\n1", "README.md": "Hello" };
  const about = page.locator("#about");
  await rider.visit();
  for (const [name, files, notes] of [
    ["Village Buses", { ...VILLAGE, ...spare }, /Not used: notes.txt, README.md/],
    ["tidesville", { "tidesville.zip": feed, "march.zip": history }, /2 of 2 rows matched/],
    ["Village Buses", { ...VILLAGE, "seen.txt": VISITS }, /2 of 2 rows matched/],
    [
      "history",
      { "history.zip": zipSync({ "inner.zip": feed }), "a.gz": gzipSync(strToU8(VISITS)) },
      /2 of 2 rows/,
    ],
    ["town", { "town.zip": feed, "stop_times.txt": VISITS }, /2 of 2 rows matched/],
    ["zipped", { "zipped.surehop": feed }, /Covers 1 Mar 2024/],
    ["unpacked.bin", { "unpacked.bin": gunzipSync(village()) }, /Covers 1 Mar 2024/],
  ] as const) {
    await choose(page, files);
    await expect(page).toHaveTitle(`${name} · Surehop`);
    await expect(about).toContainText(notes);
  }
  const hills = readdirSync(HILLS).map((name) => [name, readFileSync(join(HILLS, name))]);
  await choose(page, { ...Object.fromEntries(hills), "map.bin": streets });
  await expect(about).toContainText("OpenStreetMap");
});

test("files that cannot be used are named, and change nothing", async ({ rider, page }) => {
  const [snapshot, feed] = [village(), zip(VILLAGE)];
  await rider.travel();
  await expect(rider.best).toBeVisible();
  await expect(page).toHaveURL(/to=/);
  for (const [name, files, cause] of [
    ["cut", { "cut.surehop": snapshot.subarray(0, 200) }, /cut off/],
    ["page", { "page.surehop": "<!doctype html>" }, /it is a web page/],
    ["empty", { "empty.surehop": "" }, /it is empty/],
    ["a + b", { "a.surehop": snapshot, "b.zip": feed }, /a.surehop is a snapshot/i],
    ["GTFS", withoutTrips, /has no trips.txt/],
    ["a", { "a.zip": feed, "b.csv": "trip_id,stop_id\n1,2" }, /b.csv has no column/i],
    ["a", { "a.zip": feed, "b.pbf": "", "c.pbf": "" }, /second map/],
    ["march.csv", { "march.csv": VISITS }, /no feed/],
  ] as const) {
    await choose(page, files);
    await expect(page.getByRole("dialog", { name: `${name} cannot be used` })).toContainText(cause);
    await page.getByRole("button", { name: "Close" }).click();
  }
  await expect(listed(page)).toHaveCount(0);
  await expect(page).toHaveTitle("Testing · Surehop");
  await expect(rider.field("To")).toHaveValue("Вокзал");
  await expect(rider.best).toBeVisible();
});

test("a name is listed once, for the latest file, and never hides the site's own", async ({
  rider,
  page,
}) => {
  const longer = { "calendar.txt": VILLAGE["calendar.txt"].replace("0331", "0430") };
  await rider.travel();
  for (const [files, last] of [
    [{}, "31 Mar"],
    [longer, "30 Apr"],
  ] as const) {
    await choose(page, { "Testing.surehop": village(files) });
    await expect(page).toHaveTitle("Testing (2) · Surehop");
    await expect(page.locator("#about")).toContainText(`to ${last} 2024`);
    await expect(listed(page)).toHaveText(["Testing", "Testing (2)"]);
  }
  await page.reload();
  await expect(page.locator("#about")).toContainText("to 30 Apr 2024");
  await expect(listed(page)).toHaveText(["Testing", "Testing (2)"]);
});

async function planOnOwn(rider: Rider): Promise<void> {
  await rider.visit();
  await drop(rider.page, "village.zip", zip(VILLAGE));
  await expect(rider.page).toHaveTitle("village · Surehop");
  await rider.setTime("2024-03-06", "07:55");
  await rider.choose("From", "Ärztehaus");
  await rider.choose("To", "Market Garden");
  expect(await rider.bestLines()).toBe("Bus 3");
}

test("a feed, and the trip on it, outlast a change of language", async ({ rider, page }) => {
  await planOnOwn(rider);
  await rider.best.locator("summary").click();
  await page.getByRole("button", { name: "Start trip" }).click();
  await page.getByRole("button", { name: "Planner" }).click();
  await page.getByRole("combobox", { name: "Language" }).selectOption("de");
  await expect(page.locator("html")).toHaveAttribute("lang", "de");
  await expect(page).toHaveTitle("village · Surehop");
  await expect(page.locator("#to")).toHaveValue("Market Garden");
  await expect(page.locator("#journeys")).toContainText("Richtung Вокзал");
  await expect(page.locator("#trip h2")).toContainText("Ärztehaus");
});

test("another tab does not list the feed, and clears it away after a day", async ({
  rider,
  host,
  page,
  context,
}) => {
  await planOnOwn(rider);
  const other = await context.newPage();
  await other.clock.setFixedTime(Date.now() + 25 * 3_600_000);
  await other.goto(host.url);
  await expect(other.locator("#journeys")).toHaveAttribute("aria-busy", "false");
  await expect(listed(other).getByText("village")).toHaveCount(0);
  await page.reload();
  await expect(page.getByText("Part of this link could not be used")).toBeVisible();
  await expect(listed(page).getByText("village")).toHaveCount(0);
});

test("where storage is refused, a feed opens and says that it will not last", async ({
  rider,
  page,
}) => {
  await page.addInitScript(() => Reflect.deleteProperty(window, "indexedDB"));
  await planOnOwn(rider);
  await expect(page.locator("#about")).toContainText("does not let the page keep the feed");
});
