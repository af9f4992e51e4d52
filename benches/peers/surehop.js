// `node surehop.js SNAPSHOT DAY`: Surehop's WebAssembly module as a contender.

import { readFileSync } from "node:fs";
import { initSync, Planner } from "../../pkg/surehop.js";
import { serve } from "./serve.js";

const EARLIEST = { timetableOnly: true, reliability: 0, transfers: 0, walking: 0, alternatives: 0 };
const [snapshot, day] = process.argv.slice(2);

await serve(() => {
  initSync({ module: readFileSync(new URL("../../pkg/surehop_bg.wasm", import.meta.url)) });
  const planner = new Planner(readFileSync(snapshot));
  return (from, to, second) => {
    const at = `${day}T${new Date(second * 1000).toISOString().slice(11, 19)}`;
    const request = { from: `stop:${from}`, to: `stop:${to}`, at, ...EARLIEST };
    return planner.plan(request).journeys[0]?.terms.time;
  };
});
