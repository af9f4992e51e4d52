// What riders see of a history: usual delays in a timetable and on the map, and that it is old.

import { writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expectAccessible } from "./accessibility.ts";
import { calls, compile, MARKUP, VILLAGE, village, writeFeed } from "./feeds.ts";
import type { Host } from "./host.ts";
import { expect, TRIP, test } from "./rider.ts";

/** Each recorded trip's calls, and the minutes by which it is always late. Line 2 has no record. */
const RECORDED: [string, string, number][] = [
  ["in", "A 08:00, B 08:10", 0],
  ["direct", "A 08:02, D 08:20, C 08:40", 8],
  ["odd", "A 08:05, X 08:25", 3],
  ["night", "A 23:50, D 24:10, C 24:30", 0],
];
/** The 100 weekdays up to Friday 1 March 2024. */
const DAYS = Array.from({ length: 138 }, (_, back) => new Date(Date.UTC(2024, 2, 1 - back)))
  .filter((day) => day.getUTCDay() % 6 > 0)
  .map((day) => day.toISOString().slice(0, 10));

function learned(otherFiles: Record<string, string> = {}): Buffer {
  const rows = RECORDED.flatMap(([trip, timetable, late]) =>
    calls(trip, timetable).flatMap((call) => {
      const [, , stop, time = ""] = call.split(",");
      const [hour, minute] = time.split(":");
      const real = `${hour}:${`${Number(minute) + late}`.padStart(2, "0")}`;
      return DAYS.map((day) => `${day},${trip},${stop},${real}`);
    }),
  );
  const history = test.info().outputPath("history.csv");
  writeFileSync(history, ["date,trip_id,stop_id,actual_time", ...rows].join("\n"));
  return compile(writeFeed({ ...VILLAGE, ...otherFiles }), "--observed", history).bytes;
}

async function open(page: Page, host: Host, link: string, today = "2024-03-06"): Promise<void> {
  await page.clock.setFixedTime(`${today}T07:55+01:00`);
  await page.goto("about:blank");
  await page.goto(`${host.url}#${link}`);
  await expect(page.locator("#journeys")).toHaveAttribute("aria-busy", "false");
}

const toggle = (page: Page) => page.getByRole("button", { name: "Usual delays" });
const legend = (page: Page) => page.locator("#lateness");
const listed = (page: Page) => legend(page).locator("tbody tr");

/** The bands whose colours are on the map's canvas. */
function drawnBands(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const tiles = [
      ...document.querySelectorAll<HTMLCanvasElement>(".leaflet-lateness-pane canvas"),
    ];
    const images = tiles.flatMap(
      (it) => (it.width && it.getContext("2d")?.getImageData(0, 0, it.width, it.height)) || [],
    );
    return ["little", "some", "much"].filter((band) => {
      const color = getComputedStyle(document.body).getPropertyValue(`--lateness-${band}`);
      const [red, green, blue] = color.match(/\w\w/g) ?? [];
      return images.some((it) =>
        new Uint32Array(it.data.buffer).includes(Number(`0xff${blue}${green}${red}`)),
      );
    });
  });
}

test("the map shows usual delays at the form's time, also after a reload and by night", async ({
  rider,
  host,
  page,
}) => {
  host.offer(learned());
  await open(page, host, TRIP);
  await toggle(page).click();
  await expect(legend(page)).toContainText("Around 07:55 · Wed 6 Mar");
  await legend(page).getByText("From 300 recorded runs.").click();
  const morning = ["Bus 38 min late100", `Bus ${MARKUP}3 min late100`, "Bus 1on time100"];
  await expect(listed(page)).toHaveText(morning);
  await expect.poll(() => drawnBands(page)).toEqual(["little", "some", "much"]);
  await expectAccessible(page);

  await rider.setTime("2024-03-06", "23:40");
  await expect(listed(page)).toHaveText(["Bus 3on time100"]);
  await expect(page).toHaveURL(/23:40.*lateness=true/);
  await page.reload();
  await expect.poll(() => drawnBands(page)).toEqual(["little"]);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(() => drawnBands(page)).toEqual(["little"]);

  // No weekend was recorded.
  await rider.setTime("2024-03-09", "07:55");
  await expect(legend(page)).toContainText("No line has a record for this time.");
  await expect.poll(() => drawnBands(page)).toEqual([]);
  await rider.setTime("2024-03-06", "");
  await expect(legend(page)).toContainText("Choose a date and a time.");
});

