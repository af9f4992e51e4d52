// Makes the pictures in docs/ from the demo site.

import { writeFileSync } from "node:fs";
// @ts-expect-error It has no types.
import gifenc from "gifenc";
import { PNG } from "pngjs";
import { expect, test } from "../../tests/browser/rider.ts";

const STILL_MS = 1800;
const STEP_MS = 90;

test("sliders at work", async ({ rider, host, page }) => {
  host.change({ tiles: null, ownFeeds: false });
  await rider.visit();
  await expect(rider.best).toBeVisible();
  await page.screenshot({ path: "docs/screenshot.png" });

  const gif = gifenc.GIFEncoder();
  let [palette, last]: [number[][]?, Uint8Array?] = [];
  // A frame holds only what has changed.
  const frame = async (delay: number) => {
    const { width, height, data } = PNG.sync.read(await page.screenshot());
    palette ??= gifenc.quantize(new Uint8Array(data), 255) as number[][];
    const pixels: Uint8Array = gifenc.applyPalette(new Uint8Array(data), palette);
    const changed = pixels.map((color, at) => (color === last?.[at] ? 255 : color));
    gif.writeFrame(changed, width, height, {
      palette: last ? undefined : [...palette, [0, 0, 0]],
      delay,
      transparent: Boolean(last),
      transparentIndex: 255,
      dispose: 1,
    });
    last = pixels;
  };
  await frame(STILL_MS);
  for (const name of ["Reliability", "Transfers"]) {
    const box = (await rider.slider(name).boundingBox()) as {
      x: number;
      y: number;
      width: number;
      height: number;
    };
    const moveTo = (value: number) =>
      page.mouse.move(box.x + 11 + ((box.width - 22) * value) / 5, box.y + box.height / 2);
    await moveTo(1);
    await page.mouse.down();
    for (let value = 1.5; value <= 5; value += 0.5) {
      await moveTo(value);
      await rider.bestLines();
      await frame(value === 5 ? STILL_MS : STEP_MS);
    }
    await page.mouse.up();
  }
  gif.finish();
  writeFileSync("docs/sliders.gif", gif.bytes());
});
