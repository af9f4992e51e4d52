import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests/browser",
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  // Only a hang should reach these, even on a slow and busy machine.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1280, height: 800 },
    // No network under test lies in this zone, so a time read by the device's clock is wrong.
    timezoneId: "Pacific/Honolulu",
    locale: "en-GB",
    // The tests of offline use turn them on.
    serviceWorkers: "block",
    screenshot: "only-on-failure",
    launchOptions: { executablePath: process.env.CHROMIUM },
  },
});
