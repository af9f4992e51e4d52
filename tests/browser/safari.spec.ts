// No test has Safari 15.4 itself. These hold the site to what that reads, and run today's WebKit.

import { village } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";
import { hasWebKit, inWebKit, KEYS } from "./webkit.ts";

test("the style sheets have no media query that needs Safari 16.4", ({ host }) => {
  const sheets = [...host.files].filter(([name]) => name.endsWith(".css"));
  const lists = sheets.flatMap(([, css]) => `${css}`.match(/(?<=@media)[^{]+/g) ?? []);
  const queries = lists.flatMap((list) => list.split(",")).map((query) => query.trim());
  const part = String.raw`\([\w-]+(:\s*[\w./-]+)?\)`;
  const plain = new RegExp(String.raw`^((not )?(screen|print|all)|${part})(\s*and ${part})*$`);
  expect(queries.length).toBeGreaterThan(0);
  expect(queries.filter((query) => !plain.test(query))).toEqual([]);
});

test("the worker starts in a browser that knows no worker-src", async ({ rider, host }) => {
  const page = `${host.files.get("index.html")}`;
  host.files.set("index.html", page.replace("worker-src 'self';", ""));
  // Newer browsers would fall back on script-src, which Safari 15.4 does not.
  expect(page).toContain("child-src 'self';");
  await rider.follow(TRIP);
  await expect(rider.best).toBeVisible();
});

const note = hasWebKit ? "" : " (skipped: WebKitWebDriver or Xvfb is not installed)";

test(`the main path works in WebKit${note}`, async ({ host }) => {
  test.skip(!hasWebKit);
  const from = { name: "Ärztehaus", place: "Ärztehaus", lat: 50, lon: 8.5 };
  const to = { name: "Market Garden", place: "Market Garden", lat: 50.02, lon: 8.44 };
  host.offer(village(), { example: { from, to, request: { at: "2024-03-06T07:55" } } });
  host.change({ tiles: null, sliders: { reliability: 0, transfers: 0 } });
  await inWebKit(async (browser) => {
    const texts = (selector: string) => () =>
      browser.evaluate(
        (it) => [...document.querySelectorAll(it)].map((found) => found.textContent).join(),
        selector,
      );
    const bestLines = texts("#journeys > li:first-child .strip [role=img]");
    await browser.visit(host.url);
    await expect.poll(bestLines).toBe("3");
    const map = "[role=region][aria-label=Map]";
    const height = browser.evaluate((it) => document.querySelector(it)?.clientHeight, map);
    expect(await height).toBeGreaterThan(400);

    await browser.type("#to", KEYS.selectAll);
    await browser.type("#to", `vokzal${KEYS.enter}`);
    await expect.poll(bestLines).toBe("1,2");
    await browser.type("#transfers", KEYS.end);
    await expect.poll(bestLines).toBe("3");

    await browser.click("#journeys > li:first-child summary");
    await browser.click("//button[normalize-space()='Start trip']");
    await expect.poll(texts("[aria-label='Your trip']")).toContain("Board at Ärztehaus");
  });
});
