import type { Page } from "@playwright/test";
import { expectAccessible } from "./accessibility.ts";
import { MARKUP } from "./feeds.ts";
import { test } from "./live-rider.ts";
import { Agency, alert, cancelled, late, MORNING, message, seen } from "./realtime.ts";
import { expect } from "./rider.ts";

const age = (page: Page) => page.getByText(/Live data from/);
const nextPoll = (page: Page) => page.clock.fastForward(20_000);

test("a journey shows its delay, its vehicle, its alerts and the data's age", async ({
  rider,
  page,
  agency,
  open,
}) => {
  const news = [
    late("in", 1),
    seen("in", 50, 8.5),
    alert("2", MARKUP.replace("<", "&lt;"), `<b>Diverted</b> ${MARKUP}today`),
  ];
  agency.send(message(news, MORNING - 12_000));
  await open();
  await expect(age(page)).toHaveText("Live data from 12 s ago");
  await expect(rider.map.getByRole("img", { name: "Bus 1 is here now" })).toBeVisible();
  await expect(rider.best.locator("summary")).toContainText(MARKUP);
  await rider.best.locator("summary").click();
  await expect(rider.best.getByText("Live: 1 min late, timetable 08:00")).toBeVisible();
  await expect(rider.best.getByText("Diverted today")).toBeVisible();
  await expectAccessible(page);

  const share = rider.best.getByRole("button", { name: "Share" });
  await share.focus();
  agency.send(message([late("in", 0)]));
  await nextPoll(page);
  await expect(rider.best.getByText("Live: on time")).toBeVisible();
  await expect(share).toBeFocused();
  await expect(rider.best).not.toContainText(MARKUP);
  await expect(rider.map.locator(".vehicle")).toHaveCount(0);
});

test("a journey that breaks stays, marked, until the rider plans again", async ({
  rider,
  page,
  agency,
  open,
}) => {
  agency.send(message([late("in", 0)]));
  await open();
  await expect(rider.best.locator(".live-flag")).toBeVisible();
  agency.send(message([late("in", 6)]));
  await nextPoll(page);
  await expect(page.locator("#banners")).toContainText(
    "Bus 2 at 08:12 leaves before you get there",
  );
  agency.send(message([cancelled("in")]));
  await nextPoll(page);
  await expect(page.getByText("no longer works. Bus 1 at 08:00 is cancelled.")).toBeVisible();
  await expect(rider.best.locator(".breach")).toHaveText("Bus 1 at 08:00 is cancelled");
  await page.getByRole("button", { name: "Plan again" }).click();
  expect(await rider.bestLines()).toBe("Bus 3");
  await expect(page.getByText("no longer works")).toBeHidden();
});

test("the rider is told of a better journey, and is not moved to it", async ({
  rider,
  page,
  agency,
  open,
}) => {
  agency.send(message([cancelled("in"), late("direct", 0)]));
  await open();
  await expect(rider.best.locator(".live-flag")).toBeVisible();
  agency.send(message([late("direct", 0)]));
  await nextPoll(page);
  await expect(page.getByText(/better journey: Bus 1, Bus 2, arriving 08:2\d/)).toBeVisible();
  expect(await rider.bestLines()).toBe("Bus 3");
});

test("a hidden page asks for nothing, and catches up when it is shown", async ({
  page,
  agency,
  open,
}) => {
  const setHidden = (value: boolean) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);
  agency.send(message([]));
  await open();
  await expect(age(page)).toBeVisible();
  await setHidden(true);
  for (let poll = 0; poll < 3; poll++) await nextPoll(page);
  agency.send("garbage");
  await setHidden(false);
  await expect(page.getByText("live data is missing")).toBeVisible();
  expect(agency.requests).toBe(2);
});

test("each fault of a feed is named, and its last good message still holds", async ({
  rider,
  host,
  page,
  agency,
  open,
}) => {
  const good = message([cancelled("in")]);
  const faults: Record<string, () => void> = {
    "garbled, or not GTFS-Realtime": () => agency.send("<html>Sign in</html>"),
    "made for another timetable": () => agency.send(message([..."abcdefgh", "in"].map(cancelled))),
    "too large": () => agency.send(Buffer.alloc(17 * 2 ** 20)),
    "down (it answers 503)": () => {
      agency.answer = (response) => response.writeHead(503).end();
    },
    "redirects to an address that this site may not read": () => {
      agency.answer = (response) => response.writeHead(302, { location: host.url }).end();
    },
    "does not let this site read it (CORS)": () => {
      agency.send(good);
      agency.allowsOtherSites = false;
    },
    "cannot be reached": () => agency.stop(),
  };
  agency.send(good);
  await open();
  await expect.poll(() => rider.bestLines()).toBe("Bus 3");
  for (const [step, [cause, bring]] of Object.entries(faults).entries()) {
    bring();
    await page.clock.fastForward(160_000);
    await expect(page.getByText("live data is missing")).toContainText(cause);
    await expect(age(page)).toBeVisible();
    await rider.slider("Walking").fill(`${step % 2 === 0 ? 0.1 : 0}`);
    expect(await rider.bestLines()).toBe("Bus 3");
  }
});

test("a slow feed holds up no answer, is given up, and is tried again", async ({
  rider,
  page,
  agency,
  open,
}) => {
  agency.answer = (response) => response.write(message([]));
  await open();
  await expect.poll(() => agency.requests).toBeGreaterThan(0);
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await page.clock.fastForward(10_000);
  await expect(page.getByText("No live data")).toContainText("too slow");
  agency.send(message([]));
  await page.clock.fastForward(160_000);
  await expect(age(page)).toBeVisible();
  await expect(page.getByText("No live data")).toBeHidden();
});

test("the town's feed is simulated, and says so", async ({ rider, page, host }) => {
  const town = host.settings.networks.find((it: { fictional?: boolean }) => it.fictional);
  await page.goto(`${host.url}#v=1&network=${town.name}`);
  await expect(rider.best).toBeVisible();
  await page.getByLabel("Simulate live data").check();
  await expect(page.getByText(/Simulated, \d+ s ago/)).toBeVisible();
  await expect(page.locator(".live-flag").first()).toBeVisible();
  await page.getByLabel("Simulate live data").uncheck();
  await expect(page.locator(".live-flag")).toHaveCount(0);
  expect(rider.outside).toEqual([]);
});

test("an old message still cancels, and the page says how old it is", async ({
  rider,
  page,
  agency,
  open,
}) => {
  agency.send(message([cancelled("in")], MORNING - 1_200_000));
  await open();
  await expect(age(page)).toHaveText("Live data from 20 min ago");
  await expect.poll(() => rider.bestLines()).toBe("Bus 3");
});

test("a feed's redirect to another host is followed", async ({ rider, agency, open }) => {
  const mirror = new Agency();
  await mirror.start();
  mirror.send(message([cancelled("in")]));
  agency.answer = (response) => response.writeHead(302, { location: mirror.url }).end();
  await open();
  await expect.poll(() => rider.bestLines()).toBe("Bus 3");
  mirror.stop();
});

test("a board shows a cancelled trip, and the alerts have a list", async ({
  page,
  agency,
  open,
}) => {
  agency.send(message([cancelled("in"), alert("x", "Road works", "All week")]));
  await open();
  await page.getByRole("button", { name: "Alerts (1)" }).click();
  await expect(page.getByRole("dialog")).toContainText(`${MARKUP}Road worksAll week`);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Departures" }).click();
  await expect(page.getByRole("row", { name: /08:00/ })).toContainText("Cancelled");
});
