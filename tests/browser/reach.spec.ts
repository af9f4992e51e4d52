import { readFileSync } from "node:fs";
import { expectAccessible } from "./accessibility.ts";
import { compile, surehop, VILLAGE, writeFeed } from "./feeds.ts";
import { expect, test } from "./rider.ts";

test("reach needs only a start, follows the slider, and downloads as GeoJSON", async ({
  rider,
  page,
}) => {
  await rider.follow("v=1&from=Ärztehaus&at=2024-03-06T07:55&reliability=0");
  await page.getByRole("button", { name: "Reach" }).click();
  await expect(rider.map.locator("path.reach")).toHaveCount(3);
  await expectAccessible(page);

  const saved = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download as GeoJSON" }).click();
  const { path } = compile(writeFeed(VILLAGE));
  const flags = ["--from", "Ärztehaus", "--at", "2024-03-06T07:55", "--reliability", "0"];
  const downloaded = JSON.parse(readFileSync(await (await saved).path(), "utf8"));
  expect(downloaded).toEqual(JSON.parse(surehop("reach", path, ...flags)));

  // Within 30 minutes, Вокзал is reached only by the tight change.
  const islands = async () =>
    (await rider.map.locator("path.reach-30").getAttribute("d"))?.split("M").length;
  const bold = await islands();
  await rider.slider("Reliability").fill("5");
  await expect.poll(islands).toBe((bold ?? 0) - 1);

  const outline = () => rider.map.locator("path.reach-45").getAttribute("d");
  const typical = await outline();
  await page.getByLabel("Kind of day").selectOption("On a bad day");
  await expect.poll(outline).not.toBe(typical);
  await expect(page).toHaveURL(/reach=bad/);
  await page.reload();
  await expect(rider.map.locator("path.reach")).toHaveCount(3);
  await page.getByRole("button", { name: "Reach" }).click();
  await expect(rider.map.locator("path.reach")).toHaveCount(0);
});
