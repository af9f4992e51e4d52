import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { village } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";
import { freePort, installed, SERVERS } from "./servers.ts";

test.use({ serviceWorkers: "allow" });

for (const [name, serve] of Object.entries(SERVERS)) {
  const program = installed(name);
  const note = program ? "" : ` (skipped: ${name} is not installed)`;

  test(`${name} hosts the site, which then outlives it${note}`, async ({
    rider,
    host,
    page,
  }, info) => {
    test.skip(!program);
    host.offer(village());
    host.change({ tiles: null });
    const site = info.outputPath("www", "city");
    mkdirSync(site, { recursive: true });
    for (const [file, bytes] of host.files) writeFileSync(join(site, file), bytes);

    const port = await freePort();
    const url = `http://127.0.0.1:${port}/city`;
    const server = serve(`${program}`, info.outputPath(), port);
    const ended = once(server, "exit");
    try {
      await expect(() => fetch(url, { method: "HEAD" })).toPass();
      await page.goto(`${url}#${TRIP}&transfers=5`);
      expect(await rider.bestLines()).toBe("Bus 3");
      await expect(page.getByText("Works offline on this device.")).toBeVisible();
    } finally {
      server.kill();
      await ended;
    }
    await page.reload();
    expect(await rider.bestLines()).toBe("Bus 3");
  });
}
