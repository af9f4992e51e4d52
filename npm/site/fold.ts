// Folds a folder's recordings into day files. `surehop fold` has the same code for it.

import { readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Folder, fold } from "../../pkg/surehop_compiler.js";
import { removeStrayParts, writeWhole } from "../lib/files.ts";
import { say } from "../lib/terminal.ts";
import { listFolder } from "./sources.ts";
import { DAY_MS } from "./timetable.ts";

/** A recorder has so many days to write its first message. */
const GRACE_DAYS = 2;
const DAY_FOLDER = /^\d{4}-\d\d-\d\d$/;

export interface Folded {
  /** What there is to learn from. */
  history: Folder;
  /** Why the folder has stopped learning. */
  faults: string[];
}

/** `timetables` are the snapshots that may have been in force, the oldest first. */
export function foldFolder(
  path: string,
  timetables: Uint8Array[],
  weeks: number,
  isPruning: boolean,
): Folded {
  const recorded = listFolder(path);
  const change = (name: string, bytes?: Uint8Array) => {
    if (bytes) return writeWhole(join(path, name), bytes, { flush: true });
    rmSync(join(path, name), { force: true });
  };
  const { notes, warnings, faults, setAside } = fold(
    timetables,
    recorded,
    Date.now(),
    weeks,
    isPruning,
    change,
  );
  for (const line of [...notes, ...warnings.map((it) => `warning: ${it}`)]) say(line);
  // A recorder that finds the disk full leaves an empty one too.
  const folders = isPruning ? readdirSync(path).filter((it) => DAY_FOLDER.test(it)) : [];
  for (const folder of folders) removeIfEmpty(join(path, folder));
  if (faults.length === 0) removeStrayParts(path);
  if (recorded.files.length === 0 && Date.now() - statSync(path).mtimeMs > GRACE_DAYS * DAY_MS)
    faults.push("nothing has ever been recorded");

  const [{ name, files }, aside] = [listFolder(path), new Set(setAside)];
  // A message that has come meanwhile waits for the next fold.
  const listed = new Set(recorded.files.map((it) => it.path));
  const isWanted = (file: string) => !aside.has(file) && (listed.has(file) || !file.includes("/"));
  return {
    history: { name, files: files.filter((it) => isWanted(it.path)) },
    faults: faults.map((fault) => `${path}: ${fault}`),
  };
}

function removeIfEmpty(folder: string): void {
  try {
    removeStrayParts(folder);
    if (readdirSync(folder).length === 0) rmdirSync(folder);
  } catch {
    // The recorder has just written another message.
  }
}
