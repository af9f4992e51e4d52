// A rider in the village at 07:55, on a clock that the test moves, with a live feed.

import { village } from "./feeds.ts";
import { Agency, MORNING } from "./realtime.ts";
import { test as base, expect, TRIP } from "./rider.ts";

export const FASTEST = "&reliability=0&transfers=0&walking=0";

export const test = base.extend<{ agency: Agency; open: (more?: string) => Promise<void> }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from here
  agency: async ({}, use) => {
    const agency = new Agency();
    await agency.start();
    await use(agency);
    agency.stop();
  },
  open: async ({ host, agency, page, rider }, use) => {
    await page.clock.install({ time: MORNING });
    await use(async (more = FASTEST) => {
      host.offer(village(), { live: [agency.url] });
      // Loading takes real time, in which no message may age.
      await page.clock.setFixedTime(MORNING);
      await page.goto(`${host.url}#${TRIP}${more}`);
      await expect(rider.best).toBeVisible();
    });
  },
});
