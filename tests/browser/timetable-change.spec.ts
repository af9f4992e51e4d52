// A site with two timetables. The new one begins on 7 March, though the old one's calendar runs on.

import type { Page } from "@playwright/test";
import { calls, VILLAGE, village } from "./feeds.ts";
import type { Host } from "./host.ts";
import { test } from "./live-rider.ts";
import { late, message } from "./realtime.ts";
import { expect } from "./rider.ts";

/** Line 3 is now line 30, and goes on to a new stop. The stops have swapped their ids. */
const NEW = {
  "calendar.txt": VILLAGE["calendar.txt"].replace("20240301,20240331", "20240307,20240430"),
  "stops.txt": `stop_id,stop_name,stop_lat,stop_lon
    C,Ärztehaus,50.00,8.50
    A,Вокзал,50.04,8.50
    B,Market Garden,50.02,8.44
    D,Airport,50.09,8.50`,
  "routes.txt": "route_id,route_short_name,route_type\n30,30,3",
  "trips.txt": "route_id,service_id,trip_id\n30,daily,early",
  "stop_times.txt": [
    "trip_id,stop_sequence,stop_id,arrival_time,departure_time",
    ...calls("early", "C 08:15, B 08:30, A 08:45, D 09:00"),
  ].join("\n"),
};
const DIRECT = "v=1&from=stop:A&fromName=Ärztehaus&to=Вокзал&transfers=5";

const at = (time: string) => Date.parse(`2024-03-${time}+01:00`);

async function open(page: Page, host: Host, now: string, link: string, more = {}) {
  host.offer(village(), { otherSnapshots: ["new.surehop"], ...more });
  host.files.set("new.surehop", village(NEW));
  await page.clock.install({ time: at(now) });
  await page.clock.setFixedTime(at(now));
  await page.goto(`${host.url}#${link}`);
}

async function goTo(page: Page, time: string): Promise<void> {
  await page.clock.setFixedTime(at(time));
  await page.clock.fastForward(20_000);
}

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("each day is planned on its own timetable, also offline", async ({ rider, host, page }) => {
    await open(page, host, "06T07:55", `${DIRECT}&avoidLines=1`);
    await expect(page.getByText("Works offline on this device.")).toBeVisible();
    host.stop();
    await page.reload();
    const best = () => expect.poll(() => rider.bestLines());
    await best().toBe("Bus 3");
    await expect(page.locator("#about")).toContainText("1 Mar 2024 to 30 Apr 2024");
    await rider.setTime("2024-03-08", "07:55");
    await expect(rider.best).toContainText(/08:15.*08:4\d/);
    await best().toBe("Bus 30");
    await rider.choose("To", "Airp");
    await expect(rider.field("To")).toHaveValue("Airport");
    await expect(rider.best).toContainText(/08:15.*09:0\d/);
    for (const [link, answer] of [
      ["at=2024-03-07T00:45&arriveBy=true", "23:50"],
      ["at=2024-03-07T09:30&arriveBy=true", "08:15"],
      ["at=2024-03-07T00:30&last=true", "23:50"],
      ["at=2024-03-07T12:00&last=true", "08:15"],
      ["at=2024-03-08T07:55&via=Market", "Nothing"],
    ] as const) {
      await page.goto(`${host.url}#${DIRECT}&maxWalk=500&${link}`);
      await expect(rider.best.or(rider.notice.filter({ hasText: /./ })).first()).toContainText(
        answer,
      );
    }
  });
});

test("a page that stays open has the old night bus, and then the new morning", async ({
  rider,
  host,
  page,
}) => {
  await open(
    page,
    host,
    "06T23:55",
    "v=1&from=Market+Garden&to=Вокзал&maxWalk=500&board=Market+Garden",
  );
  const rows = page.getByRole("dialog", { name: "Departures" }).getByRole("row");
  await expect(rows.filter({ hasText: /\d\d:\d\d/ })).toHaveText([/00:10/, /08:30/]);
  await page.keyboard.press("Escape");
  await expect(rider.best).toContainText("00:10");
  await goTo(page, "07T00:05");
  await expect(page.getByLabel("Time", { exact: true })).toHaveValue("00:05");
  await expect(rider.list).toHaveAttribute("aria-busy", "false");
  await expect(rider.best).toContainText("00:10");
  await goTo(page, "07T00:20");
  await expect(rider.best).toContainText("08:30");
  expect(await rider.bestLines()).toBe("Bus 30");
  await expect(rider.list).not.toContainText("08:20");
});

test("a trip keeps its run and its live data through the change", async ({
  rider,
  host,
  page,
  agency,
}) => {
  agency.send(message([late("night", 0)], at("06T23:45")));
  await open(page, host, "06T23:45", DIRECT, {
    live: [agency.url],
    // A file that is missing takes nothing from the others.
    otherSnapshots: ["missing.surehop", "new.surehop"],
  });
  await expect(page.getByText(/Live data from/)).toBeVisible();
  await rider.best.locator("summary").click();
  await rider.best.getByRole("button", { name: "Start trip" }).click();
  const trip = page.getByRole("region", { name: "Your trip" });
  await expect(trip).toContainText("Board at Ärztehaus");
  await goTo(page, "06T23:58");
  await expect(trip.getByRole("heading")).toHaveText("Ride to Вокзал");
  agency.send(message([late("night", 12)], at("07T00:15")));
  await goTo(page, "07T00:15");
  await page.reload();
  await expect(trip.getByRole("heading")).toHaveText("Ride to Вокзал");
  await expect(trip).toContainText(/00:4[12]/);
});
