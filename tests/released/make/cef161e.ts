// Has release cef161e write its fixtures. See ../README.md.

import * as fs from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { type Fields, integer, nested, text } from "../../../www/live/protobuf.ts";
import { extract } from "./osm.ts";
import {
  browse,
  checkout,
  keep,
  kept,
  program,
  readJson,
  recordFields,
  run,
  temporary,
} from "./release.ts";

const NOW = Date.parse("2026-03-04T07:45-01:00");

/** Two streets north of the station, joined by steps and by a one-way passage. */
function streets(): Buffer {
  return extract(
    [
      [1, 44.0004, -27.003],
      [2, 44.0004, -26.997],
      [3, 44.0014, -26.997],
      [4, 44.0014, -26.999, { entrance: "main" }],
      [5, 44.0014, -27.003],
      [6, 44.0074, -27.003],
      [7, 44.0074, -26.999],
      [8, 44.0015, -26.998, { "addr:street": "Top Lane", "addr:housenumber": "12" }],
      [9, 44.002, -26.996, { place: "suburb", name: "Millside" }],
    ],
    [
      [1, [1, 2], { highway: "residential", name: "Station Road" }],
      [2, [2, 3], { highway: "steps", name: "Mill Steps" }],
      [3, [3, 4, 5], { highway: "residential", name: "Top Lane" }],
      [4, [1, 5], { highway: "footway", "oneway:foot": "yes" }],
      [5, [4, 5, 6, 7, 4], { leisure: "park", name: "Heron Park" }],
    ],
  );
}

const late = (seconds: number) => nested(2, integer(1, 1), nested(3, integer(1, seconds)));

/** The first train is late and full, the third is cancelled, and there is a severe alert. */
function railwayNews(): Buffer {
  const severe = integer(14, 4);
  return message([
    nested(3, nested(1, text(1, "old-8")), late(120)),
    nested(3, nested(1, text(1, "old-10"), integer(4, 3))),
    nested(4, nested(1, text(1, "old-8")), integer(9, 5)),
    nested(5, nested(5, text(5, "edge")), nested(10, nested(1, text(1, "Mind the gap"))), severe),
  ]);
}

/** The first coach is late. It goes by its line and its start, in its own time zone. */
function coachNews(): Buffer {
  const coach = nested(1, text(2, "09:40:00"), text(3, "20260304"), text(5, "1"), integer(6, 0));
  return message([nested(3, coach, late(300))]);
}

function message(entities: Fields[]): Buffer {
  const body = entities.map((entity, index) => nested(2, text(1, `${index}`), entity));
  return Buffer.from([nested(1, text(1, "2.0"), integer(3, NOW / 1000)), ...body].flat());
}

function makeSnapshot(): void {
  fs.writeFileSync(kept("streets.osm.pbf"), streets());
  fs.writeFileSync(kept("railway.pb"), railwayNews());
  fs.writeFileSync(kept("coaches.pb"), coachNews());
  const inputs = [kept("railway"), kept("coaches"), "--osm", kept("streets.osm.pbf")];
  run(program, "compile", ...inputs, "-o", kept("hills.surehop"));
}

/** The hills come second, so that a page which opens on them has remembered its rider. */
function makeSite(): void {
  run(
    "node",
    join(checkout, "pkg/surehop-site.js"),
    ...[kept("../0.1.0/ferries.zip"), "--name", "Ferries"],
    ...[kept("hills.surehop"), "--name", "Hills"],
    ...["--logo", kept("logo.svg"), "--tiles", "none", "--force", "-o", temporary("site")],
  );
  const site = readJson(temporary("site/site.json"));
  Object.assign(site.networks[1], { report: "report.html", historic: true });
  keep(
    "site.json",
    {
      ...site,
      links: [{ text: "Tickets", url: "https://example.org/tickets" }],
      notice: "Snow on the Peak",
      language: "fr",
      languages: ["eo"],
      sliders: { reliability: 2, transfers: 0.5, walking: 3 },
      view: { lat: 44.1, lon: -27, zoom: 16 },
    },
    2,
  );
}

/** A rider changes some settings, shares a journey, sets off on it, and picks a language. */
async function makeLinksAndStorage(page: Page): Promise<void> {
  await page.clock.setFixedTime(NOW);
  await page.addInitScript(() => {
    navigator.share = async (shared) => void Object.assign(window, { shared });
  });
  const trip = "from=44.0014,-26.998&fromName=Home&to=stop:coast&toName=Beach&at=2026-03-04T07:45";
  await page.goto(`http://127.0.0.1/index.html#network=Hills&${trip}`);
  await page.getByRole("slider", { name: "Transfers" }).fill("4");
  await page.locator(".options > summary").click();
  await page.locator("#maxWalk").selectOption("1000");
  await page.locator("#minChange").selectOption("120");
  await page.waitForURL(/minChange=120/);
  const best = page.locator("#journeys[aria-busy=false] > li").first();
  await best.locator("summary").first().click();
  await best.getByRole("button", { name: "Share" }).click();
  const shared = await page.evaluate(() => Object(window).shared.url);
  keep("links.json", { shared: new URL(shared).hash.slice(1) }, 2);
  await best.getByRole("button", { name: "Start trip" }).click();
  await page.getByRole("region", { name: "Your trip" }).waitFor();
  const reloaded = page.waitForEvent("load");
  await page.locator("select:has(option[value=de])").selectOption("de", { force: true });
  await reloaded;
  keep("storage.json", await page.evaluate(() => ({ ...localStorage })), 2);
}

makeSnapshot();
makeSite();
await browse(makeLinksAndStorage);
await recordFields(/planB|alsoBy|walkInstead/);
