// Journeys that start or end by bike, shared bike, car or booked ride.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { expectAccessible } from "./accessibility.ts";
import { compile, MARKUP, VILLAGE, writeFeed } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";

/** From a farm 3.3 km south of Ärztehaus. */
const FROM_THE_FARM = "v=1&from=49.97000,8.50000&fromName=Farm&to=Вокзал&at=2024-03-06T07:30";

const DOCKS = JSON.stringify({
  data: {
    stations: [
      { station_id: "1", name: "Barn", lat: 49.971, lon: 8.5, capacity: 10 },
      { station_id: "2", name: "Surgery", lat: 49.999, lon: 8.5, capacity: 10 },
      { station_id: "3", name: "Chemist", lat: 49.999, lon: 8.503, capacity: 10 },
      { station_id: "4", name: "Pond", lat: 49.972, lon: 8.503, capacity: 10 },
    ],
  },
});

/** A van that serves the farm and Ärztehaus, at half an hour's notice. */
function withVan(): Record<string, string> {
  const [columns, ...calls] = VILLAGE["stop_times.txt"].split("\n");
  const corners = "[[8.48,49.96],[8.52,49.96],[8.52,50.005],[8.48,50.005],[8.48,49.96]]";
  return {
    "routes.txt": `${VILLAGE["routes.txt"]}\nvan,Van,3,555500`,
    "trips.txt": `${VILLAGE["trips.txt"]}\nvan,daily,van,`,
    "stop_times.txt": [
      `${columns},location_id,start_pickup_drop_off_window,end_pickup_drop_off_window,pickup_type,drop_off_type,pickup_booking_rule_id`,
      ...calls.map((call) => `${call},,,,,,`),
      "van,1,,,,heath,06:00:00,20:00:00,2,1,call",
      "van,2,,,,heath,06:00:00,20:00:00,1,2,",
    ].join("\n"),
    "booking_rules.txt": `booking_rule_id,booking_type,prior_notice_duration_min,phone_number,booking_url,message
      call,1,30,555-0100,https://example.org/book,${MARKUP}`,
    "locations.geojson": `{"type":"FeatureCollection","features":[{"type":"Feature","id":"heath",
      "properties":{},"geometry":{"type":"Polygon","coordinates":[${corners}]}}]}`,
  };
}

const miles = (page: Page) => page.getByRole("combobox", { name: "Start and end" });

test("a rider cycles to the stop, and the return trip comes back to the bike", async ({
  rider,
  page,
}) => {
  await rider.follow(FROM_THE_FARM);
  await miles(page).selectOption("Bike to the stop");
  const card = rider.journeys.filter({ hasText: "from Ärztehaus" }).first();
  await expect(card.locator("summary").getByRole("img", { name: /^Cycle \d+ min/ })).toBeVisible();
  await expect(page).toHaveURL(/access=bike/);
  await card.locator("summary").click();
  await expect(card).toContainText(/An estimate.*Lock your bike at Ärztehaus/);
  await expectAccessible(page);

  await card.getByRole("button", { name: "Return trip" }).click();
  await expect(rider.field("To")).toHaveValue("Farm");
  await expect(page).toHaveURL(/parkedAt=50.00000,8.50000.*egress=bike/);
  await page.reload();
  await expect(page.locator(".parked")).toHaveText("Your bike waits at Ärztehaus");
  expect(await rider.bestLines()).toMatch(/^Bus 3, Cycle/);
  await page.getByRole("button", { name: "Do not fetch it" }).click();
  await expect(miles(page)).toHaveValue("walk-walk");
  await expect(page).not.toHaveURL(/parkedAt|egress/);
});

test("cycling all the way hides no later ride, and the bike comes home", async ({
  rider,
  page,
}) => {
  await rider.follow("v=1&from=Ärztehaus&to=Вокзал&at=2024-03-06T12:00&access=bike");
  await page.getByRole("button", { name: "Later" }).click();
  await expect(rider.list).toContainText("23:50");
  await rider.best.locator("summary").click();
  await rider.best.getByRole("button", { name: "Return trip" }).click();
  await expect(miles(page)).toHaveValue("bikeOnBoard");
});

