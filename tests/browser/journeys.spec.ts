import { expect, test } from "./rider.ts";

test("a journey shows in its lines' colours, by the network's clock", async ({ rider }) => {
  await rider.travel();
  await rider.setSliders(0, 0, 0);
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  expect(await rider.drawnColours()).toEqual(["#cc0000", "#0000cc"]);
  const badge = rider.best.getByRole("img", { name: "Bus 1" });
  await expect(badge).toHaveCSS("background-color", "rgb(204, 0, 0)");
  await rider.best.click();
  await expect(rider.best.locator(".step-place")).toHaveText([
    "08:00Ärztehaus",
    /08:1\dMarket/,
    "08:12Market",
    /08:2\dВокзал/,
  ]);
});

test("a tight change is marked, with its plan B a click away", async ({ rider, page }) => {
  await rider.travel();
  await rider.setSliders(0, 0, 0);
  await expect(rider.best.getByText("Tight change")).toBeVisible();
  await expect(rider.best.getByRole("img", { name: /Likely arrivals/ })).toBeVisible();
  await expect(rider.best).toContainText(/9 times in 10 you are there by 08:5\d/);
  const planB = rider.best.getByText(/If you miss it: 2 at 08:42, arriving 08:5\d/);
  await expect(planB).toBeHidden();
  await rider.best.click();
  await expect(planB).toBeVisible();
  await expect(page.getByText("The odds are assumed")).toBeVisible();
});

test("the map follows the journey that is chosen", async ({ rider }) => {
  await rider.travel();
  for (const [kind, colours] of [
    ["Direct", ["#007700"]],
    ["1 change", ["#cc0000", "#0000cc"]],
  ] as const) {
    const journey = rider.journeys.filter({ hasText: kind });
    await journey.locator("summary").click();
    await expect(journey).toHaveAttribute("aria-current", "true");
    expect(await rider.drawnColours()).toEqual(colours);
  }
});

test("be there by 08:30, 19 times in 20", async ({ rider, page }) => {
  await rider.travel();
  await rider.setSliders(0, 0, 0);
  await page.getByLabel("Leave or arrive").selectOption({ label: "Arrive by" });
  await rider.setTime("2024-03-06", "08:30");
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await expect(rider.best).toContainText(/[5-8] times in 10 you are there by 08:30/);

  await page.getByLabel("Be on time").selectOption({ label: "19 times in 20" });
  expect(await rider.bestLines()).toBe("Bus 3");
  await expect(rider.best).toContainText("Tue 5 Mar");
  await expect(rider.best).toContainText(/(19 times in 20|99 times in 100) you are there by 08:30/);
});

test("a journey over midnight names the day that it ends", async ({ rider }) => {
  await rider.travel();
  await rider.setTime("2024-03-06", "23:30");
  await expect(rider.best).toContainText(/^23:\d\d – 00:3\dto Thu 7 Mar/);
});

test("a ride with no fixed times says how often it runs", async ({ rider }) => {
  const frequencies = "trip_id,start_time,end_time,headway_secs\ndirect,07:00:00,10:00:00,600";
  await rider.travel("Ärztehaus", "Market Garden", { "frequencies.txt": frequencies });
  await expect(rider.best).toContainText("About every 10 min");
});
