import { randomUUID } from "node:crypto";
import { lstatSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf } from "./terminal.ts";

const PART = /^\.[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.part$/;
/** No write takes this long, so an older part is not that of a command that is still running. */
const ABANDONED_MS = 3_600_000;

/**
 * Whoever reads the path meanwhile sees the old file or the new one, never a part.
 * With `flush`, that holds after a power cut too.
 */
export function writeWhole(
  path: string,
  content: Uint8Array | string,
  { flush = false } = {},
): void {
  const part = join(dirname(path), `.${randomUUID()}.part`);
  try {
    writeFileSync(part, content, { flush });
    renameSync(part, path);
  } catch (error) {
    rmSync(part, { force: true });
    throw new Error(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Removes what `writeWhole` left in a folder when it was killed. */
export function removeStrayParts(folder: string): void {
  for (const name of readdirSync(folder).filter((it) => PART.test(it))) {
    const part = lstatSync(join(folder, name), { throwIfNoEntry: false });
    if (part?.isFile() && Date.now() - part.mtimeMs > ABANDONED_MS)
      rmSync(join(folder, name), { force: true });
  }
}
