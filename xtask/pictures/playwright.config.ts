import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config.ts";

export default defineConfig(tests, {
  testDir: ".",
  outputDir: "../../test-results",
  // Metric, and with the 12-hour clock that a bare Chromium gives the time field.
  use: { viewport: { width: 1100, height: 660 }, locale: "en-AU" },
});
