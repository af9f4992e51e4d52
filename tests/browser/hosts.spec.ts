import { village } from "./feeds.ts";
import { expect, test } from "./rider.ts";

test("only tiles are asked of another host, and the map reads without", async ({ rider, host }) => {
  const tiles = { url: "https://tiles.test/{z}/{x}/{y}.png", credit: "Tiles by Test" };
  host.change({ tiles });
  await rider.travel();
  await expect(rider.best).toBeVisible();
  await expect(rider.page.getByText(tiles.credit)).toBeVisible();
  expect(new Set(rider.outside.map((url) => new URL(url).host))).toEqual(new Set(["tiles.test"]));
  expect(host.requested.filter((name) => !host.files.has(name))).toEqual([]);

  await expect(rider.map.getByText("Market Garden")).toBeVisible();
  const hasLines = (tiles: HTMLCanvasElement[]) =>
    tiles.some(
      (it) =>
        it.width && it.getContext("2d")?.getImageData(0, 0, it.width, it.height).data.some(Boolean),
    );
  await expect.poll(() => rider.map.locator("canvas").evaluateAll(hasLines)).toBe(true);
});

test("a site with no tiles asks nothing of another host", async ({ rider, host }) => {
  host.change({ tiles: null });
  await rider.travel();
  await expect(rider.best).toBeVisible();
  expect(rider.outside).toEqual([]);
});

test("a host may unpack the snapshot in transit", async ({ rider, host }) => {
  host.headers.set("city.surehop", { "content-encoding": "gzip" });
  await rider.travel();
  await expect(rider.best).toBeVisible();
});

for (const file of ["site.json", "surehop_map_bg.wasm", "surehop_bg.wasm", "worker.js"]) {
  test(`a missing ${file} is named, though the host sends a page`, async ({ rider, host }) => {
    host.offer(village());
    host.files.delete(file);
    host.hidesMissingFiles = true;
    await rider.visit();
    await expect(rider.notice).toContainText(file);
  });
}

test("the page's policy shuts out inline scripts, and hosts that the site does not name", async ({
  page,
  host,
}) => {
  host.offer(village());
  host.change({ tiles: null });
  await page.goto(host.url);
  await expect(page.getByRole("status")).toContainText("Where from?");
  const unnamed = host.url.replace("127.0.0.1", "localhost");
  const refused = await page.evaluate(async (unnamed) => {
    // Each policy that forbids a thing reports it.
    const directives = new Set<string>();
    await new Promise((resolve) => {
      document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
        if (directives.add(effectiveDirective).size === 4) resolve(undefined);
      });
      document.head.append(
        Object.assign(document.createElement("script"), { text: "document.title = 1" }),
      );
      setTimeout("document.title = 2");
      fetch(`${unnamed}secret`).catch(() => undefined);
      new Image().src = `${unnamed}secret`;
    });
    return [...directives].sort();
  }, unnamed);
  expect(refused).toEqual(["connect-src", "img-src", "script-src", "script-src-elem"]);
  expect(host.requested).not.toContain("secret");
});
