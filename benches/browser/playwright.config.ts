import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config.ts";

export default defineConfig({
  workers: 1,
  reporter: "line",
  outputDir: "../../test-results",
  timeout: 3_600_000,
  expect: { timeout: 120_000 },
  // A service worker would keep the planner's script without its probe.
  use: { ...tests.use, serviceWorkers: "block" },
});
