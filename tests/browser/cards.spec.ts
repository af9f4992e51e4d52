// What the list shows at a glance, and how it grows.

import type { Page } from "@playwright/test";
import { calls, VILLAGE } from "./feeds.ts";
import { expect, SLIDERS, TRIP, test } from "./rider.ts";

/** The village with other trips. Each is on the line that its id begins with. */
function running(trips: Record<string, string>) {
  const head = (name: "trips.txt" | "stop_times.txt") => VILLAGE[name].split("\n")[0];
  const rows = Object.entries(trips);
  return {
    "stops.txt": `${VILLAGE["stops.txt"]}\nE,Edge,50.035,8.50\nN,Next Door,50.008,8.50`,
    "trips.txt": [head("trips.txt"), ...rows.map(([id]) => `${id[0]},daily,${id},`)].join("\n"),
    "stop_times.txt": [head("stop_times.txt"), ...rows.flatMap(([id, it]) => calls(id, it))].join(
      "\n",
    ),
  };
}
const COIN_TOSS =
  "network=Larkhaven&from=Fallowhurst+Mill&to=Yarrowbury+Terrace&at=2026-01-14T09:00&arriveBy=true&confidence=0.95";
const clock = (minutes: number) => new Date(minutes * 60_000).toISOString().slice(11, 16);
const EVERY_TEN = running(
  Object.fromEntries(
    Array.from({ length: 18 }, (_, run) => 420 + 10 * run).map((at) => [
      `3-${at}`,
      `A ${clock(at)}, C ${clock(at + 30)}`,
    ]),
  ),
);
const boardings = async (page: Page) =>
  (await page.locator("#journeys .boards").allTextContents()).map(
    (it) => /\d\d:\d\d/.exec(it)?.[0] ?? "walk",
  );
const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name }).click();

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 } });

  test("the map, three journeys, the sliders and what the figures rest on are all in sight", async ({
    rider,
    page,
  }) => {
    await rider.follow("from=49.998,8.5&to=Вокзал&at=2024-03-06T07:55", EVERY_TEN);
    await expect(rider.best.locator("summary")).toHaveText(
      /^07:5\d – 08:3\d\d\d min43Bus 3 at 08:00 from Ärztehaus9 times in 10 you are there by 08:3\d$/,
    );
    const caveats = ["Odds are assumed", "Walks are straight-line estimates"];
    for (const part of [
      ...[0, 1, 2].map((card) => rider.journeys.nth(card)),
      ...SLIDERS.map((name) => rider.slider(name)),
      ...caveats.map((text) => page.getByText(text, { exact: true })),
    ])
      await expect(part).toBeInViewport({ ratio: 0.99 });
    expect((await rider.map.boundingBox())?.height).toBeGreaterThan(170);
    await expect(page.getByText("Surest")).toHaveCSS("font-size", "12px");

    await rider.journeys.nth(2).locator("summary").click();
    await expect(rider.journeys.nth(2).locator(".steps")).toBeInViewport({ ratio: 0.99 });
  });

  test("the form folds once both ends are set, and a tap unfolds it", async ({ rider, page }) => {
    await rider.follow("at=2024-03-06T07:55");
    await rider.choose("From", "Ärztehaus");
    await rider.field("To").fill("Вокзал");
    await page.getByRole("option", { name: "Вокзал" }).click();
    const line = page.getByRole("button", { name: /^Change the trip/ });
    await expect(line).toHaveText(/ÄrztehausВокзалLeave at 07:55Wed 6 Mar$/);
    await expect(line).toBeFocused();
    await line.click();
    await rider.choose("From", "Market Garden");
    await rider.setTime("2024-03-06", "08:10");
    await press(page, "Done");
    await expect(line).toContainText(/Market Garden.*08:10/);
  });
});

test("journeys that differ only in the last mile share a card", async ({ rider }) => {
  await rider.follow(
    `${TRIP}&walking=5`,
    running({ 1: "A 08:00, E 08:30", 2: "E 08:37, C 08:39" }),
  );
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await expect(rider.journeys).toHaveCount(1);
  await rider.best.getByText("+1 similar").click();
  await rider.best.locator(".twins button").click();
  expect(await rider.bestLines()).toBe("Bus 1");
  expect(await rider.drawnColours()).toEqual(["#cc0000"]);
  await expect(rider.best.getByText(/^Walk \d+ min/)).toBeVisible();
});

