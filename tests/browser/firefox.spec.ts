// Playwright drives only its own build of Firefox. Puppeteer drives the one that riders have.

import { launch } from "puppeteer-core";
import { village } from "./feeds.ts";
import { expect, test } from "./rider.ts";
import { installed } from "./servers.ts";

const executablePath = installed("firefox-esr", "firefox");
const note = executablePath ? "" : " (skipped: Firefox is not installed)";

test(`the main path works in Firefox, and then offline${note}`, async ({ host }) => {
  test.skip(!executablePath);
  host.offer(village());
  host.change({ tiles: null });
  const browser = await launch({ browser: "firefox", executablePath, timeout: 0 });
  try {
    const page = await browser.newPage();
    const texts = (selector: string) => () =>
      page.$$eval(selector, (all) => all.map((element) => element.textContent).join());
    const bestLines = texts("#journeys li:first-child .strip .badge");
    await page.goto(`${host.url}#at=2024-03-06T07:55&reliability=0&transfers=0`);
    await expect.poll(texts("#notice")).toContain("Where from?");
    await page.type("#from", "arzte\n");
    await page.type("#to", "vokzal\n");
    await expect.poll(bestLines).toBe("1,2");
    await page.focus("#transfers");
    await page.keyboard.press("End");
    await expect.poll(bestLines).toBe("3");
    expect(await page.$$(".journey-ride[stroke='#007700']")).toHaveLength(1);

    await expect.poll(() => page.evaluate(() => location.hash)).toContain("transfers=5");
    await expect.poll(texts("#device")).toContain("Works offline on this device.");
    host.stop();
    await page.reload();
    await expect.poll(bestLines).toBe("3");
  } finally {
    await browser.close();
  }
});
