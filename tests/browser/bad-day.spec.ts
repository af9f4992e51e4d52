// A trip on a phone when things go wrong. Bus 1 feeds a tram at Central.

import type { BrowserContext, Page } from "@playwright/test";
import { expectAccessible } from "./accessibility.ts";
import { calls, village } from "./feeds.ts";
import { test as base } from "./live-rider.ts";
import { cancelled, late, MORNING, message, skipped } from "./realtime.ts";
import { expect } from "./rider.ts";

const TRIPS = {
  bus1: "Alder 08:00, Birch 08:04, Cedar 08:08, Central 08:12",
  bus2: "Alder 08:15, Birch 08:19, Cedar 08:23, Central 08:27",
  cross1: "Cedar 08:15, Harbour 08:58",
  express1: "Central 08:24, Harbour 08:44",
  tram1: "Central 08:19, Isle 08:27, Harbour 08:35",
  tram2: "Central 08:49, Isle 08:57, Harbour 09:05",
};
/** Metres north and east of Alder. */
const STOPS = {
  Alder: [0, 0],
  Birch: [2500, 0],
  Cedar: [5000, 0],
  Central: [8000, 0],
  Isle: [8000, 4800],
  Harbour: [8000, 6000],
};
const LINES = { bus: "1,3", cross: "X,3", express: "E,3", tram: "T,0" };
const place = (north = 0, east = 0) => ({
  latitude: 50 + north / 111_195,
  longitude: 8.5 + east / 71_400,
});
const point = (north: number, east: number) => Object.values(place(north, east)).join();
const rows = <T>(head: string, all: Record<string, T>, row: (id: string, it: T) => string[]) =>
  [head, ...Object.entries(all).flatMap(([id, it]) => row(id, it))].join("\n");
const FEED = {
  "stops.txt": rows("stop_id,stop_name,stop_lat,stop_lon", STOPS, (id, [north = 0, east = 0]) => [
    `${id},${id},${point(north, east)}`,
  ]),
  "routes.txt": rows("route_id,route_short_name,route_type", LINES, (id, it) => [`${id},${it}`]),
  "trips.txt": rows("route_id,service_id,trip_id", TRIPS, (id) => [
    `${id.slice(0, -1)},daily,${id}`,
  ]),
  "stop_times.txt": rows("trip_id,stop_sequence,stop_id,arrival_time,departure_time", TRIPS, calls),
};
const LINK = "v=1&network=Testing&at=2024-03-06T07:50&reliability=0&maxWalk=2000";
const ENDS = "&from=stop:Alder&to=stop:Harbour";
const DOORS = `&from=${point(0, -150)}&to=${point(8000, 6400)}&toName=Work`;

class Traveller {
  readonly trip;
  readonly next;
  readonly trouble;
  private news: Parameters<typeof message>[0] = [];

  constructor(
    private readonly page: Page,
    private readonly context: BrowserContext,
    private readonly send: (body: Buffer) => void,
  ) {
    this.trip = page.getByRole("region", { name: "Your trip" });
    this.next = this.trip.getByRole("heading");
    this.trouble = this.trip.locator(".broken p");
  }

  /** Moves the clock, and has the feed say something new from then on. */
  async at(clock: string, news = this.news): Promise<void> {
    const time = Date.parse(`2024-03-06T${clock}+01:00`);
    this.news = news;
    this.send(message(news, time));
    await this.page.clock.setFixedTime(time);
    await this.page.clock.fastForward(20_000);
  }

  async isAt(north: number, east: number): Promise<void> {
    await this.context.grantPermissions(["geolocation"]);
    await this.context.setGeolocation(place(north, east));
  }

  tap(name: string | RegExp): Promise<void> {
    return this.trip.getByRole("button", { name }).click();
  }

  async start(): Promise<void> {
    const card = this.page.getByRole("list", { name: "Journeys" }).getByRole("listitem").first();
    const start = card.getByRole("button", { name: "Start trip" });
    await expect(this.page.locator("#journeys")).toHaveAttribute("aria-busy", "false");
    if (!(await start.isVisible())) await card.locator("summary").first().click();
    await start.click();
  }
}

