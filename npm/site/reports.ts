// The pages of --report. A site is published without one that cannot be made.

import { compile, evaluate, type Feed, punctuality } from "../../pkg/surehop_compiler.js";
import type { Files } from "../lib/package.ts";
import { messageOf, say } from "../lib/terminal.ts";
import { type History, split } from "./history.ts";
import type { NetworkSettings } from "./settings.ts";
import type { Source } from "./sources.ts";

export interface Subject {
  feeds: Source[];
  osm?: Feed;
  observed: History;
  snapshot: Uint8Array;
}

/** Adds them to `files`, and their addresses to the network's settings. */
export function addReports(subject: Subject, settings: NetworkSettings, files: Files): void {
  const stem = settings.snapshot.replace(/\.surehop$/, "");
  const add = (setting: string, about: string, make: () => [string, string][]) => {
    try {
      const made = make();
      for (const [name, text] of made) files.set(name, text);
      settings[setting] = made[0]?.[0];
    } catch (error) {
      say(`warning: there is no report on ${about}: ${messageOf(error)}`);
    }
  };
  add("report", "the odds", () => [[`${stem}-odds.html`, odds(subject)]]);
  add("punctuality", "punctuality", () =>
    punctuality(subject.snapshot, subject.observed, `${stem}-punctuality`),
  );
}

/** How true the odds came on the last days, for a snapshot that had not seen them. */
function odds({ feeds, osm, observed: history }: Subject): string {
  const [observed, unseen] = split(history) ?? [];
  if (!unseen) throw new Error("it needs three days of history, in files or folders named by date");
  say("Checking the odds on the last days");
  return evaluate(compile(feeds, undefined, { observed, osm }).snapshot, unseen);
}
