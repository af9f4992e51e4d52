// A network so large that `surehop-site` cuts it into pieces.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { calls, compile, VILLAGE, writeFeed } from "./feeds.ts";
import type { Host } from "./host.ts";
import { expect, TRIP, test } from "./rider.ts";

test.describe.configure({ mode: "default" });

/** It holds only trips of the far town, 2,000 km to the south-west. */
const FAR_PIECE = "compiled.1.surehop";
const site = new Map<string, Buffer>();

function publish(host: Host): void {
  if (site.size === 0) build();
  for (const [name, bytes] of site) host.files.set(name, bytes);
}

function build(): void {
  const many = (count: number, row: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => `\n${row(index)}`).join("");
  const far = 70_000;
  const feed = writeFeed({
    ...VILLAGE,
    "stops.txt": `${VILLAGE["stops.txt"]}\nP,Porto,41,-8\nQ,Quay,41.1,-8${many(1e5, (it) => `u${it},u,30,${it / 1e4}`)}`,
    "routes.txt": `${VILLAGE["routes.txt"]}\nfar,9,3,`,
    "calendar.txt": `${VILLAGE["calendar.txt"]}\nonce,1,1,1,1,1,1,1,20240330,20240330`,
    "trips.txt": VILLAGE["trips.txt"] + many(far, (it) => `far,${it ? "once" : "daily"},f${it},`),
    "stop_times.txt":
      VILLAGE["stop_times.txt"] + many(far, (it) => calls(`f${it}`, "P 08:00, Q 08:30").join("\n")),
  });
  const folder = test.info().outputPath("site");
  const args = ["pkg/surehop-site.js", compile(feed).path, "--tiles", "none", "-o", folder];
  execFileSync("node", args, { stdio: "pipe" });
  for (const name of fs.readdirSync(folder)) site.set(name, fs.readFileSync(join(folder, name)));
}

test("a local trip is answered while a far piece is still to come", async ({
  rider,
  host,
  page,
}) => {
  publish(host);
  expect(host.settings.networks[0].pieces).toBe(2);
  host.stalled.add(FAR_PIECE);
  await page.goto(`${host.url}#${TRIP}&transfers=5`);
  expect(await rider.bestLines()).toBe("Bus 3");
  await rider.choose("To", "garden");
  await expect(rider.best).toContainText("08:2");
  expect(host.requested).not.toContain("compiled.surehop");

  // A far trip waits, and is not told that there is no journey.
  await rider.choose("From", "Porto");
  await rider.choose("To", "Quay");
  await expect(page.locator("#journeys")).toHaveAttribute("aria-busy", "true");
  await expect(page.locator("#loading")).toContainText("The rest of the timetable is loading");
  await expect(rider.journeys).toHaveCount(0);
  await expect(rider.notice).not.toContainText("No ");

  // Nor does it hold up the next.
  await rider.choose("From", "Ärztehaus");
  await rider.choose("To", "garden");
  await expect.poll(() => rider.bestLines()).toBe("Bus 3");
  await page.getByRole("button", { name: "Departures" }).click();
  await expect(page.getByRole("dialog")).toContainText("08:02");
});

test("a piece that fails is named, and is fetched again", async ({ rider, host, page }) => {
  publish(host);
  host.files.delete(FAR_PIECE);
  await page.goto(`${host.url}#v=1&from=Porto&to=Quay&at=2024-03-06T07:55`);
  await expect(rider.notice).toContainText(`${FAR_PIECE} is missing`, { ignoreCase: true });
  publish(host);
  await expect(rider.best).toContainText("08:00");
  await expect(page.locator("#loading")).toBeHidden();
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("all of it works offline", async ({ rider, host, page }) => {
    publish(host);
    await page.goto(`${host.url}#${TRIP}`);
    await expect(page.getByText("Works offline on this device.")).toBeVisible();
    expect(host.requested).not.toContain("compiled.surehop");
    host.stop();
    await page.goto("about:blank");
    await page.goto(`${host.url}#v=1&from=Porto&to=Quay&at=2024-03-06T07:55`);
    expect(await rider.bestLines()).toBe("Bus 9");
  });
});
