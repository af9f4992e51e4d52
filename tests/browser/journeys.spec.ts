import { renameSync } from "node:fs";
import { compile, VILLAGE, writeFeed } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";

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
  await expect(rider.best.getByText("the change at Market often fails")).toBeVisible();
  await expect(rider.best).toContainText(/9 times in 10 you are there by 08:5\d/);
  const planB = rider.best.getByText(/If you miss it: 2 at 08:42, arriving 08:5\d/);
  await expect(planB).toBeHidden();
  await rider.best.click();
  await expect(planB).toBeVisible();
  await expect(rider.best.getByRole("img", { name: /Likely arrivals/ })).toBeVisible();
  await expect(page.getByText("The odds are assumed")).toBeVisible();
});

test("a card tells of its bad day, its next start, and the other line to take", async ({
  rider,
}) => {
  await rider.travel("Ärztehaus", "Вокзал", {
    "trips.txt": `${VILLAGE["trips.txt"]}\n3,daily,rival,Вокзал\n1,daily,in2,Market`,
    "stop_times.txt": `${VILLAGE["stop_times.txt"]}
      rival,1,B,08:15:00,08:15:00\nrival,2,C,08:24:00,08:24:00
      in2,1,A,08:25:00,08:25:00\nin2,2,B,08:35:00,08:35:00`,
  });
  await rider.setSliders(0, 0, 0);
  expect(await rider.bestLines()).toBe("Bus 1, Bus 2");
  await expect(rider.best).toContainText(/Bad day 08:5\d\s*Leaves also at 08:25/);
  await rider.best.click();
  await expect(rider.best.getByText("or 3 if it comes first")).toBeVisible();
});

test("with no journey, the page says when the next one sets off", async ({ rider }) => {
  const closed = ["06", "07", "08"].map((day) => `daily,202403${day},2`);
  await rider.follow(TRIP, {
    "calendar_dates.txt": ["service_id,date,exception_type", ...closed].join("\n"),
  });
  await expect(rider.notice).toContainText("The next journey sets off on Sat 9 Mar at 08:00.");
});

test("the page says how old the history is", async ({ rider, host, page }) => {
  const rows = ["A,08:03", "D,08:22", "C,08:43"].map((call) => `2024-01-10,direct,${call}`);
  const history = ["date,trip,stop,actual", ...rows].join("\n");
  const feed = writeFeed({ ...VILLAGE, "history.csv": history });
  host.offer(compile(feed, "--observed", `${feed}/history.csv`).bytes);
  await page.goto(`${host.url}#${TRIP}&avoidLines=1`);
  expect(await rider.bestLines()).toBe("Bus 3");
  const age = "The last was 10 Jan 2024, 8 weeks before this trip, so the odds are widened.";
  await expect(page.getByText(age)).toBeVisible();
});

test("a slider that has been touched shows its journey before the next frame", async ({
  rider,
}) => {
  await rider.follow(`${TRIP}&reliability=0&transfers=0`);
  await rider.slider("Transfers").focus();
  const linesAtOnce = (value: string) =>
    rider.slider("Transfers").evaluate(async (input: HTMLInputElement, value) => {
      input.value = value;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      // No message from a worker can come between microtasks.
      for (let turn = 0; turn < 20; turn++) await Promise.resolve();
      const badges = document.querySelectorAll("#journeys > :first-child .strip [role=img]");
      return [...badges].map((badge) => badge.ariaLabel).join(", ");
    }, value);
  const drag = async () => [await linesAtOnce("5"), await linesAtOnce("0")];
  await expect.poll(drag).toEqual(["Bus 3", "Bus 1, Bus 2"]);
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

test("a timetable that has partly ended names the operator and the day", async ({
  rider,
  host,
  page,
}) => {
  const other = test.info().outputPath("trains");
  const calendar = VILLAGE["calendar.txt"].replace("20240331", "20240303");
  const stops = VILLAGE["stops.txt"].replace(/50\./g, "51.").replace(/^( +\w,)/gm, "$1Far ");
  renameSync(
    writeFeed({
      ...VILLAGE,
      "agency.txt": VILLAGE["agency.txt"].replace("Village Buses", "Trains"),
      "calendar.txt": calendar,
      "stops.txt": stops,
    }),
    other,
  );
  host.offer(compile(writeFeed(VILLAGE), other).bytes);
  await page.goto(`${host.url}#${TRIP}`);
  await expect(rider.notice).toContainText("The timetable of Trains ended on 3 Mar 2024");
});
