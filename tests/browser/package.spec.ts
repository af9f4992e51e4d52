// The planner's module, used from Node as pkg/README.md shows.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import init, { Planner } from "../../pkg/surehop.js";
import { compile, surehop, VILLAGE, village, writeFeed } from "./feeds.ts";

const TRIP = { from: "stop:A", to: "50.041,8.5", at: "2024-03-06T07:55" };

test.beforeAll(() => init({ module_or_path: readFileSync("pkg/surehop_bg.wasm") }));

test("the module gives the command line's answer", () => {
  const { path, bytes } = compile(writeFeed(VILLAGE));
  const flags = Object.entries(TRIP).flatMap(([name, value]) => [`--${name}`, value]);
  const answer = new Planner(bytes).plan(TRIP);
  expect(answer.journeys.length).toBeGreaterThan(0);
  expect(answer).toEqual(JSON.parse(surehop("plan", path, ...flags, "--json")));
});

test("bad input throws an error with a code, and the planner goes on", () => {
  const fault = (code: string, words: string) =>
    expect.objectContaining({ code, message: expect.stringContaining(words) });
  const planner = new Planner(village());
  const plan = (fields: object) => () => planner.plan({ ...TRIP, ...fields });
  expect(plan({ walking: Number.NaN })).toThrow(fault("badRequest", "walking"));
  expect(plan({ reliabilty: 2 })).toThrow(fault("badRequest", "reliabilty"));
  expect(plan({ to: "stop:nowhere" })).toThrow(fault("unknownPlace", "nowhere"));
  expect(() => new Planner(new Uint8Array(9))).toThrow(fault("badSnapshot", "snapshot"));
  expect(plan({})().journeys.length).toBeGreaterThan(0);
});
