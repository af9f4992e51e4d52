import { readFileSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { strToU8, zipSync } from "fflate";
import { compile, VILLAGE, village } from "./feeds.ts";
import { expect, test } from "./rider.ts";

const COMPILER = "surehop_compiler_bg.wasm";

function zip(files: Record<string, string>): Buffer {
  const entries = Object.entries(files).map(([name, text]) => [name, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

async function drop(page: Page, name: string, buffer: Buffer): Promise<void> {
  await expect(page.getByRole("button", { name: "Open your own" })).toBeVisible();
  await page.locator("body").drop({ files: { name, buffer, mimeType: "application/zip" } });
}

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
