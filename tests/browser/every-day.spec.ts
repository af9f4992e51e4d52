// What a rider who comes back finds, and what keeps up with them.

import { expectAccessible } from "./accessibility.ts";
import { VILLAGE, village } from "./feeds.ts";
import { MORNING } from "./realtime.ts";
import { expect, SLIDERS, TRIP, test } from "./rider.ts";

const NOW = "from=Ärztehaus&to=Вокзал&reliability=0&transfers=0&walking=0";

test("settings and trips are remembered, a link goes first, and all can be erased", async ({
  rider,
  host,
  page,
}) => {
  await rider.travel();
  await rider.slider("Transfers").fill("4");
  await page.getByText("More options").click();
  await page.getByRole("checkbox", { name: "Step-free" }).check();
  await expect(rider.best).toContainText("Not known to be step-free");
  const example = {
    from: { name: "X", place: "stop:B", lat: 50, lon: 8 },
    to: { name: "Y", place: "stop:C", lat: 50, lon: 8 },
    request: { at: "2024-03-06T07:55" },
  };
  host.offer(village(), { example });
  const arrive = async (link = "") => {
    await page.goto("about:blank");
    await page.goto(`${host.url}#${link}`);
    await expect(page.locator("#journeys")).toHaveAttribute("aria-busy", "false");
  };

  await arrive(`${TRIP}&transfers=0&wheelchair=false`);
  await expect(rider.slider("Transfers")).toHaveValue("0");
  await expect(rider.best).not.toContainText("step-free");
  await rider.slider("Walking").fill("2");

  await arrive();
  await expect(rider.field("From")).toHaveValue("");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Ärztehaus to Вокзал" }).click();
  await expect(rider.best).toContainText("Not known to be step-free");
  expect(await Promise.all(SLIDERS.map((name) => rider.slider(name).inputValue()))).toEqual([
    "1",
    "4",
    "2",
  ]);

  await page.getByRole("button", { name: "Forget my settings" }).click();
  await expect(rider.slider("Transfers")).toHaveValue("1");
  await expect(rider.best).not.toContainText("step-free");
  await arrive();
  await expect(rider.field("From")).toHaveValue("X");
  await expect(rider.slider("Transfers")).toHaveValue("1");
});

test("what was stored may be damaged", async ({ rider, host, page }) => {
  await page.addInitScript((path) => {
    const settings = { walking: "x", avoidModes: 7, wheelchair: [1], minChange: -1 };
    localStorage.setItem(
      `surehop:${path}:habits`,
      JSON.stringify({ version: 1, value: { settings, trips: [null, 3], network: {} } }),
    );
    localStorage.setItem(`surehop:${path}:trip`, '{"version":1,"value":{"journey":{"legs":[{}]}}}');
  }, new URL(host.url).pathname);
  await rider.follow(TRIP);
  await expect(rider.best).toBeVisible();
});

test("Leave now keeps up with the clock, but not under a finger", async ({ rider, page }) => {
  await page.clock.install({ time: MORNING });
  await rider.follow(NOW);
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await rider.best.hover();
  await page.mouse.down();
  await page.clock.setSystemTime(MORNING + 6 * 60_000);
  await page.clock.runFor(8000);
  await expect(rider.best).toContainText("It is too late for this one");
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await page.mouse.move(0, 0);
  await page.mouse.up();
  await page.clock.runFor(8000);
  await expect.poll(() => rider.bestLines()).toBe("Bus 3");
});

test("now is an instant, also in the hour that comes twice", async ({ rider, page }) => {
  const calendar = "service_id,date,exception_type\ndaily,20241026,1";
  const calls =
    "trip_id,stop_sequence,stop_id,arrival_time,departure_time\nin,1,A,26:40:00,26:40:00\nin,2,B,26:50:00,26:50:00\nodd,1,A,27:45:00,27:45:00\nodd,2,B,27:55:00,27:55:00";
  const trips = "route_id,service_id,trip_id\n1,daily,in\n2,daily,odd";
  await page.clock.setFixedTime("2024-10-27T02:30+01:00");
  await rider.follow("from=Ärztehaus&to=Market", {
    "calendar_dates.txt": `${calendar}\ndaily,20241028,1`,
    "stop_times.txt": calls,
    "trips.txt": trips,
  });
  expect(await rider.bestLines()).toBe("Bus 2");
});

