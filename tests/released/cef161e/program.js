// A program on what this release added to the npm package's API. It returns all that it was told.

import { readdirSync, readFileSync } from "node:fs";

const HOME = "tests/released/cef161e";
const read = (name) => readFileSync(`${HOME}/${name}`);
const file = (name) => ({ name, bytes: read(name) });
const folder = (name) => ({
  name,
  files: readdirSync(`${HOME}/${name}`).map((path) => {
    const bytes = read(`${name}/${path}`);
    return { path, size: bytes.length, read: () => bytes };
  }),
});

/** Takes the modules `surehop` and `surehop/compiler`. */
export async function run(surehop, compiler) {
  await Promise.all([surehop.default(), compiler.default()]);

  const extras = { osm: file("streets.osm.pbf"), observed: [file("visits.csv")] };
  const { snapshot, notes } = compiler.compile([folder("railway")], undefined, extras);
  const railway = new surehop.Planner(snapshot);

  const hills = new surehop.Planner(read("hills.surehop"));
  const at = "2026-03-04T07:45";
  hills.setLive("agency", read("railway.pb"), Date.parse(`${at}-01:00`));
  hills.setLanguage("de");
  const board = hills.board("stop:central", 3, at);
  const told = {
    compiled: { notes, summary: railway.summary() },
    answer: hills.plan({ from: "44.0014,-26.998", to: "stop:peak", at, maxWalk: 900 }),
    board,
    line: hills.line(board[0].routeId, 2, at),
    alerts: hills.alerts(),
    streets: hills.streets(44, -27, 500),
    suggestions: hills.searchStops("12 top lane", 1, 44, -27),
    lines: hills.drawing().lines,
  };
  for (const object of [railway, hills]) object.free();
  return told;
}
