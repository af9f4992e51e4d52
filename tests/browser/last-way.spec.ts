// The end of the day: the last way there, being stranded, and long waits.

import { readFileSync } from "node:fs";
import { VILLAGE } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";

/** The village is small enough to walk across. */
const NO_WALKS = `${TRIP}&maxWalk=500`;

/** Only lines 1 and 2 run, with these trips. */
function only(trips: string[]) {
  const rows = (name: "trips.txt" | "stop_times.txt") =>
    VILLAGE[name]
      .split("\n")
      .filter((row, index) => index === 0 || row.split(",").some((it) => trips.includes(it)))
      .join("\n");
  return { "trips.txt": rows("trips.txt"), "stop_times.txt": rows("stop_times.txt") };
}

test("Last way there gives the day's last journey, after a reload too", async ({ rider, page }) => {
  await rider.follow(TRIP);
  await page.getByRole("combobox").filter({ hasText: "Leave at" }).selectOption("Last way there");
  await expect(rider.best).toContainText("23:50 – 00:3");
  await expect(rider.best).toContainText("Last of the day");
  await expect(page.getByLabel("Time", { exact: true })).toBeHidden();
  await page.reload();
  await expect(rider.best).toContainText("23:50 – 00:3");

  await page.getByLabel("Date").fill("2024-03-09");
  await rider.best.locator("summary").click();
  await expect(rider.best).toContainText(/If you miss it: .*10/);
  await page.getByRole("button", { name: "Earlier" }).click();
  await expect(rider.best).toContainText("08:0");
});

test("neither a card nor its calendar file promises what stranding makes false", async ({
  rider,
  page,
}) => {
  await rider.follow(NO_WALKS, only(["in", "on"]));
  await expect(rider.best).toContainText("leaves no way on that day");
  await expect(rider.best.locator(".promise")).toHaveText(/^[5-7] times in 10 .* by 08:\d\d$/);
  await expect(rider.best).not.toContainText("Bad day");

  await rider.best.locator("summary").click();
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Add to calendar" }).click();
  const file = readFileSync(await (await download).path(), "utf8").replaceAll("\r\n ", "");
  expect(file).toContain(await rider.best.locator(".promise").innerText());
  expect(file).toContain("leaves no way on that day");
});

test("a card names a long wait", async ({ rider }) => {
  const files = only(["in", "next"]);
  const later = files["stop_times.txt"].replaceAll("08:42", "09:42").replaceAll("08:50", "09:50");
  await rider.follow(NO_WALKS, { ...files, "stop_times.txt": later });
  await expect(rider.best).toContainText(/Wait of 1.*31.* at Market/);
});
