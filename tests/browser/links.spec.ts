import { MARKUP, village } from "./feeds.ts";
import { expect, TRIP, test } from "./rider.ts";

test("a reload keeps the whole request, and the host hears none of it", async ({
  rider,
  host,
  page,
}) => {
  await rider.travel("49.995, 8.5");
  await rider.setSliders(0.5, 2, 0);
  await page.getByLabel("Leave or arrive").selectOption({ label: "Arrive by" });
  await rider.setTime("2024-03-06", "09:00");
  await page.getByLabel("Be on time").selectOption("0.9");
  await page.getByText("More options").click();
  await rider.choose("Via", "Market Garden");
  await page.getByRole("combobox", { name: "Avoid lines" }).selectOption("2");
  await page.getByLabel("Walk speed").selectOption("0.8");
  await page.getByRole("checkbox", { name: "Step-free" }).check();
  await expect(page).toHaveURL(/#.*wheelchair=true/);
  expect(await rider.bestLines()).toBe("Bus 3");
  const controls = () =>
    page
      .locator("main input, main select")
      .evaluateAll((all: HTMLInputElement[]) => all.map(({ value, checked }) => [value, checked]));
  const [before, journeys] = [await controls(), await rider.list.textContent()];

  await page.reload();
  await expect(rider.list).toHaveText(`${journeys}`);
  expect(await controls()).toEqual(before);
  expect(host.requested.filter((name) => !host.files.has(name))).toEqual([]);
});

test("a link of version 1 keeps its meaning", async ({ rider, page }) => {
  await rider.follow(
    "v=1&from=stop:A&fromName=Home&to=50.04,8.5&at=2024-03-06T08:45&arriveBy=true&confidence=0.5" +
      "&reliability=0&transfers=0.5&walking=2&walkSpeed=1&minChange=120&avoidLines=1&later=unknown",
  );
  expect(await rider.bestLines()).toBe("Bus 3");
  await expect(rider.field("From")).toHaveValue("Home");
  await expect(rider.best).toContainText("there by 08:45");
  await expect(rider.slider("Walking")).toHaveValue("2");
  await expect(page.getByLabel("Walk speed")).toHaveValue("1");
  await expect(page.getByText("More options (3 in use)")).toBeVisible();
  await expect(page.getByText("Part of this link")).toHaveCount(0);
});

test("a link gives its recipient the sender's answer, whatever their own settings", async ({
  rider,
  host,
  page,
}) => {
  await rider.travel();
  await expect(page).toHaveURL(/to=/);
  const [link, lines] = [page.url(), await rider.bestLines()];
  await page.getByText("More options").click();
  await page.getByRole("combobox", { name: "Avoid lines" }).selectOption("1");
  expect(await rider.bestLines()).not.toBe(lines);
  host.change({ sliders: { walking: 4 } });
  await page.goto("about:blank");
  await page.goto(link);
  await expect(rider.best).toBeVisible();
  expect(await rider.bestLines()).toBe(lines);
  await expect(rider.slider("Walking")).toHaveValue("1");
});

test("a shared walk opens as that walk", async ({ rider, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "share"));
  await rider.follow("from=stop:A&to=stop:B&at=2024-03-06T07:10&walking=0.3");
  const walk = rider.journeys.filter({ hasNot: page.getByRole("img", { name: /Bus/ }) });
  await expect(rider.best.getByRole("img", { name: "Bus 1" }).first()).toBeVisible();
  await walk.locator("summary").first().click();
  await walk.getByRole("button", { name: "Share" }).click();
  await expect(walk).toContainText("Link copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  await expect(walk).toHaveAttribute("aria-current", "true");
});

test("back undoes a place, and a slider leaves no steps", async ({ rider, page }) => {
  await rider.follow(TRIP);
  await rider.choose("To", "Market Garden");
  await rider.setSliders(0, 4, 3);
  await expect(page).toHaveURL(/walking=3/);
  await page.goBack();
  await expect(rider.field("To")).toHaveValue("Вокзал");
  await expect(rider.slider("Walking")).toHaveValue("1");
  await page.goForward();
  await expect(rider.field("To")).toHaveValue("Market Garden");
  await expect(rider.slider("Walking")).toHaveValue("3");
});

test("a link names its network, and back returns to the last one", async ({
  rider,
  host,
  page,
}) => {
  const others = host.settings.networks;
  host.offer(village());
  host.change({ networks: [...others, ...host.settings.networks] });
  await page.goto(`${host.url}#${TRIP}&network=Testing`);
  await expect(rider.best).toContainText("Вокзал");
  await page.getByRole("combobox", { name: "Network" }).selectOption({ index: 0 });
  await expect(rider.field("To")).toHaveValue(others[0].example.to.name);
  await page.goBack();
  await expect(rider.best).toContainText("Вокзал");
});

test("a damaged link opens a usable page", async ({ rider, page }) => {
  await rider.follow(TRIP);
  for (const damage of [
    "v=9",
    "at=2024-02-30T08:00",
    "at=2024-03-0",
    "reliability=NaN&walking=-1&transfers=1e9&walkSpeed=0&minChange=",
    "engine=constructor&avoidModes=rocket&avoidLines=99&network=Atlantis",
  ]) {
    await page.evaluate((hash) => location.assign(hash), `#${damage}&${TRIP}`);
    await expect(page.getByText("Part of this link could not be used")).toBeVisible();
    await expect(rider.best).toBeVisible();
    await rider.slider("Walking").fill("2");
    await expect(page.getByText("Part of this link")).toHaveCount(0);
  }
  await page.evaluate(
    (hash) => location.assign(hash),
    `#to=%E0%A4%AQwxzy${MARKUP.replace("img", "video")}&${TRIP}`,
  );
  await expect(rider.notice).toContainText("<video src=x");
  await rider.choose("To", "Market");
  await expect(rider.best).toBeVisible();
});

test("a timetable that covers today opens on the present", async ({ rider, page }) => {
  await page.clock.setFixedTime("2024-03-06T07:55+01:00");
  await rider.follow("from=Ärztehaus&to=Market");
  await expect(page.getByLabel("Leave or arrive")).toHaveValue("now");
  await expect(page.getByLabel("Time", { exact: true })).toHaveValue("07:55");
  await expect(rider.best).toContainText("08:00");
  await expect(page.getByText("This timetable ended")).toHaveCount(0);

  await page.clock.setFixedTime("2024-04-01T00:30+02:00");
  await page.reload();
  await expect(page.getByText("This timetable ended on 31 Mar 2024.")).toBeVisible();
});