test("the layer gives way to reach, to a trip, and to a network with no history", async ({
  rider,
  host,
  page,
}) => {
  host.files.set("learned.surehop", learned()).set("plain.surehop", village());
  host.change({
    networks: ["learned", "plain"].map((name) => ({ name, snapshot: `${name}.surehop` })),
  });
  await open(page, host, `${TRIP}&lateness=true`);
  await expect.poll(() => drawnBands(page)).toHaveLength(3);
  await page.getByRole("button", { name: "Reach" }).click();
  await expect.poll(() => drawnBands(page)).toEqual([]);
  await toggle(page).click();
  await expect(rider.map.locator("path.reach")).toHaveCount(0);
  await expect(page).toHaveURL(/lateness=true/);

  await page.getByRole("combobox", { name: "Network" }).selectOption("plain");
  await expect(rider.notice).toContainText("Where from?");
  await expect(toggle(page)).toBeHidden();
  expect(await drawnBands(page)).toEqual([]);
  await page.goBack();
  await expect.poll(() => drawnBands(page)).toHaveLength(3);

  await rider.best.locator("summary").first().click();
  await rider.best.getByRole("button", { name: "Start trip" }).click();
  await expect(toggle(page)).toBeHidden();
  await expect.poll(() => drawnBands(page)).toEqual([]);
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("each day has its own timetable's lines and delays, also offline", async ({
    rider,
    host,
    page,
  }) => {
    // From 7 March, lines 1 and 3 have each other's ids.
    const next = learned({
      "calendar.txt": VILLAGE["calendar.txt"].replace("20240301", "20240307"),
      "routes.txt": VILLAGE["routes.txt"].replace("1,1,3", "3,10,3").replace("3,3,3", "1,30,3"),
      "trips.txt": VILLAGE["trips.txt"].replace(/([13]),daily/g, (_, id) => `${4 - id},daily`),
    });
    host.files.set("next.surehop", next);
    host.offer(learned(), { otherSnapshots: ["next.surehop"] });
    await open(page, host, `${TRIP}&lateness=true`);
    await expect(page.getByText("Works offline on this device.")).toBeVisible();
    host.stop();
    await page.reload();
    await expect(listed(page).first()).toHaveText("Bus 38 min late100");
    await rider.setTime("2024-03-07", "07:55");
    await expect(listed(page).first()).toHaveText("Bus 308 min late100");
    await expect.poll(() => drawnBands(page)).toHaveLength(3);
  });
});

test.describe("on a narrow phone", () => {
  test.use({ viewport: { width: 320, height: 568 } });

  test("a timetable gives the usual delay at the tapped stop and hour, where it is known", async ({
    rider: _,
    host,
    page,
  }) => {
    host.offer(learned());
    await open(page, host, `${TRIP}&board=stop:A`);
    const usual = page.locator(".timetable .usual");
    const tap = async (time: RegExp) => {
      await page.getByRole("row", { name: time }).first().getByRole("button").click();
      await expect(page.locator(".timetable table")).toBeVisible();
    };
    await tap(/08:02/);
    await expect(usual).toHaveText(
      /^At Ärztehaus around 08:02: usually 8 min late, and \d+ min late on a bad day. From 100 recorded runs.$/,
    );
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await tap(/23:50/);
    await expect(usual).toContainText("At Ärztehaus around 23:50: usually on time");
    await page.keyboard.press("Escape");

    const lines = page.getByRole("combobox", { name: "Timetable of a line" });
    await lines.selectOption("1");
    await expect(usual).toContainText("At Ärztehaus around 08:00: usually on time");
    await page.keyboard.press("Escape");
    await lines.selectOption("2");
    await expect(page.locator(".timetable table")).toBeVisible();
    await expect(usual).toBeEmpty();
  });

  test("the map's buttons and the legend stay on the map", async ({ rider, host, page }) => {
    host.offer(learned());
    await open(page, host, TRIP);
    const overhang = async () => {
      const [tools, map] = await Promise.all(
        [page.locator("#map-tools"), rider.map].map((it) => it.boundingBox()),
      );
      return tools && map ? tools.y + tools.height - map.y - map.height : Number.NaN;
    };
    await expect.poll(overhang).toBeLessThanOrEqual(0);
    await toggle(page).click();
    await legend(page).getByText("From 300 recorded runs.").click();
    await expect.poll(overhang).toBeLessThanOrEqual(0);
    await expect(page).toHaveURL(/lateness=true/);
    await page.reload();
    await expect(legend(page).getByText("From 300 recorded runs.")).toBeVisible();
    await expect.poll(overhang).toBeLessThanOrEqual(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });
});

test("riders are told when learning has stopped, or the history is old", async ({
  rider: _,
  host,
  page,
}) => {
  const [snapshot, banners] = [learned(), page.locator("#banners")];
  const old = "No delays have been learned since 1 Mar 2024, so the odds may be out of date.";
  host.offer(snapshot, { punctuality: "punctuality.html" });
  await open(page, host, TRIP, "2024-03-29");
  await expect(banners).toBeEmpty();
  const report = page.getByRole("link", { name: "How punctual the lines are" });
  await expect(report).toHaveAttribute("href", "punctuality.html");
  // The page has stayed open.
  await page.clock.setFixedTime("2024-03-30T07:55+01:00");
  await expect(banners).toHaveText(old);

  host.offer(snapshot, { learningStalled: true });
  await open(page, host, TRIP);
  await expect(banners).toHaveText(old);
  await expect(report).toHaveCount(0);

  host.offer(village(), { learningStalled: true });
  await open(page, host, `${TRIP}&lateness=true`);
  await expect(banners).toHaveText(/^This site is not learning from real delays/);
  await expect(toggle(page)).toBeHidden();

  host.offer(snapshot, { punctuality: "javascript:alert(1)" });
  await page.reload();
  await expect(page.locator("body")).toContainText("networks[0].punctuality");
});
