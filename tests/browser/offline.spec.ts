import { VILLAGE, village } from "./feeds.ts";
import type { Host } from "./host.ts";
import { expect, type Rider, TRIP, test } from "./rider.ts";

test.use({ serviceWorkers: "allow" });

const renamed = () => village({ "routes.txt": VILLAGE["routes.txt"].replace("3,3,3", "3,New,3") });

async function keep(rider: Rider): Promise<void> {
  await rider.follow(`${TRIP}&transfers=5`);
  await expect(rider.page.getByText("Works offline on this device.")).toBeVisible();
}

async function expectAfterReload(rider: Rider, lines: string): Promise<void> {
  await rider.page.reload();
  expect(await rider.bestLines()).toBe(lines);
}

/** A build whose page says that it is the next one. */
function rebuild(host: Host): void {
  host.rebuild("page.js", `${host.files.get("page.js")};document.body.id="next"`);
  host.rebuild("worker.js", `${host.files.get("worker.js")};`);
}

test("after one visit the site installs, and works with its host gone", async ({
  rider,
  host,
  page,
  context,
}) => {
  host.change({ title: "Village Buses" });
  await keep(rider);
  const session = await context.newCDPSession(page);
  const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
  // A test's browser is always incognito.
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  const manifest = async () => JSON.parse((await session.send("Page.getAppManifest")).data ?? "");
  await expect.poll(manifest).toMatchObject({ name: "Village Buses" });

  host.stop();
  await context.setOffline(true);
  await rider.page.goto("about:blank");
  await rider.page.goto(`${host.url}?from=home-screen#${TRIP}`);
  await rider.choose("To", "garden");
  expect(await rider.bestLines()).toBe("Bus 3");
  await expect(page.getByText("This is the copy on your device")).toHaveCount(0);
});

test("a new snapshot and build replace the old ones together", async ({ rider, host, page }) => {
  await keep(rider);
  host.offer(renamed());
  rebuild(host);
  await page.evaluate(() => dispatchEvent(new Event("online")));
  await expect(page.getByText("A new timetable or version is ready.")).toBeVisible();
  const ownScript = await page.evaluate(async () => (await fetch("page.js")).text());
  expect(ownScript).not.toContain('id="next"');

  host.stop();
  await page.getByRole("button", { name: "Reload" }).click();
  await expect(page.locator("body#next")).toBeAttached();
  expect(await rider.bestLines()).toBe("Bus New");
  const copies = async () => (await caches.keys()).filter((name) => name.includes("copy")).length;
  await expect
    .poll(async () => {
      await page.evaluate(() => dispatchEvent(new Event("online")));
      return page.evaluate(copies);
    })
    .toBe(1);
});

test("a page that stays in sight finds a new timetable", async ({ rider, host, page }) => {
  await page.clock.install();
  await keep(rider);
  host.offer(renamed());
  await page.clock.fastForward("01:02:00");
  await expect(page.getByText("A new timetable or version is ready.")).toBeVisible();
});

test("an update that is cut off leaves the old site working", async ({ rider, host, page }) => {
  await keep(rider);
  const [oldWorker = "", snapshot] = [host.files.get("worker.js"), renamed()];
  rebuild(host);
  const newWorker = host.files.get("worker.js") ?? "";

  for (const [file, spoilt] of [
    ["city.surehop", snapshot.subarray(0, -20)],
    ["worker.js", oldWorker],
    ["site.json", "<html>Not found</html>"],
  ] as const) {
    host.offer(snapshot);
    host.files.set("worker.js", newWorker);
    const whole = host.files.get(file) ?? "";
    host.files.set(file, spoilt);
    await expectAfterReload(rider, "Bus 3");
    await expect(page.getByText(`the site’s ${file} is missing or damaged`)).toBeVisible();
    host.files.set(file, whole);
  }

  host.cutOff.add("city.surehop");
  await expectAfterReload(rider, "Bus 3");
  host.stop();
  await expectAfterReload(rider, "Bus 3");
  await expect(page.locator("body#next")).toHaveCount(0);
});

test("another site at the same address is not hidden", async ({ rider, host, page }) => {
  await keep(rider);
  host.files.clear();
  host.files.set("index.html", "<html><title>Moved</title></html>");
  await expect.poll(() => page.reload().then(() => page.title())).toBe("Moved");
});
