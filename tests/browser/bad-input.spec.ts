import { gunzipSync, gzipSync } from "node:zlib";
import { MARKUP, village } from "./feeds.ts";
import { expect, test } from "./rider.ts";

function fromNextVersion(snapshot: Buffer): Buffer {
  const document = gunzipSync(snapshot);
  const version = document.indexOf("version") + "version".length;
  document.writeUInt8(document.readUInt8(version) + 1, version);
  return gzipSync(document);
}

const spoilt: [string, (snapshot: Buffer) => Buffer, RegExp][] = [
  ["cut-off", (bytes) => bytes.subarray(0, bytes.length / 2), /cut off/],
  ["damaged", (bytes) => bytes.fill(7, 200, 210), /damaged/],
  ["newer", fromNextVersion, /newer|later/],
  ["foreign", () => Buffer.from("stop_id,stop_name\n"), /not a .*snapshot/],
];
for (const [kind, spoil, cause] of spoilt) {
  test(`a ${kind} snapshot is named as such`, async ({ rider, host }) => {
    host.offer(spoil(village()));
    await rider.visit();
    await expect(rider.notice).toContainText("Testing cannot be opened");
    await expect(rider.notice).toContainText(cause);
  });
}

test("the other networks still work beside a broken one", async ({ rider, host, page }) => {
  host.change({ networks: [{ name: "Gone", snapshot: "gone" }, ...host.settings.networks] });
  await rider.visit();
  await expect(rider.notice).toHaveText("Gone cannot be opened: gone is missing from this site.");
  await page.getByRole("combobox", { name: "Network" }).selectOption({ index: 1 });
  await expect(rider.best).toBeVisible();
});

for (const [fault, place, cause] of [
  ["an unknown stop", "Qwxzy", /Qwxzy/],
  ["a place far from any stop", "10, 10", /No stop/],
  ["a place off the earth", "95, 8", /95/],
] as const) {
  test(`${fault} gets a message, and the page goes on`, async ({ rider }) => {
    await rider.travel("Ärztehaus", place);
    await expect(rider.notice).toContainText(cause);
    await expect(rider.journeys).toHaveCount(0);
    await rider.choose("To", "Market");
    await expect(rider.best).toBeVisible();
    await expect(rider.notice).toBeEmpty();
  });
}

test("a date outside the timetable gets the dates inside it", async ({ rider }) => {
  await rider.travel();
  await rider.setTime("2031-01-01", "08:00");
  await expect(rider.notice).toContainText("1 Mar 2024 to 31 Mar 2024");
  await expect(rider.journeys).toHaveCount(0);
  await rider.setTime("", "08:00");
  await expect(rider.notice).toHaveText("Choose a date and a time.");
});

test("markup from a feed stays text, on the map too", async ({ rider, page }) => {
  await rider.travel("Ärztehaus", "<img");
  await expect(rider.field("To")).toHaveValue(MARKUP);
  await rider.best.click();
  await expect(rider.best.locator(".step-place").last()).toContainText(MARKUP);
  await expect(rider.map.locator(".label", { hasText: MARKUP })).toBeVisible();

  // The marker covers the stop's two dots, so the pointer cannot reach them.
  for (const dot of await rider.map.locator(".stop, .journey-stop").all()) {
    await dot.dispatchEvent("mouseover");
  }
  await expect(rider.map.locator(".leaflet-tooltip-pane").getByText(MARKUP)).toHaveCount(2);
  await expect(page.locator("img[onerror]")).toHaveCount(0);
});

for (const [settings, cause] of [
  ["{ version: 1 }", "site.json is not valid JSON"],
  ['{ "version": 2 }', "site.json was written for a newer Surehop"],
  ['{ "version": 1, "networks": [{ "name": "A" }] }', "“networks[0].snapshot” is missing or wrong"],
] as const) {
  test(`settings at fault: ${cause}`, async ({ rider, host }) => {
    host.files.set("site.json", settings);
    await rider.visit();
    await expect(rider.notice).toContainText(cause);
  });
}
