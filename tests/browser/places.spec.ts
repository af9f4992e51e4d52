// What a rider has stored or shared, after the timetable or the network has changed.

import type { Page } from "@playwright/test";
import { expectAccessible } from "./accessibility.ts";
import { VILLAGE, village } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";

const stops = (edit: (text: string) => string) => ({ "stops.txt": edit(VILLAGE["stops.txt"]) });
/** The rider's stop gets another name, and its old one passes to a stop 5 km away. */
const RENAMED = stops((text) =>
  text.replace("Ärztehaus", "Clinic").replace("Market Garden", "Ärztehaus"),
);
const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name }).click();
const keep = (page: Page, url: string, name: string, value: unknown) =>
  page.addInitScript(
    ([key = "", text = ""]) =>
      location.host && (localStorage.getItem(key) ?? localStorage.setItem(key, text)),
    [`surehop:${new URL(url).pathname}:${name}`, JSON.stringify({ version: 1, value })],
  );

test("a link, a saved place and a recent trip follow a renamed stop, and say so", async ({
  rider,
  host,
  page,
}) => {
  await rider.travel();
  await press(page, "Save Ärztehaus");
  await expect(rider.best).toBeVisible();
  await expect(page).toHaveURL(/to=/);
  host.offer(village(RENAMED));
  const expectRenamed = async () => {
    await expect(page.getByText("“Ärztehaus” is now called “Clinic”.")).toBeVisible();
    await expect(rider.field("From")).toHaveValue("Clinic");
  };
  await page.reload();
  await expectRenamed();
  await expect(rider.best).toContainText("from Clinic");

  await page.goto("about:blank");
  await rider.visit();
  await press(page, "Ärztehaus to Вокзал");
  await expectRenamed();
  await rider.field("To").fill("");
  await expect(page.getByRole("option", { name: "Saved" })).toHaveText(/^Clinic/);
});

test("a stop that is gone is replaced by its spot, not by its namesake", async ({
  rider,
  page,
}) => {
  await rider.follow(
    "from=Market+Garden&fromStop=Z&fromAt=50.00200,8.50000&to=Вокзал&at=2024-03-06T07:50",
  );
  await expect(page.getByText("“Market Garden” is no longer found here. The spot")).toBeVisible();
  await expect(rider.best).toContainText("from Ärztehaus");
});

test("a place that an earlier release saved by name alone gets its id and position", async ({
  rider,
  host,
  page,
}) => {
  await keep(page, host.url, "places", [
    { network: "Testing", name: "Ärztehaus", place: "Ärztehaus" },
  ]);
  await rider.follow("at=2024-03-06T07:55");
  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toContain("stopId");
  host.offer(village(RENAMED));
  await page.reload();
  await rider.field("From").click();
  await page.getByRole("option", { name: "Ärztehaus" }).click();
  await expect(rider.field("From")).toHaveValue("Clinic");
});

test("text in a link that means no one place lists those that it could mean", async ({
  rider,
  page,
}) => {
  await rider.follow(
    "from=Market&to=Вокзал&at=2024-03-06T07:55",
    stops((text) => text.replace("B,Market", "B,Market Square")),
  );
  await expect(rider.notice).toHaveText("Which place do you mean by “Market”?");
  await press(page, /^Market Garden/);
  await expect(rider.best).toContainText("from Market Garden");
});

test("places outlast a network's name, and do not pass to a network elsewhere", async ({
  rider,
  host,
  page,
}) => {
  await rider.travel();
  await press(page, "Save Ärztehaus");
  const offered = async (...networks: object[]) => {
    host.change({ networks });
    await page.goto("about:blank");
    await rider.visit();
    await expect(page.locator("#journeys")).toHaveAttribute("aria-busy", "false");
    await rider.field("From").click();
    await expect(page.getByRole("option", { name: "My location" })).toBeVisible();
    return page.getByRole("option", { name: "Saved" }).count();
  };
  const snapshot = "city.surehop";
  host.files.set("far.surehop", village(stops((text) => text.replaceAll(",50.", ",40."))));
  expect(await offered({ id: "Testing", name: "Village Buses", snapshot })).toBe(1);
  expect(await offered({ name: "village-2025", snapshot })).toBe(1);
  expect(await offered({ name: "Far", snapshot: "far.surehop" })).toBe(0);

  await page.keyboard.press("Escape");
  await press(page, "Saved places");
  await expectAccessible(page);
  await press(page, "Erase Ärztehaus");
  await expect(page.getByRole("dialog")).toContainText("None yet");
  expect(await offered({ name: "Testing", snapshot })).toBe(0);
});

