// One build at a time for each folder, since each would remove files that the other is reading.

import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { hashOf } from "../lib/package.ts";

/** No build takes this long, so the process of an older lock is another one with the same id. */
const ABANDONED_MS = 6 * 3_600_000;

/** Until this process ends. A lock that cannot be written, as on a full disk, holds nothing up. */
export function lock(folder: string): void {
  const path = join(tmpdir(), `surehop-${hashOf(resolve(folder)).slice(0, 16)}.lock`);
  const holder = holderOf(path);
  if (holder) throw new Error(`another build of ${folder} is running, as process ${holder}`);
  try {
    writeFileSync(path, `${process.pid}`);
    process.on("exit", () => rmSync(path, { force: true }));
  } catch {
    // The build then goes without.
  }
}

function holderOf(path: string): number | undefined {
  try {
    const id = Number(readFileSync(path, "utf8"));
    const isFresh = Math.abs(Date.now() - statSync(path).mtimeMs) < ABANDONED_MS;
    // Signal 0 only asks whether the process exists.
    return isFresh && id > 0 && id !== process.pid && process.kill(id, 0) ? id : undefined;
  } catch {
    return undefined;
  }
}
