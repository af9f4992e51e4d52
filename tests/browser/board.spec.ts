import { expectAccessible } from "./accessibility.ts";
import { test } from "./live-rider.ts";
import { closed, message } from "./realtime.ts";
import { expect, TRIP } from "./rider.ts";

test.use({ viewport: { width: 390, height: 844 } });

test("a line's timetable opens on the tapped run, though that is under way", async ({
  rider,
  page,
}) => {
  await rider.follow(`${TRIP.replace("07:55", "09:10")}&board=stop:D`);
  await page.getByRole("button", { name: "Bus 3" }).first().click();
  const timetable = page.getByRole("dialog", { name: "Bus 3" });
  await expect(timetable.getByRole("row")).toHaveText([
    "Wed 6 Mar",
    "Вокзал09:00",
    "Market GardenYour stop09:20",
    "Ärztehaus09:40",
  ]);
  await expect(timetable.locator("td[aria-current]")).toHaveText("09:20");
  await expectAccessible(page);
});

test("a board shows a closed line as closed, with its alert", async ({ page, agency, open }) => {
  agency.send(message([closed("3", "Bridge shut")]));
  await open("&board=stop:A");
  const board = page.getByRole("dialog", { name: "Departures" });
  await expect(board.getByText("Bridge shut")).toHaveCount(1);
  await expect(board.getByRole("row", { name: /08:02/ }).first()).toContainText("Closed");
  await expect(board.getByRole("row", { name: /08:00/ }).first()).not.toContainText("Closed");
  await expectAccessible(page);
});
