import { expectAccessible } from "./accessibility.ts";
import { Host } from "./host.ts";
import { expect, type Rider, SLIDERS, test } from "./rider.ts";

const networks: { name: string }[] = new Host().settings.networks;
const town = networks.length - 1;

async function open(rider: Rider, network: number): Promise<void> {
  await rider.visit();
  const picker = rider.page.getByRole("combobox", { name: "Network" });
  if (network > 0) await picker.selectOption({ index: network });
  await expect(rider.page).toHaveTitle(`${networks[network]?.name} · Surehop`);
  await expect(rider.best).toBeVisible();
}

for (const [index, { name }] of networks.entries()) {
  test(`${name} opens on a trip that each slider changes alone`, async ({ rider }) => {
    await open(rider, index);
    const atFirst = await rider.bestLines();
    for (const slider of SLIDERS) {
      const seen = new Set<string>();
      for (const value of ["0", "5", "1"]) {
        await rider.slider(slider).fill(value);
        seen.add(await rider.bestLines());
      }
      expect(seen.size, slider).toBeGreaterThan(1);
      expect(await rider.bestLines()).toBe(atFirst);
    }
  });

  test(`in ${name}, more reliability never brings a later bad day`, async ({ rider }) => {
    await open(rider, index);
    const badDays = [];
    for (let step = 0; step <= 50; step += 2) {
      await rider.slider("Reliability").fill(`${step / 10}`);
      await rider.bestLines();
      // A bad day is left out where it is the time that the card promises.
      const [promise, badDay = promise] = await rider.best
        .getByText(/there by|^Bad day/)
        .allTextContents();
      badDays.push(badDay?.slice(-5));
    }
    expect(badDays).toEqual([...badDays].sort().reverse());
    expect(badDays.at(-1)).not.toBe(badDays[0]);
  });
}

test("the town is called fictional, and gets no real map under it", async ({ rider, page }) => {
  await open(rider, town);
  await expect(page.getByRole("banner")).toContainText("(fictional)");
  await expect(page.getByText("This town and its timetable are fictional.")).toBeVisible();
  await expect(page.getByText("The odds come from a simulated history")).toBeVisible();
  await expect(page.getByRole("link", { name: /OpenStreetMap/ })).toHaveCount(0);
});

for (const [device, width, height] of [
  ["a desktop", 1280, 800],
  ["a small phone", 320, 640],
] as const) {
  test(`on ${device} the page fits, and axe finds no fault`, async ({ rider, page }) => {
    await page.setViewportSize({ width, height });
    await open(rider, town);
    await rider.best.locator("summary").click();
    if (width < 640) await rider.unfold();
    await page.getByText("More options").click();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await expectAccessible(page);
  });
}
