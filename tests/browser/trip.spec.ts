import type { Page } from "@playwright/test";
import { expectAccessible } from "./accessibility.ts";
import { test } from "./live-rider.ts";
import { cancelled, late, message } from "./realtime.ts";
import { expect, type Rider } from "./rider.ts";

const DIRECT = "&transfers=5";

const at = (time: string) => Date.parse(`2024-03-06T${time}+01:00`);
const trip = (page: Page) => page.getByRole("region", { name: "Your trip" });
const next = (page: Page) => trip(page).getByRole("heading");

async function start({ best, page }: Rider): Promise<void> {
  await expect(page.getByText(/Live data from/)).toBeVisible();
  await best.locator("summary").click();
  await best.getByRole("button", { name: "Start trip" }).click();
}

async function goTo(page: Page, time: string): Promise<void> {
  await page.clock.setFixedTime(at(time));
  await page.clock.fastForward(20_000);
}

test.beforeEach(({ agency }) => agency.send(message([])));

test("a trip follows the clock, says when to get off, and outlasts a reload", async ({
  rider,
  page,
  open,
}) => {
  await page.addInitScript(() => {
    navigator.vibrate = () =>
      Boolean(sessionStorage.setItem("buzzes", `${Number(sessionStorage.buzzes ?? 0) + 1}`));
  });
  await open(DIRECT);
  await start(rider);
  await expect(trip(page)).toContainText("Board at Ärztehausin 7 min");
  await expect(trip(page)).toContainText(/9 times in 10 you are there by \d\d:\d\d/);
  await expectAccessible(page);
  await goTo(page, "08:10");
  await page.reload();
  await expect(next(page)).toHaveText("Ride to Вокзал");
  await expect(trip(page)).toContainText(/\d+ min left.*2 stops to go/);
  await goTo(page, "08:39");
  await expect(next(page)).toHaveText("Get off at the next stop, Вокзал");
  await goTo(page, "08:50");
  await expect(next(page)).toHaveText("You are at Вокзал");
  expect(await page.evaluate(() => sessionStorage.buzzes)).toBe("1");
  await trip(page).getByRole("button", { name: "End trip" }).click();
  await page.reload();
  await expect(rider.best).toBeVisible();
  await expect(trip(page)).toBeHidden();
});

test("I missed it plans on from the stop where it happened", async ({ rider, page, open }) => {
  await open();
  await start(rider);
  await goTo(page, "08:13");
  await trip(page).getByRole("button", { name: "I missed it" }).click();
  await trip(page).getByRole("button", { name: "08:12 · Market" }).click();
  await expect(trip(page)).toContainText("Board at Marketin 29 min");
});

test("the missed vehicle is not offered again, though its time has not come", async ({
  rider,
  page,
  open,
}) => {
  await open();
  await start(rider);
  await goTo(page, "07:59");
  await trip(page).getByRole("button", { name: "I missed it" }).click();
  await expect(trip(page).locator(".next").getByRole("img", { name: "Bus 3" })).toBeVisible();
});

test("live data moves the trip, and a broken change is planned on only when asked", async ({
  rider,
  page,
  agency,
  open,
}) => {
  await open();
  await start(rider);
  agency.send(message([late("in", 1)]));
  await goTo(page, "07:56");
  await expect(trip(page)).toContainText("Board at Ärztehausin 5 min");
  agency.send(message([cancelled("on")], at("08:05")));
  await goTo(page, "08:05");
  await expect(trip(page)).toContainText("no longer works. Bus 2 at 08:12 is cancelled");
  await expectAccessible(page);
  await trip(page).getByRole("button", { name: "Plan on from here" }).click();
  await expect(trip(page).locator(".then")).toContainText("08:42");
  await expect(next(page)).toHaveText("Ride to Market");
  await expect(trip(page)).not.toContainText("no longer works");
});

test("a position overrules the clock, and shows a change to be lost", async ({
  rider,
  page,
  context,
  open,
}) => {
  await context.grantPermissions(["geolocation"]);
  await context.setGeolocation({ latitude: 50, longitude: 8.5 });
  await open();
  await start(rider);
  await expect(rider.map.getByRole("img", { name: "You are here" })).toBeVisible();
  await goTo(page, "08:14");
  await context.setGeolocation({ latitude: 50.01, longitude: 8.515 });
  await expect(next(page)).toHaveText("Ride to Market");
  await expect(trip(page)).toContainText("Bus 2 at 08:12 leaves before you get there");
  await trip(page).getByRole("button", { name: "Plan on from here" }).click();
  await expect(trip(page).locator(".then")).toContainText("08:42");
});

test("the screen is kept on while that is asked for", async ({ rider, page, open }) => {
  await page.addInitScript(() => {
    const request = async () => {
      const lock = {
        released: false,
        release: async () => Object.assign(lock, { released: true }),
      };
      return Object.assign(window, { lock }).lock;
    };
    Object.defineProperty(navigator, "wakeLock", { value: { request } });
  });
  const isHeld = () => page.evaluate(() => Object(window).lock?.released === false);
  await open();
  await start(rider);
  expect(await isHeld()).toBe(false);
  await trip(page).getByLabel("Keep the screen on").check();
  await expect.poll(isHeld).toBe(true);
  await trip(page).getByRole("button", { name: "End trip" }).click();
  await expect.poll(isHeld).toBe(false);
});

test.describe("with no connection", () => {
  test.use({ serviceWorkers: "allow" });

  test("a trip opens, and plans on", async ({ rider, page, host, agency, open }) => {
    await open();
    await start(rider);
    await expect(page.locator("#device")).toContainText("Works offline");
    host.stop();
    agency.stop();
    await goTo(page, "08:13");
    await page.reload();
    await expect(page.locator("#journeys")).toHaveAttribute("aria-busy", "false");
    await trip(page).getByRole("button", { name: "I missed it" }).click();
    await trip(page).getByRole("button", { name: "08:12 · Market" }).click();
    await expect(trip(page)).toContainText("Board at Marketin 29 min");
  });
});