test("park and ride says where to park, and the way back fetches the car", async ({
  rider,
  page,
}) => {
  const railway = { "routes.txt": VILLAGE["routes.txt"].replace("3,3,3,", "3,3,2,") };
  await rider.follow(`${FROM_THE_FARM}&access=car&walking=5`, railway);
  const card = rider.journeys.filter({ hasText: "Park at Ärztehaus" }).first();
  await card.locator("summary").click();
  await card.getByRole("button", { name: "Return trip" }).click();
  await expect(page.locator(".parked")).toHaveText("Your car waits at Ärztehaus");
  await expect(rider.best).toContainText("By car");
});

test("cycling all the way does not read as a walk", async ({ rider, page }) => {
  await rider.follow("v=1&from=Ärztehaus&to=Вокзал&at=2024-03-06T12:00&access=bike");
  await expect(rider.best.locator(".boards")).toHaveText(/km by bike$/);
  await rider.best.locator("summary").click();
  await rider.best.getByRole("button", { name: "Start trip" }).click();
  await expect(page.getByRole("heading", { name: "Cycle to Вокзал" })).toBeVisible();
});

test("what a network cannot serve is not offered, and a link that asks for it is told", async ({
  rider,
  page,
}) => {
  await rider.follow(`${TRIP}&access=sharedBike`);
  await expect(page.locator("#banners")).toContainText("There are no shared bikes here");
  await expect(miles(page)).not.toContainText(/Shared bike|Park and ride|Bike on board/);
  expect(await rider.bestLines()).toMatch(/^Bus/);
});

test("a link's bike on board says where the timetable is silent", async ({ rider, page }) => {
  await rider.follow(`${FROM_THE_FARM}&bikeOnBoard=true`);
  await expect(page.locator("#banners")).toContainText("names no trip that takes bikes");
  await expect(rider.list).toContainText("does not say if bikes are allowed");
});

test("a shared bike names its docks, and the next one", async ({ rider, host, page }) => {
  const feed = writeFeed({ ...VILLAGE, "station_information.json": DOCKS });
  host.offer(compile(feed, "--gbfs", join(feed, "station_information.json")).bytes);
  await page.goto(`${host.url}#${FROM_THE_FARM}`);
  await expect(rider.best).toBeVisible();
  await miles(page).selectOption("Shared bike");
  await expect(rider.best).toContainText(/Barn.*Shared bike \d+ min.*go to Pond.*Surgery/);
  await expect(rider.map.getByTitle("Chemist")).toBeVisible();

  await page.goto("about:blank");
  await rider.follow(TRIP);
  await expect(page.locator("#banners")).toContainText("There are no shared bikes here");
});

test("a dock that runs empty is named, and the trip goes on by the next", async ({
  rider,
  host,
  page,
}) => {
  const now = Date.parse("2024-03-06T07:30:00+01:00");
  const count = (empty: string[]) => {
    const stations = ["1", "2", "3", "4"].map((id) => ({
      station_id: id,
      num_bikes_available: empty.includes(id) ? 0 : 9,
      num_docks_available: 9,
    }));
    host.files.set(
      "station_status.json",
      JSON.stringify({ last_updated: now / 1000, data: { stations } }),
    );
    return page.evaluate(() => dispatchEvent(new Event("online")));
  };
  const feed = writeFeed({ ...VILLAGE, "station_information.json": DOCKS });
  const { bytes } = compile(feed, "--gbfs", join(feed, "station_information.json"));
  host.offer(bytes, { live: ["station_status.json"] });
  await page.clock.setFixedTime(now);
  await page.goto(`${host.url}#${FROM_THE_FARM}&access=sharedBike`);
  await expect(page.locator("#live")).toContainText("No live counts of shared bikes");
  await rider.best.locator("summary").click();
  await count(["1", "4"]);
  await expect(rider.best.locator("summary")).toContainText("No bikes at Barn");

  await count([]);
  await expect(rider.best.locator(".breach")).toHaveCount(0);
  await rider.best.getByRole("button", { name: "Start trip" }).click();
  const trip = page.getByRole("region", { name: "Your trip" });
  await expect(trip).toContainText("Then: Shared bike");
  await count(["1"]);
  await expect(trip).toContainText("No bikes at Barn");
  await trip.getByRole("button", { name: "Plan on from here" }).click();
  await expect(trip.getByRole("heading")).toContainText("Pond");
});

