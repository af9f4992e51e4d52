// Turns feeds, or a snapshot, into one network of a site.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { zipSync } from "fflate";
import { initSync, Planner } from "../../pkg/surehop.js";
import { compile, initSync as initCompiler } from "../../pkg/surehop_compiler.js";
import { type Files, packaged } from "./package.ts";
import type { NetworkSettings } from "./settings.ts";
import { messageOf, say } from "./terminal.ts";

/** As deep as the compiler looks. */
const NESTING = 4;
const TABLE_OR_ARCHIVE = /\.(txt|csv|tsv|gz|zip)$/i;

/** Adds the snapshot to `files`. It is named after its one agency, or else after its file. */
export function addNetwork(sources: string[], files: Files): NetworkSettings {
  const stem = parse(resolve(sources[0] ?? "")).name;
  const bytes = snapshotOf(sources);
  const planner = open(bytes, sources.join(", "));
  const { agencies, lastDate } = planner.summary();
  const name = (agencies.length === 1 && agencies[0]) || stem;
  if (lastDate < new Date().toISOString().slice(0, 10)) {
    say(`warning: the timetable of ${name} ended on ${lastDate}`);
  }
  const example = planner.example();
  planner.free();
  const snapshot = unusedName(stem, files);
  files.set(snapshot, bytes);
  return { name, snapshot, credit: agencies.join(", "), example };
}

function open(snapshot: Uint8Array, source: string): Planner {
  initSync({ module: packaged("surehop_bg.wasm") });
  try {
    return new Planner(snapshot);
  } catch (error) {
    throw new Error(`${source}: ${messageOf(error)}`);
  }
}

function snapshotOf(sources: string[]): Uint8Array {
  const feeds = sources.map((path) => ({ name: parse(resolve(path)).base, bytes: read(path) }));
  const snapshot = feeds.find(isSnapshot);
  if (snapshot && feeds.length > 1) {
    throw new Error(`${snapshot.name} is a snapshot, and only feeds can be merged`);
  }
  if (snapshot) return snapshot.bytes;
  say(`Compiling ${sources.join(", ")}`);
  initCompiler({ module: packaged("surehop_compiler_bg.wasm") });
  try {
    const { snapshot, warnings } = compile(feeds);
    for (const warning of warnings) say(`warning: ${warning}`);
    return snapshot;
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new Error(
      `the compiler stopped (${error.message}), as it does when a feed needs over 4 GiB: ` +
        "run `surehop compile`, and give its snapshot",
    );
  }
}

/** A snapshot may have any name, and may have been unpacked in transit. */
function isSnapshot({ name, bytes }: { name: string; bytes: Uint8Array }): boolean {
  const start = Buffer.from(bytes.subarray(0, 16)).toString("latin1");
  if (start.startsWith("PK")) return false;
  return start.startsWith("\x1f\x8b") || start.endsWith("surehop") || /\.surehop$/i.test(name);
}

function read(path: string): Uint8Array {
  if (!existsSync(path)) {
    const hint = /^https?:/i.test(path) ? ": download it first" : "";
    throw new Error(`there is no feed or snapshot at ${path}${hint}`);
  }
  if (!statSync(path).isDirectory()) return readFileSync(path);
  // The compiler's module has no file system, so it gets a folder as a zip.
  return zipSync(Object.fromEntries(tablesIn(path, "", NESTING)), { level: 0 });
}

function tablesIn(root: string, folder: string, depth: number): [string, Uint8Array][] {
  const names = readdirSync(join(root, folder)).filter((name) => !name.startsWith("."));
  return names.sort().flatMap((name): [string, Uint8Array][] => {
    const path = folder + name;
    const entry = statSync(join(root, path), { throwIfNoEntry: false });
    if (entry?.isDirectory() && depth > 0) return tablesIn(root, `${path}/`, depth - 1);
    const isWanted = entry?.isFile() && TABLE_OR_ARCHIVE.test(name);
    return isWanted ? [[path, readFileSync(join(root, path))]] : [];
  });
}

/** The name needs no escaping in an address. */
function unusedName(wanted: string, files: Files): string {
  const words = wanted.toLowerCase().match(/[a-z\d]+/g);
  const stem = words?.join("-") ?? "network";
  let name = `${stem}.surehop`;
  for (let copy = 2; files.has(name); copy++) name = `${stem}-${copy}.surehop`;
  return name;
}
