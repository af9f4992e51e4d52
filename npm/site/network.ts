// Turns feeds, or a snapshot, into one network of a site.

import { parse } from "node:path";
import { Planner } from "../../pkg/surehop.js";
import { compile, type Extras, type Feed } from "../../pkg/surehop_compiler.js";
import type { Files } from "../lib/package.ts";
import { messageOf, progress, say } from "../lib/terminal.ts";
import type { Job, NetworkJob } from "./build.ts";
import { foldFolder } from "./fold.ts";
import { readBikeSystem } from "./gbfs.ts";
import { isAboutEnds, warnOfEnds } from "./guard.ts";
import { lastWeeks } from "./history.ts";
import { recognise } from "./recognise.ts";
import { addReports } from "./reports.ts";
import type { NetworkSettings } from "./settings.ts";
import { readSource, type Source } from "./sources.ts";
import { type PublishedNetwork, readTimetable, type Timetable, timetableOf } from "./timetable.ts";

export interface Built {
  timetable: Timetable;
  settings: NetworkSettings;
  /** What it has learned from. */
  observed: Source[];
  /** Why it has stopped learning. */
  faults: string[];
}

/** Adds its files to `files`. It is named after its one agency, or else after its file. */
export async function addNetwork(
  own: NetworkJob,
  job: Job,
  files: Files,
  published: PublishedNetwork[],
): Promise<Built> {
  const mostBytes = job.maxDownload ?? 2 ** 31;
  const read = async (paths: string[], what: string) => {
    const sources: Source[] = [];
    for (const path of paths)
      sources.push(await readSource(path, what, mostBytes, own.headers?.[path]));
    return sources;
  };
  const feeds = await read(own.sources, "feed or snapshot");
  const [osm] = (await read(own.osm ? [own.osm] : [], "map of streets")) as Feed[];
  const recorded = await read(own.observed ?? [], "history");
  const faults: string[] = [];
  if (job.weeks && recorded.some((it) => "files" in it) && !feeds.some(isSnapshot)) {
    const fold = foldAll(own, job, feeds, published);
    for (const [index, path] of (own.observed ?? []).entries()) {
      const folded = "files" in (recorded[index] ?? {}) && fold(path);
      if (!folded) continue;
      recorded[index] = folded.history;
      faults.push(...folded.faults);
    }
  }
  const observed = job.weeks ? lastWeeks(recorded, job.weeks) : recorded;
  if (recorded.length > 0 && observed.length === 0)
    say("warning: the odds are assumed, because there is nothing to learn from yet");
  const bikes = own.gbfs ? await readBikeSystem(own.gbfs, mostBytes) : {};

  const snapshot = snapshotOf(
    feeds,
    { osm, observed, gbfs: bikes.docks },
    job.weeks ? faults : undefined,
  );
  const planner = open(snapshot, feeds.map((it) => it.name).join(", "));
  const [summary, stem] = [planner.summary(), stemOf(feeds)];
  const name = (summary.agencies.length === 1 && summary.agencies[0]) || stem;
  const settings: NetworkSettings = {
    name,
    snapshot: unusedName(stem, files),
    credit: summary.agencies.join(", "),
  };
  if (bikes.status && summary.docks) settings.live = [bikes.status];
  const timetable = timetableOf(snapshot, planner);
  if (!own.settings?.historic) warnOfEnds(name, summary);
  settings.example = exampleOf(planner, own.trip);
  planner.free();
  files.set(settings.snapshot, snapshot);

  if (job.hasReport && summary.learnedDays > 0)
    addReports({ feeds, osm, observed, snapshot }, settings, files);
  if (faults.length > 0) settings.learningStalled = true;
  return { timetable, settings, observed, faults };
}

/** The folders are folded against the timetables that the site has had, and against the new one. */
function foldAll(own: NetworkJob, job: Job, feeds: Source[], published: PublishedNetwork[]) {
  const snapshot = compile(feeds).snapshot;
  const [timetable, file] = [readTimetable(snapshot), unusedName(stemOf(feeds), new Map())];
  const [old] = recognise([{ name: own.settings?.name, file, timetable }], published).values();
  const timetables = [...(old?.timetables ?? []).map((it) => it.snapshot), snapshot];
  return (path: string) => foldFolder(path, timetables, job.weeks ?? 0, job.isPruning ?? false);
}

function stemOf(feeds: Source[]): string {
  return parse(feeds[0]?.name ?? "").name;
}

function open(snapshot: Uint8Array, source: string): Planner {
  try {
    return new Planner(snapshot);
  } catch (error) {
    throw new Error(`${source}: ${messageOf(error)}`);
  }
}

function exampleOf(planner: Planner, trip: NetworkJob["trip"]) {
  if (!trip) return planner.example();
  const [from, to] = [trip.from, trip.to].map((text) => planner.searchStops(text, 1)[0]);
  return { from, to, request: { at: trip.at } };
}

/** In a loop that runs unattended, useless recordings must not hold a new timetable back: they go into `faults`. */
function snapshotOf(feeds: Source[], extras: Extras, faults?: string[]): Uint8Array {
  const snapshot = feeds.find(isSnapshot);
  if (snapshot && feeds.length > 1)
    throw new Error(`${snapshot.name} is a snapshot, and only feeds can be merged`);
  if (snapshot && (extras.osm || extras.observed?.length))
    throw new Error(`${snapshot.name} is a snapshot, and --osm and --observed need its feed`);
  if (snapshot && extras.gbfs)
    throw new Error(`${snapshot.name} is a snapshot, and --gbfs needs its feed`);
  if (snapshot) return snapshot.bytes;
  say(`Compiling ${feeds.map((it) => it.name).join(", ")}`);
  try {
    const { snapshot, warnings, notes } = compile(feeds, progress(), extras);
    for (const warning of warnings) say(`warning: ${warning}`);
    for (const note of notes) if (!isAboutEnds(note)) say(note);
    return snapshot;
  } catch (error) {
    if (faults && Object(error).code === "badHistory") {
      faults.push(`the odds are assumed, because ${messageOf(error)}`);
      return snapshotOf(feeds, { ...extras, observed: [] });
    }
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new Error(
      `the compiler stopped (${error.message}), as it does when a feed needs over 4 GiB: run \`surehop compile\`, and give its snapshot`,
    );
  }
}

/** A snapshot may have any name, and may have been unpacked in transit. */
function isSnapshot(source: Source): source is Feed {
  if (!("bytes" in source)) return false;
  const start = Buffer.from(source.bytes.subarray(0, 16)).toString("latin1");
  if (start.startsWith("PK")) return false;
  return (
    start.startsWith("\x1f\x8b") || start.endsWith("surehop") || /\.surehop$/i.test(source.name)
  );
}

/** The name needs no escaping in an address. */
export function unusedName(wanted: string, files: Files): string {
  const words = wanted.toLowerCase().match(/[a-z\d]+/g);
  const stem = words?.join("-") ?? "network";
  let name = `${stem}.surehop`;
  for (let copy = 2; files.has(name); copy++) name = `${stem}-${copy}.surehop`;
  return name;
}