const test = base.extend<{ you: Traveller; plan: (link?: string) => Promise<void> }>({
  you: ({ page, context, agency }, use) =>
    use(new Traveller(page, context, (body) => agency.send(body))),
  plan: async ({ host, agency, page, rider }, use) => {
    await page.clock.install({ time: MORNING });
    await page.clock.setFixedTime(MORNING);
    agency.send(message([]));
    host.files.set("other.surehop", village());
    host.offer(village(FEED), { live: [agency.url] });
    const other = { name: "Other", snapshot: "other.surehop" };
    host.change({ networks: [...host.settings.networks, other] });
    await use(async (link = ENDS) => {
      await page.goto(`${host.url}#${LINK}${link}`);
      await expect(rider.best).toBeVisible();
      await expect(page.getByText(/Live data from/)).toBeAttached();
    });
  },
});

test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

test("a late bus moves the steps, and the lost tram stays told", async ({ you, plan, page }) => {
  await plan();
  await you.start();
  await you.at("08:02", [late("bus1", 10)]);
  await expect(you.trip).toContainText("Board at Alderin 8 min");
  await expect(you.trouble).toContainText("Tram T at 08:19 leaves before you get there");
  await expect(you.trip.getByRole("button", { name: "Plan on from here" })).toBeInViewport();
  await expectAccessible(page);
  await you.at("08:14");
  await expect(you.next).toHaveText("Ride to Central");
  await expect(you.trouble).toContainText("Tram T at 08:19");
  await you.at("08:21");
  await expect(you.next).toHaveText("Get off at the next stop, Central");
});

test("a cancelled bus is not the way on, nor a skipped stop the one to get off at", async ({
  you,
  plan,
}) => {
  await plan();
  await you.start();
  await you.at("08:01", [cancelled("bus1")]);
  await expect(you.next).toHaveText("Choose how to go on");
  await you.tap("Plan on from here");
  await expect(you.trip).toContainText("Board at Alderin 14 min");
  await you.at("08:51", [skipped("tram2", 3)]);
  await expect(you.trouble).toContainText("skips your stop");
  await you.tap("Plan on from here");
  await expect(you.next).toHaveText("Ride to Isle");
});

test("a rider on a good bus is not put off it", async ({ you, plan }) => {
  await plan();
  await you.start();
  await you.at("08:02", ["tram1", "express1", "cross1"].map(cancelled));
  await you.tap("Plan on from here");
  await expect(you.trip.locator(".then")).toContainText(/Central.*08:49/);
  await expect(you.next).toHaveText("Ride to Central");
});

test("I missed it asks which ride, takes a double tap as one, and can be undone", async ({
  you,
  plan,
  page,
}) => {
  await plan();
  await you.start();
  await you.at("08:14");
  await expect(you.next).toHaveText("Board at Central");
  await you.trip.getByRole("button", { name: "I missed it" }).dblclick();
  const question = you.trip.getByRole("group", { name: "Which one did you miss?" });
  await expect(question.getByRole("button")).toHaveText([/Alder/, /Central/, "None of these"]);
  await expectAccessible(page);
  await you.tap(/08:00 · Alder/);
  await expect(you.trip).toContainText("Board at Alderin 1 min");
  await you.tap("I missed it");
  await you.tap("Undo");
  await expect(you.trip).toContainText("Board at Centralin 5 min");
});

test("a via is kept, and after the last tram the rider is stranded, on any network", async ({
  you,
  plan,
  page,
}) => {
  await plan(`${ENDS}&via=stop:Isle`);
  await you.start();
  await you.at("08:00:40");
  await you.tap("I just got on");
  await you.tap("1 · 08:00");
  await expect(you.trip.getByRole("button", { name: "Undo" })).toBeVisible();
  await you.tap("Planner");
  await page.getByRole("combobox", { name: "Network" }).selectOption("Other");
  await page.getByRole("button", { name: "Back to your trip" }).click();
  await you.at("08:20");
  await expect(you.next).toHaveText("Ride to Harbour");
  await you.tap("I missed it");
  await expect(you.trip).toContainText("Board at Centralin 29 min");
  await you.at("08:50");
  await you.tap("I missed it");
  await expect(you.next).toHaveText("No way on until 08:19 (Thu 7 Mar)");
});