test("a card whose change mostly fails leads with the usual arrival", async ({
  rider,
  host,
  page,
}) => {
  await page.goto(`${host.url}#${COIN_TOSS}`);
  await expect(rider.journeys.filter({ hasText: /^Usually there at/ })).toHaveText([
    /^Usually there at 08:30: the change at Rowangate Park often fails07:31 – 08:26/,
  ]);
  await expect(rider.journeys.filter({ hasText: "Tight change" })).toHaveText([/^07:44/]);
});

test("Later and Earlier skip nothing, go by time, and mark what is late", async ({
  rider,
  page,
}) => {
  await rider.follow(
    "from=Ärztehaus&to=Вокзал&at=2024-03-06T09:00&arriveBy=true&confidence=0.95",
    EVERY_TEN,
  );
  await expect.poll(() => boardings(page)).toEqual(["08:10", "08:00", "07:50"]);
  await press(page, "Later");
  await expect
    .poll(() => boardings(page))
    .toEqual(["07:50", "08:00", "08:10", "08:20", "08:30", "08:40"]);
  await expect(rider.journeys.nth(2)).toContainText("Best");
  await expect(rider.journeys.nth(5)).toContainText(
    /1\d min late.*less than 1 time in 10 you are there by 09:00/i,
  );
  await press(page, "Earlier");
  await expect
    .poll(async () => (await boardings(page)).slice(-9, -5))
    .toEqual(["07:20", "07:30", "07:40", "07:50"]);
});

test("an added journey says that it has gone, or that it is on another day", async ({
  rider,
  page,
}) => {
  await page.clock.setFixedTime("2024-03-06T09:25+01:00");
  await rider.follow("from=Ärztehaus&to=Вокзал&at=2024-03-06T09:35", EVERY_TEN);
  await press(page, "Earlier");
  await expect(rider.journeys.filter({ hasText: "Bus 3 at 09:20" })).toContainText(
    "It is too late",
  );
  await expect(rider.journeys.filter({ hasText: "Bus 3 at 09:30" })).not.toContainText(
    "It is too late",
  );
  await press(page, "Later");
  await expect(rider.journeys.last()).toContainText(/Thu 7 Mar.*at 07:20/);
});

test("at night Later goes on to the first ride, and does not repeat the walk", async ({
  rider,
  page,
}) => {
  await rider.follow(
    "from=Ärztehaus&to=Next+Door&at=2024-03-06T02:00",
    running({ 1: "A 06:00, N 06:03" }),
  );
  await press(page, "Later");
  await expect
    .poll(async () => (await boardings(page)).slice(0, 3))
    .toEqual(["walk", "06:00", "06:00"]);
});

test("Tab passes over the map's stops", async ({ rider, page }) => {
  await rider.follow(TRIP);
  await rider.map.focus();
  for (const name of ["Start marker", "Destination marker"]) {
    await page.keyboard.press("Tab");
    await expect(page.locator(":focus")).toHaveAccessibleName(name);
  }
});

test.describe("with a 12-hour clock", () => {
  test.use({ locale: "en-US" });

  test("five past noon is 12:05", async ({ rider }) => {
    await rider.follow(TRIP, running({ 1: "A 11:50, C 12:05" }));
    await expect(rider.best.locator(".times")).toHaveText(/^11:\d\d\sAM – 12:0\d\sPM$/);
  });
});

test("with a deadline that is near, the list starts with what can still be caught", async ({
  rider,
  page,
}) => {
  await page.clock.setFixedTime("2024-03-06T08:25+01:00");
  await rider.follow(
    "from=Ärztehaus&to=Вокзал&at=2024-03-06T09:03&arriveBy=true&confidence=0.99",
    EVERY_TEN,
  );
  await expect(rider.best).toContainText(/Bus 3 at 08:30.*there by 09:03/);
  await expect(rider.notice).toHaveText("No journey is that sure. This is the surest.");
  await expect(rider.list).not.toContainText("It is too late");
});

test("a link that is opened too late says so, and offers to plan from now", async ({
  rider,
  page,
}) => {
  await page.clock.setFixedTime("2024-03-06T08:45+01:00");
  await rider.follow(TRIP, EVERY_TEN);
  await expect(rider.best).toContainText("It is too late for this one");
  await press(page, "Plan from now");
  await expect(rider.best).toContainText("Bus 3 at 08:50");
});

test("the last ride of a night says until when there is no other", async ({ rider }) => {
  await rider.follow(
    "from=Ärztehaus&to=Вокзал&at=2024-03-06T00:10",
    running({ 1: "A 24:30, C 24:50", 2: "A 06:05, C 06:25" }),
  );
  await expect(rider.best).toContainText("Last one until 06:05");
});
