// Has release 0.1.0 write its fixtures. See ../README.md.

import * as fs from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { zipSync } from "fflate";
import type { Terms } from "../../../pkg/surehop.js";
import { addFares, delayTheExpress, liveMessage, streets } from "./inputs.ts";
import {
  browse,
  checkout,
  keep,
  kept,
  program,
  readJson,
  recordFields,
  run,
  surehop,
  temporary,
} from "./release.ts";

function makeSnapshots(): void {
  const [feed, history, ferries] = [temporary("feed"), temporary("history"), kept("ferries")];
  const generate = (...args: string[]) =>
    run("cargo", "run", "--package", "surehop-town", "--example", ...args, "100");
  generate("write", feed);
  generate("history", history, temporary("fleet.json"));
  const fleet = readJson(temporary("fleet.json"));
  keep("fleet.json", { ...fleet, lines: fleet.lines.slice(0, 1) });
  addFares(feed);
  delayTheExpress(history, 10);
  fs.writeFileSync(kept("streets.osm.pbf"), streets());
  fs.writeFileSync(kept("live.pb"), liveMessage());
  const tables = fs.readdirSync(ferries).map((it) => [it, fs.readFileSync(join(ferries, it))]);
  fs.writeFileSync(kept("ferries.zip"), zipSync(Object.fromEntries(tables)));

  const extras = ["--observed", history, "--osm", kept("streets.osm.pbf")];
  run(program, "compile", feed, ...extras, "-o", kept("town.surehop"));
  run(program, "compile", feed, ferries, "-o", kept("ferries.surehop"));
}

/** A rider with these weights answers the planner's own questions. */
function makeProfile(name: string, reliability: number, transfers: number, walking: number): void {
  const cost = (it: Terms) =>
    it.time + reliability * it.risk + transfers * it.transfers + walking * it.walking;
  const planner = new surehop.Planner(fs.readFileSync(kept("town.surehop")));
  const profile = new surehop.Profile();
  for (let question = 0; question < 20; question++) {
    const pair: Terms[] = planner.dilemma(profile).journeys.map((it: { terms: Terms }) => it.terms);
    const [chosen, other] = pair.sort((one, other) => cost(one) - cost(other));
    profile.record(chosen, [other]);
  }
  fs.mkdirSync(kept("profiles"), { recursive: true });
  keep(`profiles/${name}.json`, profile);
  console.log(name, profile.fit());
}

/** With every flag, and then the settings that only an editor can give. */
function makeSite(): void {
  run(
    "node",
    join(checkout, "pkg/surehop-site.js"),
    ...[kept("town.surehop"), "--name", "Larkhaven", "--credit", "Larkhaven Transit"],
    ...[kept("ferries.surehop"), "--name", "Ferries", "--live", "live.pb"],
    ...["--title", "Lark Planner", "--color", "005588", "-o", temporary("site")],
    ...["--tiles", "tiles/{z}/{x}/{y}.png", "--tiles-credit", "Lark Maps"],
  );
  const site = readJson(temporary("site/site.json"));
  site.tiles.creditUrl = "https://example.org/maps";
  Object.assign(site.networks[0], { fictional: true, simulatedLive: "fleet.json" });
  keep("site.json", site, 2);
}

/** What the page keeps for a rider who stars a stop and a point, and imports a profile. */
async function makeStorage(page: Page): Promise<void> {
  page.on("dialog", (dialog) => dialog.accept("Allotment"));
  const trip = "from=stop:0.M1&fromName=Mossbury&to=44.006,-26.97&at=2026-03-04T08:00";
  await page.goto(`http://127.0.0.1/index.html#${trip}`);
  for (const name of [/^Save Mossbury/, /^Save 44/, /^Presets/, /^My profile/]) {
    await page.getByRole("button", { name }).click();
  }
  await page.getByRole("dialog").locator("input").setInputFiles(kept("profiles/cautious.json"));
  await page.getByText("The profile is imported").waitFor();
  keep("storage.json", await page.evaluate(() => ({ ...localStorage })), 2);
}

makeSnapshots();
makeProfile("cautious", 4, 1, 1);
makeProfile("hurried", 0, 0, 0);
makeProfile("footsore", 1, 1, 4);
makeSite();
await browse(makeStorage);
await recordFields(/breakpoints\.\w+\[\]/);
