import { VILLAGE, village } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";

const COORDINATES = /^\d+\.\d{5}, \d+\.\d{5}$/;

test("stop search ignores case, accents and script", async ({ rider, page }) => {
  await rider.travel();
  const suggestions = page.getByRole("listbox").getByRole("option");
  for (const [typed, name] of [
    ["ARZTE", "Ärztehaus"],
    ["ВОК", "Вокзал"],
    ["garden", "Market Garden"],
    ["vokzal", "Вокзал"],
  ] as const) {
    await rider.field("From").fill(typed);
    await expect(suggestions.first()).toContainText(name);
  }
});

test("a stop can be chosen by keyboard, and Escape keeps the last one", async ({ rider, page }) => {
  await rider.travel();
  await rider.field("To").fill("mark");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveCount(2);
  // Half a word that fits two stops marks neither.
  await expect(page.getByRole("listbox").getByRole("option", { selected: true })).toHaveCount(0);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(rider.field("To")).toHaveValue("Market Garden");
  expect(await rider.bestLines()).toBe("Bus 3");

  await rider.field("To").fill("something else");
  await page.keyboard.press("Escape");
  await expect(rider.field("To")).toHaveValue("Market Garden");
});

test("an Enter that waits for a slow search leaves what is typed next", async ({
  rider,
  host,
  page,
}) => {
  const dawdle = `addEventListener("message", ({ data }) => {
    for (const end = Date.now() + 500; data.method === "searchStops" && Date.now() < end; );
  });`;
  host.rebuild("worker.js", dawdle + host.files.get("worker.js"));
  await rider.follow(TRIP);
  await rider.field("To").fill("mark");
  await page.keyboard.press("Enter");
  await rider.field("To").fill("gard");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText([/^Market Garden/]);
  await expect(rider.field("To")).toHaveValue("gard");
});

test("two clicks on the map set both ends, and a third asks", async ({ rider, host, page }) => {
  host.offer(village());
  await rider.visit();
  await expect(rider.notice).toContainText("Where from?");
  await rider.map.click({ position: { x: 40, y: 90 } });
  await expect(rider.field("From")).toHaveValue(COORDINATES);
  await expect(rider.notice).toContainText("Where to?");
  await rider.map.click({ position: { x: 40, y: 140 } });
  await expect(rider.field("To")).toHaveValue(COORDINATES);
  await expect(rider.best).toContainText("on foot");

  const before = await rider.field("To").inputValue();
  await rider.map.click({ position: { x: 200, y: 200 } });
  await expect(rider.field("To")).toHaveValue(before);
  await page.getByRole("button", { name: "Go here" }).click();
  await expect(rider.field("To")).not.toHaveValue(before);
});

test("a dragged marker moves its end", async ({ rider, page }) => {
  await rider.travel();
  await expect(rider.best).not.toContainText("on foot");
  const marker = page.getByRole("button", { name: "Destination marker" });
  const { x, y, width, height } = (await marker.boundingBox()) ?? test.abort("no marker");
  await marker.hover();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 30, y + height / 2, { steps: 5 });
  await page.mouse.up();
  await expect(rider.field("To")).toHaveValue("Near Вокзал");
  await expect(rider.best).toContainText("on foot");
});

test("swap plans the way back", async ({ rider, page }) => {
  await rider.travel();
  await page.getByRole("button", { name: "Swap" }).click();
  await expect(rider.field("From")).toHaveValue("Вокзал");
  await expect(rider.field("To")).toHaveValue("Ärztehaus");
  await expect(rider.best).toContainText(/^(08:5\d|09:00) – 09:4\d/);
});

test("a slider re-plans before it is let go", async ({ rider, page }) => {
  await rider.travel();
  await rider.setSliders(0, 0, 0);
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await rider.slider("Transfers").hover({ position: { x: 10, y: 14 } });
  await page.mouse.down();
  await page.mouse.move(1279, 760, { steps: 40 });
  await expect(rider.slider("Transfers")).toHaveValue("5");
  expect(await rider.bestLines()).toBe("Bus 3");
  expect(await rider.drawnColours()).toEqual(["#007700"]);
});

test("the options reach the planner", async ({ rider, page }) => {
  await rider.travel("49.995, 8.5");
  await rider.setTime("2024-03-06", "07:30");
  await rider.setSliders(0, 0, 0);
  await page.getByText("More options").click();
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await expect(rider.best).toContainText("Walk 10 min");

  await page.getByLabel("Walk speed").selectOption("0.8");
  await expect(rider.best).toContainText("Walk 15 min");
  await page.getByLabel("Change time").selectOption({ label: "At least 5 min" });
  expect(await rider.bestLines()).toBe("Bus 3");
  await page.getByLabel("Engine").selectOption("paper");
  await expect(rider.journeys).toHaveCount(1);
});

test("a via stop and an avoided line each change the journey", async ({ rider, page }) => {
  await rider.travel();
  await rider.setSliders(0, 0, 0);
  await page.getByText("More options").click();
  await rider.choose("Via", "Market Garden");
  expect(await rider.bestLines()).toBe("Bus 3");
  await rider.choose("Via", "");
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");

  await page.getByRole("combobox", { name: "Avoid lines" }).selectOption("2");
  expect(await rider.bestLines()).toBe("Bus 3");
  await page.getByText("More options").click();
  await page.getByText("More options (1 in use)").click();
  await page.getByRole("checkbox", { name: "2" }).uncheck();
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
});

test("a kind of vehicle can be left out", async ({ rider, page }) => {
  const routes = VILLAGE["routes.txt"].replace("2,2,3", "2,2,0");
  await rider.travel("Ärztehaus", "Вокзал", { "routes.txt": routes });
  await rider.setSliders(0, 0, 0);
  expect(await rider.bestLines()).toBe("Bus 1, Tram 2");
  await page.getByText("More options").click();
  await page.getByRole("checkbox", { name: "Tram" }).uncheck();
  expect(await rider.bestLines()).toBe("Bus 3");
});

test("step-free avoids known steps, and says what is unknown", async ({ rider, page }) => {
  const trips = VILLAGE["trips.txt"]
    .replace("trip_headsign", "trip_headsign,wheelchair_accessible")
    .replace("in,Market", "in,Market,2");
  await rider.travel("Ärztehaus", "Вокзал", { "trips.txt": trips });
  await rider.setSliders(0, 0, 0);
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await page.getByText("More options").click();
  await page.getByRole("checkbox", { name: "Step-free" }).check();
  expect(await rider.bestLines()).toBe("Bus 3");
  await expect(rider.best).toContainText("Not known to be step-free");
});