test("what is avoided in one network is taken in another", async ({ rider, host, page }) => {
  await keep(page, host.url, "habits", {
    network: "Two",
    settings: { avoidLines: ["3"], transfers: 5 },
  });
  host.files.set("city.surehop", village());
  host.change({ networks: ["One", "Two"].map((name) => ({ name, snapshot: "city.surehop" })) });
  const linesIn = async (network: string) => {
    await page.goto("about:blank");
    await page.goto(`${host.url}#${TRIP}&network=${network}`);
    return rider.bestLines();
  };
  expect([await linesIn("Two"), await linesIn("One")]).toEqual(["Bus 1, Bus 2", "Bus 3"]);
  await page.getByText("More options").click();
  await page.getByRole("combobox", { name: "Avoid lines" }).selectOption("1");
  expect([await linesIn("Two"), await linesIn("One")]).toEqual(["Bus 1, Bus 2", "Bus 3"]);
  await expect(page.getByText("More options (1 in use)")).toBeVisible();
});

test("a town's only kind of vehicle can be ticked again", async ({ rider, page }) => {
  await rider.follow(`${TRIP}&avoidModes=bus`);
  await page.getByText("More options").click();
  await page.getByRole("checkbox", { name: "Bus" }).check();
  await expect(rider.best).toContainText("Bus");
});

test("changing both ends leaves no half-changed pair among the recent trips", async ({
  rider,
  page,
}) => {
  await rider.travel();
  await expect(rider.best).toContainText("from Ärztehaus");
  await rider.choose("From", "Market Garden");
  await expect(rider.best).toContainText("from Market Garden");
  await rider.choose("To", "Ärztehaus");
  await expect(rider.best).toContainText("09:20");
  await rider.choose("To", "");
  await expect(page.locator("#recent button")).toHaveText([
    "Market Garden to Ärztehaus",
    "Ärztehaus to Вокзал",
  ]);
});

test("a time is on the clock of the place where the rider then is", async ({ rider, page }) => {
  const zoned = stops((text) =>
    text.replace("stop_lon", "stop_lon,stop_timezone").replace("50.04,8.50", "$&,Europe/London"),
  );
  await rider.follow("from=Ärztehaus&transfers=5", zoned);
  await page.getByLabel("Leave or arrive").selectOption({ label: "Arrive by" });
  await rider.setTime("2024-03-06", "08:00");
  await rider.choose("To", "Вокзал");
  for (const _ of ["as typed", "from its link"]) {
    await expect(page.getByText("Time at Вокзал: United Kingdom Time")).toBeVisible();
    await expect(page.getByLabel("Time", { exact: true })).toHaveValue("08:00");
    await expect(rider.best).toContainText(/^08:0\d – 07:4\d.*there by 08:00/);
    await expect(page).toHaveURL(/at=2024-03-06T09:00/);
    await page.reload();
  }
});

test("the same start and end are no journey", async ({ rider }) => {
  await rider.follow("from=Market&to=stop:B&at=2024-03-06T07:55");
  await expect(rider.notice).toHaveText("The start and the destination are the same place.");
  await expect(rider.journeys).toHaveCount(0);
});

test("Enter takes a sure match at once, and a weak one only when pressed again", async ({
  rider,
  page,
}) => {
  await rider.follow("to=Вокзал&at=2024-03-06T07:55");
  await rider.choose("From", "ärzte");
  await expect(rider.field("From")).toHaveValue("Ärztehaus");
  await rider.field("From").fill("Markit Garden");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("option", { name: "Market Garden", selected: true })).toBeVisible();
  await expect(page).toHaveURL(/fromStop=A/);
  await page.keyboard.press("Enter");
  await expect(rider.best).toContainText("from Market Garden");
});
