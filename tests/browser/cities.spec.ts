import { join } from "node:path";
import type { Answer } from "../../pkg/surehop.js";
import { compile, surehop } from "./feeds.ts";
import { expect, test } from "./rider.ts";

const DATA = process.env.SUREHOP_DATA;

for (const [feed, date, from, to] of [
  ["vilnius", "2015-10-07", "Stotis", "Saulėtekis"],
  ["mannheim-rnv", "2016-11-03", "Paradeplatz", "Bismarckplatz"],
] as const) {
  test(`in ${feed} the page shows the command line's journeys`, async ({ rider, host, page }) => {
    test.skip(!DATA, "SUREHOP_DATA names no folder of real feeds");
    const snapshot = compile(join(`${DATA}`, "feeds", `${feed}.zip`));
    host.offer(snapshot.bytes);
    await rider.visit();
    await expect(rider.notice).toContainText("Where from?");
    await rider.setTime(date, "08:00");
    await rider.choose("From", from);
    await rider.choose("To", to);

    const trip = ["--from", from, "--to", to, "--at", `${date}T08:00`];
    const { journeys }: Answer = JSON.parse(surehop("plan", snapshot.path, ...trip, "--json"));
    expect(journeys.length).toBeGreaterThan(0);
    const departures = journeys.map(({ departure }) => new RegExp(`^${departure.slice(11, 16)}`));
    await expect(rider.journeys).toHaveText(departures);
    const rides = journeys.flatMap(({ legs }) => legs.filter((leg) => leg.mode !== "walk"));
    const names = rides
      .filter((ride, index) => !ride.staySeated || ride.routeName !== rides[index - 1]?.routeName)
      .map((ride) => ride.routeName);
    await expect(page.locator(".strip .badge")).toHaveText(names);
  });
}

test("with streets, a street can be an end, and they are credited", async ({
  rider,
  host,
  page,
}) => {
  test.skip(!DATA, "SUREHOP_DATA names no folder of real feeds");
  const streets = join(`${DATA}`, "streets", "mannheim-rnv.osm.pbf");
  host.offer(compile(join(`${DATA}`, "feeds", "mannheim-rnv.zip"), "--osm", streets).bytes);
  await rider.visit();
  await expect(page.getByRole("link", { name: /^Streets: .*OpenStreetMap/ })).toBeVisible();
  await rider.setTime("2016-11-03", "08:00");
  await rider.choose("From", "Paradeplatz");
  await rider.field("To").fill("Rathenaustr");
  await page
    .getByRole("option", { name: /Rathenaustraße near / })
    .first()
    .click();
  await expect(rider.best).toContainText("on foot");
});

test("from door to door with no tiles, the streets and the turns have names", async ({
  rider,
  host,
  page,
}) => {
  test.skip(!DATA, "SUREHOP_DATA names no folder of real feeds");
  const streets = join(`${DATA}`, "streets", "newport.osm.pbf");
  host.offer(compile(join(`${DATA}`, "feeds", "newport.zip"), "--osm", streets).bytes);
  await page.goto(`${host.url}#from=12 Stow Hill&to=20 Chepstow Road&at=2023-06-13T08:00`);
  await expect(rider.map.locator(".label-street", { hasText: "Caerleon Road" })).toBeVisible();
  await rider.best.locator("summary").click();
  await rider.best.getByRole("button", { name: /^Walk/ }).first().click();
  await expect(rider.best.locator(".directions").first()).toContainText(/Head .*Stow Hill/);
});