test("a position keeps the last steps of a late ride", async ({ you, plan }) => {
  await you.isAt(0, -150);
  await plan(DOORS);
  await you.start();
  await expect(you.trip.getByLabel("Follow my position")).toBeChecked();
  await you.isAt(8000, 5570);
  await you.at("08:44");
  await expect(you.trip).toContainText("Get off at the next stop, Harbourin 2 min");
  await you.isAt(8000, 6150);
  await you.at("08:47");
  await expect(you.next).toHaveText("Walk to Work");
});

test("a rider who never left home is not guided to the end", async ({ you, plan }) => {
  await you.isAt(0, -150);
  await plan(DOORS);
  await you.start();
  await expect(you.next).toHaveText("Set off for Alder");
  await you.at("08:03");
  await expect(you.trouble).toContainText("Bus 1 at 08:00 leaves before you get there");
  await you.at("08:50");
  await expect(you.next).toHaveText("Choose how to go on");
});

test("a bus that is a little early is no alarm, and Board at shows without a position", async ({
  you,
  plan,
}) => {
  await plan(DOORS);
  await you.start();
  await you.at("07:59:10", [late("bus1", -0.25)]);
  await expect(you.trip).toContainText(/Board at Alder.*early/);
  await expect(you.trouble).toBeEmpty();
});

test("a cancellation outlasts a reload without the feed", async ({ you, plan, page, agency }) => {
  await plan();
  await you.start();
  await you.at("08:02", [cancelled("tram1")]);
  await expect(you.trouble).toContainText("Tram T at 08:19 is cancelled");
  agency.stop();
  await page.reload();
  await expect(you.trouble).toContainText("Tram T at 08:19 is cancelled");
  await you.tap("Plan on from here");
  await expect(you.trip.locator(".then")).toContainText("08:24");
});

test("trouble shows over the planner, and a second trip asks before it replaces the first", async ({
  you,
  plan,
  page,
}) => {
  await plan();
  await you.start();
  await you.tap("Planner");
  await you.at("08:05", [cancelled("tram1")]);
  await expect(page.locator("#trip-bar").getByText(/08:19 is cancelled/)).toBeInViewport();
  await you.at("08:06", []);
  await you.start();
  await page.getByRole("button", { name: "Keep my trip" }).click();
  await expect(you.trip).toBeHidden();
  await you.start();
  await page.getByRole("button", { name: "Start this one" }).click();
  await expect(you.trouble).toContainText("Bus 1 at 08:00 leaves before you get there");
});

test("another vehicle is followed, and Get off can make a sound", async ({ you, plan, page }) => {
  await page.addInitScript(() => {
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (when) {
      sessionStorage.tones = Number(sessionStorage.tones ?? 0) + 1;
      start.call(this, when);
    };
  });
  const tones = () => page.evaluate(() => Number(sessionStorage.tones ?? 0));
  await plan("&from=stop:Alder&to=stop:Birch");
  await you.start();
  await expect(you.trip).toContainText("Keep this page in sight");
  await you.trip.getByLabel(/Sound/).check();
  const sample = await tones();
  await you.tap("I just got on");
  await you.at("08:15");
  await you.tap("1 · 08:15");
  await expect(you.next).toHaveText("Ride to Birch");
  await you.at("08:18");
  await expect(you.next).toHaveText("Get off at the next stop, Birch");
  expect([sample, await tones()]).toEqual([3, 6]);
});

test("a trip that is ended in one tab ends in the other", async ({ you, plan, page, context }) => {
  await plan();
  await you.start();
  await expect(you.next).toHaveText("Board at Alder");
  const other = await context.newPage();
  await other.goto(page.url());
  await other.getByRole("button", { name: "End trip" }).click();
  await expect(you.trip).toBeHidden();
});
