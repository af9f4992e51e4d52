import { firefox } from "@playwright/test";
import { expect, Rider, test } from "./rider.ts";
import { installed } from "./servers.ts";

const executablePath = installed("firefox-esr", "firefox");
const note = executablePath ? "" : " (skipped: Firefox is not installed)";

test(`the main path works in Firefox, and then offline${note}`, async ({ host }) => {
  test.skip(!executablePath);
  // This channel drives the system's own Firefox, through WebDriver BiDi.
  const browser = await firefox.launch({ channel: "moz-firefox", executablePath });
  try {
    const page = await browser.newPage({ serviceWorkers: "allow" });
    const rider = new Rider(page, host);
    host.change({ tiles: null });
    await rider.travel();
    await rider.setSliders(0, 0, 0);
    expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
    await rider.slider("Transfers").fill("5");
    expect(await rider.bestLines()).toBe("Bus 3");
    expect(await rider.drawnColours()).toEqual(["#007700"]);
    await page.screenshot({ path: "/tmp/riders/ff.png" });

    await expect(page).toHaveURL(/transfers=5/);
    await expect(page.getByText("Works offline on this device.")).toBeVisible();
    host.stop();
    await page.reload();
    expect(await rider.bestLines()).toBe("Bus 3");
  } finally {
    await browser.close();
  }
});