test("a shared link opens on its journey, or says that it is gone", async ({
  rider,
  host,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "share"));
  await rider.follow(`${TRIP}&reliability=0&transfers=0`);
  const direct = rider.journeys.filter({ hasText: "Direct" });
  await direct.locator("summary").click();
  await direct.getByRole("button", { name: "Share" }).click();
  await expect(direct).toContainText("Link copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  await expect(direct).toHaveAttribute("aria-current", "true");
  await expect(direct.getByRole("button", { name: "Start trip" })).toBeVisible();

  const renamed = (name: "trips.txt" | "stop_times.txt") => ({
    [name]: VILLAGE[name].replaceAll("direct", "other"),
  });
  host.offer(village({ ...renamed("trips.txt"), ...renamed("stop_times.txt") }));
  await page.reload();
  await expect(page.getByText("The journey in this link no longer runs")).toBeVisible();
});

test("an empty answer offers what would work", async ({ rider, page }) => {
  await rider.follow("from=49.991,8.5&to=Вокзал&at=2024-03-06T07:30&maxWalk=500");
  await page.getByRole("button", { name: "Walk 1.3 km to get there" }).click();
  await expect(rider.best).toContainText("1.3 km on foot");
  await page.goto("about:blank");
  await rider.follow(TRIP, {
    "calendar_dates.txt": "service_id,date,exception_type\ndaily,20240306,2\ndaily,20240307,2",
  });
  await page.getByRole("button", { name: "Show that journey" }).click();
  await expect(page.getByLabel("Date")).toHaveValue("2024-03-08");
  await expect(rider.best).toBeVisible();
});

test("departures near me lead to a line's timetable", async ({ rider, page, context }) => {
  await context.grantPermissions(["geolocation"]);
  await context.setGeolocation({ latitude: 50.021, longitude: 8.53 });
  await rider.follow(TRIP);
  await page.getByRole("button", { name: "Departures" }).click();
  await page.getByRole("button", { name: "Near me" }).click();
  await expect(page.getByRole("heading", { level: 3 })).toHaveText(["Market110 m"]);
  await page.getByRole("button", { name: "Bus 2" }).first().click();
  await expect(page.getByRole("dialog", { name: "Bus 2" }).getByRole("row")).toHaveText([
    "Wed 6 Mar",
    "MarketYour stop08:1208:42",
    "Вокзал08:2008:50",
  ]);
  await expectAccessible(page);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 } });

  test("a slider is wide, says what it changed, and leaves two cards and the map in sight", async ({
    rider,
    page,
  }) => {
    await rider.follow(`${TRIP}&reliability=0&transfers=0&walking=0`);
    for (const name of SLIDERS)
      expect((await rider.slider(name).boundingBox())?.width).toBeGreaterThanOrEqual(200);
    await rider.slider("Reliability").hover({ position: { x: 10, y: 15 } });
    await page.mouse.down();
    await expect(page.locator("#effect")).toContainText("sooner on a bad day");
    for (const card of [0, 1])
      await expect(rider.journeys.nth(card)).toBeInViewport({ ratio: 0.99 });
    expect((await rider.map.boundingBox())?.height).toBeGreaterThan(150);
    await page.mouse.up();
    await rider.slider("Transfers").fill("5");
    await expect(page.locator("#effect")).toContainText(
      /^Bus 3 · \d+ min later, .*on a bad day, one change fewer/,
    );
  });

  test("the best card stays in sight as a slider reorders them", async ({ rider, page }) => {
    await rider.visit();
    const before = await rider.bestLines();
    await rider.slider("Reliability").hover({ position: { x: 55, y: 15 } });
    await page.mouse.down();
    await rider.slider("Reliability").hover({ position: { x: 200, y: 15 } });
    await expect.poll(() => rider.bestLines()).not.toBe(before);
    await page.evaluate(() => new Promise((painted) => requestAnimationFrame(painted)));
    await expect(rider.best).toBeInViewport({ ratio: 0.99 });
  });

  test("the map's offer fits, and goes with the next tap", async ({ rider, page }) => {
    await rider.follow(TRIP);
    await rider.map.click({ position: { x: 330, y: 120 } });
    await expect(page.locator(".offer")).toBeInViewport({ ratio: 0.99 });
    await rider.map.click({ position: { x: 30, y: 150 } });
    await expect(page.locator(".offer")).toHaveCount(0);
  });
});
