import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expectAccessible } from "./accessibility.ts";
import { VILLAGE } from "./feeds.ts";
import { expect, type Rider, SLIDERS, TRIP, test } from "./rider.ts";

const FASTEST = `${TRIP}&reliability=0&transfers=0&walking=0`;

const setting = (rider: Rider) =>
  Promise.all(SLIDERS.map((name) => rider.slider(name).inputValue()));
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

async function fromMenu(page: Page, item: string): Promise<void> {
  await press(page, "Presets");
  await press(page, item);
}

async function takeDirectBus(rider: Rider): Promise<void> {
  const direct = rider.journeys.filter({ hasText: "Direct" });
  await direct.locator("summary").click();
  await press(rider.page, "I’ll take this one");
  await expect(direct).toContainText(/These settings suit|Noted/);
}

test("a slider shows its stretches, previews them, or says that it is idle", async ({
  rider,
  page,
}) => {
  await rider.follow(FASTEST);
  await expect(rider.slider("Walking")).toHaveAccessibleDescription(/No effect here/);
  const transfers = rider.slider("Transfers");
  const width = (await transfers.boundingBox())?.width ?? 0;
  await transfers.hover({ position: { x: width - 15, y: 10 } });
  const tip = page.getByRole("tooltip").filter({ hasText: "Direct" });
  await expect(tip).toContainText(/^0–[\d.]+12.*1 change[\d.]+–53.*Direct/);
  const previewed = rider.map.locator(".leaflet-preview-pane .journey-ride");
  await expect(previewed).toHaveAttribute("stroke", "#007700");
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await expectAccessible(page);

  const [, last, first] =
    /^0–(\d(?:\.\d)?)12.*change([\d.]+)–5/.exec((await tip.textContent()) ?? "") ?? [];
  await page.keyboard.press("Escape");
  await expect(previewed).toHaveCount(0);
  await transfers.fill(`${last}`);
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await transfers.fill(`${first}`);
  expect(await rider.bestLines()).toBe("Bus 3");

  await page.keyboard.press("Tab");
  await page.keyboard.press("Shift+Tab");
  await expect(tip).toBeVisible();
  await page.keyboard.press("PageDown");
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
});

test("cards say what they trade, the chart chooses, and presets set the sliders", async ({
  rider,
  page,
}) => {
  await rider.follow(FASTEST);
  await expect(rider.best.locator(".trade")).toHaveCount(0);
  await expect(rider.journeys.nth(1).locator(".trade")).toHaveText(
    /^2\d min later, \d min later on a bad day, one change fewer$/,
  );
  await page.getByText("Compare time and risk").click();
  const chart = page.getByRole("img", {
    name: /Bus 1, Bus 2: 08:2\d, chance of being late [2-5]\d%/,
  });
  await chart.locator("circle").nth(1).click();
  expect(await rider.drawnColours()).toEqual(["#007700"]);

  await fromMenu(page, "Fewest changes");
  expect(await setting(rider)).toEqual(["1", "5", "1"]);
  expect(await rider.bestLines()).toBe("Bus 3");
  await page.goBack();
  await expect(rider.slider("Transfers")).toHaveValue("0");
});

test("a pick is offered as a setting, kept, exported, erased and imported", async ({
  rider,
  page,
}) => {
  // One choice can tell of a rider who gives up 12 minutes for a direct bus, but not of one who gives 20.
  const quicker = VILLAGE["stop_times.txt"].replaceAll("08:40", "08:32");
  await rider.follow(FASTEST, { "stop_times.txt": quicker });
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await takeDirectBus(rider);
  await press(page, "I’ll take this one");
  expect(await setting(rider)).toEqual(["0", "0", "0"]);
  const offered = await page.locator(".setting strong").allTextContents();
  await press(page, "Use these settings");
  expect(await setting(rider)).toEqual(offered);
  expect(await rider.bestLines()).toBe("Bus 3");

  await page.reload();
  await expect(rider.best).toBeVisible();
  await fromMenu(page, "My profile");
  const dialog = page.getByRole("dialog", { name: "My profile" });
  await expect(dialog).toContainText("your one choice");
  await expectAccessible(page);
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Export")]);
  const exported = readFileSync(await download.path(), "utf8");
  expect(JSON.parse(exported)).toMatchObject({
    version: 1,
    choices: [{ chosen: { transfers: 0 } }],
  });

  await press(page, "Erase");
  await expect(dialog).toContainText("No choices yet");
  expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain("profile");
  for (const [text, outcome] of [
    [exported, "The profile is imported"],
    [exported.slice(0, 30), "it is not JSON"],
    ["null", "missing field"],
    ['{"version": 2}', "has version 2"],
  ] as const) {
    const file = { name: "mine.json", mimeType: "application/json", buffer: Buffer.from(text) };
    await dialog.locator("input").setInputFiles(file);
    await expect(dialog).toContainText(outcome);
    await expect(dialog).toContainText("your one choice");
  }
});

test("with storage refused, a profile lasts for the visit", async ({ rider, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("refused", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get });
  });
  await rider.follow(FASTEST);
  await takeDirectBus(rider);
  await fromMenu(page, "My profile");
  await expect(page.getByRole("dialog")).toContainText(/keeps nothing.*your one choice/);
});

test("a stored profile that cannot be read is named, and not written over", async ({
  rider,
  page,
  host,
}) => {
  const key = `surehop:${new URL(host.url).pathname}:profile`;
  const damaged = JSON.stringify({ version: 1, value: { version: 1, choices: "many" } });
  await page.addInitScript((entry) => localStorage.setItem(...entry), [key, damaged] as const);
  await rider.follow(FASTEST);
  await takeDirectBus(rider);
  await fromMenu(page, "My profile");
  await expect(page.getByRole("dialog")).toContainText(/cannot be read.*your one choice/);
  expect(await page.evaluate((key) => localStorage.getItem(key), key)).toBe(damaged);
});

test("six questions, by keyboard on a dark phone, find one who hates to walk", async ({
  rider,
  page,
  host,
}) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  const town = host.settings.networks.find((it: { fictional?: boolean }) => it.fictional);
  await page.goto(`${host.url}#v=1&network=${town.name}`);
  await expect(rider.best).toBeVisible();
  await fromMenu(page, "Find my settings");
  for (let number = 1; number <= 6; number++) {
    await expect(page.getByText(`Question ${number} of 6`)).toBeVisible();
    if (number === 1) await expectAccessible(page);
    const [one = 0, other = 0] = (await page.locator(".either .facts").allTextContents()).map(
      (facts) => {
        const [, length = 0, kilo] = /([\d.]+) (k?)m on foot/.exec(facts) ?? [];
        return Number(length) * (kilo ? 1000 : 1);
      },
    );
    for (const key of other < one ? ["Tab", "Tab", "Enter"] : ["Tab", "Enter"])
      await page.keyboard.press(key);
  }
  await expect(page.getByText("your 6 choices")).toBeVisible();
  expect(await setting(rider)).toEqual(["1", "1", "1"]);
  await press(page, "Use these settings");
  expect(Number(await rider.slider("Walking").inputValue())).toBeGreaterThan(2);

  await fromMenu(page, "Find my settings");
  for (let number = 1; number <= 6; number++) {
    await expect(page.getByText(`Question ${number} of 6`)).toBeVisible();
    await page.locator("dialog .either").first().click();
  }
  await expect(page.getByText("your 6 choices")).toBeVisible();
});