test("a booked ride says how and by when, also in the calendar and behind its link", async ({
  rider,
  page,
}) => {
  await rider.follow(FROM_THE_FARM, withVan());
  await expect(rider.best.locator("summary")).toContainText(
    /Van picks you up between.*Book by 0[67]:/,
  );
  await rider.best.locator("summary").click();
  await expect(rider.best.getByRole("link", { name: "Call" })).toHaveAttribute(
    "href",
    "tel:5550100",
  );
  await expect(rider.best.locator(".booking")).toContainText(MARKUP);
  await expectAccessible(page);

  const saved = page.waitForEvent("download");
  await rider.best.getByRole("button", { name: "Add to calendar" }).click();
  const event = readFileSync(await (await saved).path(), "utf8").replace(/\r\n /g, "");
  expect(event).toMatch(/Book by.*Pick-up between.*555-0100/);
  await page.goto("about:blank");
  await page.goto(event.match(/^URL:(.*)/m)?.[1] ?? "");
  await expect(rider.list.locator("details[open]")).toContainText("Van picks you up");
});

test("a ride for now leaves time to book it", async ({ rider, page }) => {
  await page.clock.setFixedTime("2024-03-06T10:00:20+01:00");
  await rider.follow("v=1&from=49.97000,8.50000&to=Ärztehaus&walking=5", withVan());
  await expect(rider.list).toContainText(/between 10:31 and.*Book by 10:01/);
});

test("a rider who has booked gets that ride back, and waits for it", async ({ rider, page }) => {
  const times = "2024-03-06T10:31:00%2B01:00*2024-03-06T10:50:00%2B01:00";
  const ride = `ride=van*2024-03-06**A*${times}*0*booked`;
  await page.clock.setFixedTime("2024-03-06T10:20:00+01:00");
  await rider.follow(
    `v=1&from=49.97000,8.50000&to=Ärztehaus&at=2024-03-06T10:00&${ride}`,
    withVan(),
  );
  await expect(rider.list).toContainText("Book by 10:21");
  const card = rider.list.locator("details[open]");
  await expect(card).toContainText(/between 10:31 and.*Booking closed at 10:01/);
  await card.getByRole("button", { name: "Start trip" }).click();
  await page.clock.setFixedTime("2024-03-06T10:40:00+01:00");
  await page.getByRole("button", { name: "I missed it" }).click();
  await expect(page.getByText("It may still come until 10:46")).toBeVisible();
  await expect(page.getByRole("heading", { name: "Wait to be picked up" })).toBeVisible();
});

test("direct only and a stay travel in the link", async ({ rider, page }) => {
  await rider.follow(`${TRIP}&transfers=0&reliability=0`);
  await page.getByText("More options").click();
  await page.getByLabel("Changes", { exact: true }).selectOption("Direct only");
  await expect(page).toHaveURL(/maxChanges=0/);
  expect(await rider.bestLines()).toBe("Bus 3");
  await page.getByLabel("Changes", { exact: true }).selectOption("As needed");
  await rider.choose("Via", "Market");
  await page.getByLabel("Stay there").selectOption("15 min");
  await expect(page).toHaveURL(/viaStay=900/);
  await page.reload();
  await expect(rider.best.locator("summary .times")).toContainText("08:5");
  await expect(rider.best.locator("summary")).toContainText("Stay 15 min at Market");
});
