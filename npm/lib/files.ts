import { randomUUID } from "node:crypto";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf } from "./terminal.ts";

/** Whoever reads the path meanwhile sees the old file or the new one, never a part. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  const part = join(dirname(path), `.${randomUUID()}.part`);
  try {
    writeFileSync(part, content);
    renameSync(part, path);
  } catch (error) {
    rmSync(part, { force: true });
    throw new Error(`cannot write ${path}: ${messageOf(error)}`);
  }
}
