import { readFileSync } from "node:fs";
import { expectAccessible } from "./accessibility.ts";
import { VILLAGE, village } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";

const DIRECT = `${TRIP}&transfers=5`;

test("later and earlier add to the list", async ({ rider, page }) => {
  await rider.follow("from=Market&to=Вокзал&at=2024-03-06T08:20&maxWalk=500");
  await expect(rider.journeys).toHaveText([/^08:4\d/]);
  await page.getByRole("button", { name: "Later" }).click();
  const onward = [/^08:4\d/, /^08:1\d.*Thu 7 Mar/, /^08:4\d.*Thu 7 Mar/, /^08:1\d.*Fri 8 Mar/];
  await expect(rider.journeys).toHaveText(onward);
  await page.getByRole("button", { name: "Earlier" }).click();
  await expect(rider.journeys).toHaveText([
    /^08:1\d.*Tue 5 Mar/,
    /^08:4\d.*Tue 5 Mar/,
    /^08:1\d/,
    ...onward,
  ]);
});

test("a ride unfolds into its stops", async ({ rider }) => {
  await rider.follow(DIRECT);
  await rider.best.click();
  await rider.best.getByRole("button", { name: "2 stops" }).click();
  await expect(rider.best.locator(".passed p")).toHaveText([/^08:2\dMarket Garden$/]);
});

test("any stop has a board, and the board has a link", async ({ rider, page }) => {
  await rider.follow(TRIP);
  await page.getByRole("button", { name: "Departures" }).click();
  const rows = page
    .getByRole("dialog")
    .getByRole("row")
    .filter({ has: page.locator("time") });
  await expect(rows).toHaveText(["08:001Market", "08:023Вокзал", /^08:05<img/, "23:503Вокзал"]);
  await rider.choose("Stop", "Market");
  await page.reload();
  await expect(rows).toHaveText(["08:122Вокзал", "08:422Вокзал"]);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(page).not.toHaveURL(/board/);
});

test("a starred place is offered on the next visit", async ({ rider, page }) => {
  await rider.follow(TRIP);
  await page.getByRole("button", { name: "Save Вокзал" }).click();
  await rider.visit();
  await expect(rider.notice).toContainText("Where from?");
  await rider.field("From").press("ArrowUp");
  await page.keyboard.press("Enter");
  await expect(rider.field("From")).toHaveValue("Вокзал");
  await page.getByRole("button", { name: "Save Вокзал", pressed: true }).click();
  await rider.field("To").click();
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText(["My location"]);
});

test("stored places of version 1 are read, and a later version's are kept", async ({
  rider,
  host,
  page,
}) => {
  const key = `surehop:${new URL(host.url).pathname}:places`;
  const store = (text: string) =>
    page.evaluate((entry) => localStorage.setItem(...entry), [key, text] as [string, string]);
  const options = page.getByRole("listbox").getByRole("option");
  await rider.follow(TRIP);
  await store('{"version":1,"value":[null,{"network":"Testing","name":"Home","place":"stop:A"}]}');
  await rider.field("To").click();
  await expect(options).toHaveText(["My location", /^Home/]);
  await store("{cut of");
  await rider.field("From").click();
  await expect(options).toHaveText(["My location"]);

  await store('{"version":2}');
  await page.getByRole("button", { name: "Save Ärztehaus" }).click();
  expect(await page.evaluate((key) => localStorage.getItem(key), key)).toBe('{"version":2}');
});

test("without storage, places and the language last for the visit", async ({ rider, page }) => {
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("refused", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get: refuse });
  });
  await rider.follow(TRIP);
  await page.getByRole("button", { name: "Save Вокзал" }).click();
  await expect(page.getByText("last only until you leave")).toBeVisible();
  await page.getByLabel("Language").selectOption("ru");
  await expect(page.getByRole("combobox", { name: "Куда", exact: true })).toHaveValue("Вокзал");
});

test("my location is an end, and a refusal loses nothing", async ({ rider, page, context }) => {
  await rider.follow(TRIP);
  const chooseHere = async () => {
    await rider.field("From").click();
    await page.getByRole("option", { name: "My location" }).click();
  };
  await context.grantPermissions([]);
  await chooseHere();
  await expect(page.getByText("may not share your location")).toBeVisible();
  await expect(rider.field("From")).toHaveValue("Ärztehaus");

  await context.grantPermissions(["geolocation"]);
  await context.setGeolocation({ latitude: 49.999, longitude: 8.5 });
  await chooseHere();
  await expect(rider.field("From")).toHaveValue("Near Ärztehaus");
  await expect(rider.best).toContainText("on foot");
});

