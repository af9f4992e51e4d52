// A program on the npm package's API. It returns all that it was told.

import { readFileSync } from "node:fs";

const read = (name) => readFileSync(`tests/released/0.1.0/${name}`);

/** Takes the modules `surehop` and `surehop/compiler`. */
export async function run(surehop, compiler) {
  const { default: init, Planner, Profile } = surehop;
  await Promise.all([init(), compiler.default()]);

  const town = new Planner(read("town.surehop"));
  const trip = { from: "Mossbury", to: "44.006,-26.97", at: "2026-03-04T08:00" };
  const answer = town.plan({ ...trip, reliability: 2, breakpoints: true, stopsAlong: true });
  const [best, ...others] = answer.journeys.map((journey) => journey.terms);
  const profile = new Profile(JSON.parse(read("profiles/cautious.json")));
  profile.record(best, [...others, { ...best, time: best.time + 600 }]);

  const progress = [];
  const zip = { name: "ferries.zip", bytes: read("ferries.zip") };
  const { snapshot, warnings } = compiler.compile([zip], (share) => progress.push(share));
  const ferries = new Planner(snapshot);
  const crossing = { from: "stop:pier", to: "stop:seal", at: "2026-03-04T08:50" };
  const rides = ferries.plan(crossing).journeys[0].legs.filter((leg) => leg.mode !== "walk");
  const onTime = ferries.recheck(crossing, rides);
  const live = ferries.setLive("agency", read("live.pb"), Date.parse("2026-03-04T08:50-01:00"));
  const delayed = ferries.recheck(crossing, rides);
  const garbled = ferries.setLive("other", new TextEncoder().encode("<html>"));
  ferries.clearLive("agency");

  const told = {
    answer,
    onTime,
    live,
    delayed,
    garbled,
    compiled: { warnings, progress },
    profile: { choices: profile.choices, fit: profile.fit(), saved: profile.toJSON() },
    summary: town.summary(),
    drawing: town.drawing(),
    suggestions: ["moss", "infirmary"].flatMap((text) => town.searchStops(text, 5)),
    departures: town.departures("Mossbury", 3, trip.at),
    reach: town.reach({ from: trip.from, at: trip.at }),
    dilemma: town.dilemma(new Profile())?.request,
    example: town.example()?.request,
    refusal: thrownBy(() => town.plan({ ...trip, to: "stop:nowhere" })),
  };
  for (const object of [town, ferries, profile]) object.free();
  return told;
}

function thrownBy(action) {
  try {
    action();
  } catch ({ code, message }) {
    return { code, message };
  }
}
