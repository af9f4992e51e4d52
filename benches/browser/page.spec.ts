// Measures the page on a site whose only network is New York, and prints Markdown.

import type { Page } from "@playwright/test";
import type { Host } from "../../tests/browser/host.ts";
import { expect, type Rider, SLIDERS, test } from "../../tests/browser/rider.ts";
import { planThousand, probePage, probeWorker } from "./probes.ts";

const [DATE, TIME] = ["2026-10-07", "08:00"];
/** From Queens to the Bronx, by bus and subway. */
const [FROM, TO] = ["94 ST/ROCKAWAY BL", "Van Cortlandt Park-242 St"];
const SLIDER_STEPS = 50;
const FRAME = 1000 / 60;
const TILE = `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">
  <rect width="255" height="255" fill="#e8e4dc"/></svg>`;

for (const slowdown of [1, 4]) {
  test(`sliders and map, slowed ${slowdown} times`, async ({ rider, host, page }) => {
    await open(rider, host, slowdown);
    const session = await page.context().newCDPSession(page);
    await session.send("Emulation.setCPUThrottlingRate", { rate: slowdown });

    const rows = [];
    const allThumbs = [];
    for (const name of SLIDERS) {
      const { paints, thumbs, longTasks } = await during(page, () => dragSlider(rider, name));
      rows.push(row(`${name}: input to paint`, paints, longTasks));
      allThumbs.push(...thumbs);
      await rider.slider(name).fill("1");
      await rider.bestLines();
    }
    rows.push(row("The slider's own thumb: input to paint", allThumbs));
    const { frames, longTasks } = await during(page, () => pan(rider));
    rows.push(row("Panning: a frame", frames, longTasks));
    const speed = slowdown === 1 ? "Full speed" : `Slowed ${slowdown} times`;
    print(`${speed}, ms | Median | p95 | Slowest | Long tasks | Longest`, rows);
  });
}

test("memory over 10,000 plans", async ({ rider, host, page }) => {
  await open(rider, host, 1);
  const sizes = [await wasmMegabytes(page)];
  for (let thousands = 1; thousands <= 10; thousands++) {
    await page.evaluate(planThousand, `${DATE}T${TIME}`);
    if (thousands === 1 || thousands === 10) sizes.push(await wasmMegabytes(page));
  }
  print("After | The first trip | 1,000 plans | 10,000 plans", [
    ["Wasm memory, MB", ...sizes.map((all) => all.reduce((sum, size) => sum + size).toFixed(1))],
  ]);
});

async function open(rider: Rider, host: Host, slowdown: number): Promise<void> {
  host.files.set("worker.js", `(${probeWorker})(${slowdown});\n${host.files.get("worker.js")}`);
  host.files.set("tile.svg", TILE);
  host.change({ tiles: { url: `${host.url}tile.svg#{z}/{x}/{y}`, credit: "Stub" } });
  await rider.page.addInitScript(probePage);
  await rider.visit();
  await expect(rider.field("From")).toBeEnabled();
  await rider.setTime(DATE, TIME);
  await rider.choose("From", FROM);
  await rider.choose("To", TO);
  expect(await rider.bestLines()).not.toBe("");
}

async function during(page: Page, action: () => Promise<void>) {
  const settle = () => page.waitForTimeout(500);
  await settle();
  await page.evaluate(
    () => void Object.assign(probe, { paints: [], thumbs: [], longTasks: [], frames: [] }),
  );
  await action();
  const frames = await page.evaluate(() => probe.frames);
  await settle();
  const rest = await page.evaluate(() => ({ ...probe, planner: undefined }));
  return { ...rest, frames };
}

/** From end to end, a step in each frame. */
async function dragSlider(rider: Rider, name: string): Promise<void> {
  await rider.slider(name).scrollIntoViewIfNeeded();
  const box = await rider.slider(name).boundingBox();
  if (!box) throw new Error(`the slider ${name} is hidden`);
  const along = (share: number) => [box.x + 1 + share * (box.width - 2), box.y + box.height / 2];
  await drag(rider.page, SLIDER_STEPS, along);
  await expect(rider.slider(name)).toHaveValue("5");
  await rider.bestLines();
}

/** Three circles, each a drag of its own, since the map redraws its lines when one ends. */
async function pan(rider: Rider): Promise<void> {
  const box = await rider.map.boundingBox();
  if (!box) throw new Error("the map is hidden");
  for (let circle = 0; circle < 3; circle++) {
    await drag(rider.page, 60, (share) => [
      box.x + 0.7 * box.width + 150 * Math.cos(2 * Math.PI * share),
      box.y + 0.5 * box.height + 150 * Math.sin(2 * Math.PI * share),
    ]);
  }
}

async function drag(page: Page, steps: number, way: (share: number) => number[]): Promise<void> {
  for (let step = 0; step <= steps; step++) {
    const [x = 0, y = 0] = way(step / steps);
    await Promise.all([page.mouse.move(x, y), new Promise((done) => setTimeout(done, FRAME))]);
    if (step === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

async function wasmMegabytes(page: Page): Promise<number[]> {
  const ofWorker = () => wasmMemories.map((memory) => memory.buffer.byteLength);
  const sizes = await Promise.all(page.workers().map((worker) => worker.evaluate(ofWorker)));
  return sizes.flat().map((bytes) => bytes / 1e6);
}

function row(name: string, times: number[], longTasks?: number[]): string[] {
  expect(times.length, `measurements of ${name}`).toBeGreaterThan(0);
  const sorted = [...times].sort((a, b) => a - b);
  const figures = [0.5, 0.95, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1]);
  const longest = longTasks?.length ? Math.max(...longTasks).toFixed(0) : "–";
  return [
    name,
    ...figures.map((time) => `${time?.toFixed(0)}`),
    `${longTasks?.length ?? "–"}`,
    longest,
  ];
}

function print(headings: string, rows: string[][]): void {
  const rule = `|${"---|".repeat(headings.split("|").length)}`;
  const lines = rows.map((cells) => `| ${cells.join(" | ")} |`);
  console.log(["", `| ${headings} |`, rule, ...lines].join("\n"));
}