test("a journey goes into a calendar, whatever its stops are called", async ({ rider, page }) => {
  const name = `Вокзал; ${"очень длинный, ".repeat(5)}END:VEVENT`;
  const stops = VILLAGE["stops.txt"].replace("Вокзал", `"${name}"`);
  await rider.follow("from=stop:A&to=stop:C&at=2024-03-06T07:55&transfers=5", {
    "stops.txt": stops,
  });
  await rider.best.click();
  const download = page.waitForEvent("download");
  await rider.best.getByRole("button", { name: "Add to calendar" }).click();
  const text = readFileSync(await (await download).path(), "utf8");
  expect(text.split("\r\n").filter((line) => Buffer.byteLength(line) > 75)).toEqual([]);
  const lines = text.replaceAll("\r\n ", "").split("\r\n");
  expect(lines).toContain(`SUMMARY:Ärztehaus to ${name.replace(/[;,]/g, "\\$&")}`);
  expect(lines).toContainEqual(expect.stringMatching(/^DTSTART:20240306T070[012]00Z$/));
  expect(lines).toContainEqual(expect.stringMatching(/^DTEND:20240306T074\d00Z$/));
  expect(lines).toContainEqual(expect.stringMatching(/^URL:http.*#.*at=2024-03-06T07:55/));
});

test("each card's calendar file has its own id, the card's odds, and its times in order", async ({
  rider,
  page,
}) => {
  const times = VILLAGE["stop_times.txt"].replaceAll(/08:0[02]:00/g, "08:00:50");
  const link = "from=49.999,8.5&to=stop:C&at=2024-03-06T08:55&arriveBy=true&reliability=0";
  await rider.follow(link, { "stop_times.txt": times });
  const ids = new Set();
  for (const card of [rider.journeys.nth(0), rider.journeys.nth(1)]) {
    await card.locator("summary").first().click();
    const download = page.waitForEvent("download");
    await card.getByRole("button", { name: "Add to calendar" }).click();
    const text = readFileSync(await (await download).path(), "utf8").replaceAll("\r\n ", "");
    ids.add(/^UID:.*/m.exec(text)?.[0]);
    const steps = /^DESCRIPTION:.*/m.exec(text)?.[0] ?? "";
    const clocks = steps.match(/\d\d:\d\d/g) ?? [];
    expect(clocks).toEqual([...clocks].sort());
    expect(steps).toContain("there by 08:55");
  }
  expect(ids.size).toBe(2);
});

test("a shared link holds the sliders as they now stand", async ({ rider, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "share"));
  await rider.follow(DIRECT);
  await rider.best.click();
  await rider.slider("Transfers").fill("4.9");
  await rider.bestLines();
  await rider.best.getByRole("button", { name: "Share" }).click();
  await expect(rider.best).toContainText("Link copied");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain("transfers=4.9");
});

test("a slider's step that changes no journey redraws none", async ({ rider, page }) => {
  await rider.follow(DIRECT);
  const drawn = await page.locator("#journeys li, .journey-ride, .label").elementHandles();
  expect(drawn.length).toBeGreaterThan(3);
  const kept = () => Promise.all(drawn.map((it) => it.evaluate((node) => node.isConnected)));
  await rider.slider("Transfers").fill("4.9");
  await rider.bestLines();
  expect(await kept()).not.toContain(false);
  await rider.slider("Transfers").fill("0");
  await rider.bestLines();
  expect(await kept()).toContain(false);
});

test("paper gets the chosen journey's steps, and no controls", async ({ rider, page }) => {
  await rider.follow(`${TRIP}&reliability=0&transfers=0`);
  await expect(rider.journeys).toHaveCount(2);
  await page.pdf();
  await page.emulateMedia({ media: "print" });
  await expect(rider.journeys).toHaveCount(1);
  await expect(rider.best.locator(".step-place").last()).toBeVisible();
  await expect(page.getByRole("slider").or(page.getByRole("combobox"))).toHaveCount(0);
});

test("a moving slider is silent, and its last answer is announced", async ({ rider, page }) => {
  await page.clock.install();
  await rider.follow(`${TRIP}&reliability=0&transfers=0`);
  const spoken = page.locator("#spoken");
  await expect(spoken).toHaveText(/^2 journeys\. The best leaves at .*: Bus 1, Bus 2\.$/);
  await page.clock.pauseAt(Date.now() + 600_000);
  await rider.slider("Transfers").fill("5");
  expect(await rider.bestLines()).toBe("Bus 3");
  await expect(spoken).toContainText("Bus 1, Bus 2");
  await page.clock.runFor(1000);
  await expect(spoken).toContainText("Bus 3");
});

test("a snapshot that is on its way shows progress", async ({ rider, host, page }) => {
  host.offer(village());
  host.cutOff.add("city.surehop");
  await rider.visit();
  await expect(page.getByRole("progressbar", { name: "Loading Testing" })).toHaveAttribute(
    "value",
    /^(49|50)/,
  );
});

test.describe("in Russian, by night, on a phone", () => {
  test.use({ locale: "ru-RU", colorScheme: "dark", viewport: { width: 360, height: 700 } });

  test("words, plurals, distances and faults follow the language", async ({ rider, page }) => {
    await rider.follow("from=49.991,8.5&to=Вокзал&at=2024-03-06T07:30&transfers=5");
    const best = page.getByRole("list", { name: "Поездки" }).getByRole("listitem").first();
    await best.click();
    await expect(best).toContainText("1,3 км пешком");
    await expect(best).toContainText("2 остановки");
    await expect(page.getByText("по 31 мар. 2024")).toHaveCount(1);
    await expect(page.locator("html")).toHaveAttribute("lang", "ru");
    await expectAccessible(page);

    await rider.unfold();
    await page.getByRole("combobox", { name: "Куда", exact: true }).fill("Qwxzy");
    await page.keyboard.press("Enter");
    await expect(rider.notice).toHaveText("Место «Qwxzy» не найдено.");
    await page.getByLabel("Язык").selectOption("en");
    await expect(rider.notice).toHaveText("Nothing here is called “Qwxzy”.");
  });

  test("the sheet follows a drag, and the keyboard", async ({ rider, page }) => {
    await rider.follow(TRIP);
    const mapHeight = () => page.locator("#map").evaluate((map) => map.clientHeight);
    const atFirst = await mapHeight();
    await page.getByRole("button", { name: "Развернуть список" }).hover();
    await page.mouse.down();
    await page.mouse.move(180, 600, { steps: 3 });
    await page.mouse.up();
    expect(await mapHeight()).toBeGreaterThan(atFirst * 1.5);
    await page.keyboard.press("Enter");
    expect(await mapHeight()).toBe(atFirst);
    await page.keyboard.press("Enter");
    expect(await mapHeight()).toBe(0);
  });
});

test("a site's title and colour are its own, and a pale colour still reads", async ({
  rider,
  host,
  page,
}) => {
  host.change({ title: "Village <Buses>", color: "#ffe000" });
  await rider.follow(TRIP);
  await expect(page).toHaveTitle("Testing · Village <Buses>");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Village <Buses>");
  await expect(page.getByRole("button", { name: "Later" })).toHaveCSS(
    "color",
    /^rgb\(\d+, \d+, 0\)$/,
  );
  await expectAccessible(page);
});

test.describe("in the United States", () => {
  test.use({ locale: "en-US" });

  test("walks are in miles, clocks have twelve hours, and the month comes first", async ({
    rider,
    page,
  }) => {
    await rider.follow("from=49.991,8.5&to=Вокзал&at=2024-03-06T07:30");
    await expect(rider.best).toContainText("0.8 mi on foot");
    await expect(rider.best.locator(".times")).toContainText(/^7:\d\d – 8:\d\d\sAM/);
    await expect(page.getByText("Covers Mar 1, 2024")).toBeVisible();
  });
});

test("a saved point is given a name", async ({ host, page }) => {
  host.offer(village());
  host.change({ tiles: null });
  await page.goto(`${host.url}#from=49.999,8.5`);
  page.once("dialog", (dialog) => dialog.accept("Home"));
  await page.getByRole("button", { name: "Save 49.99900, 8.50000" }).click();
  await page.getByRole("combobox", { name: "To", exact: true }).click();
  await expect(page.getByRole("option", { name: "Home" })).toBeVisible();
});
