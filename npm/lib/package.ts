// The built files that lie beside this script, in pkg/.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

export type Files = Map<string, Uint8Array | string>;

export function packaged(path: string): Buffer {
  return readFileSync(new URL(path, import.meta.url));
}

/** The page with no network. It shares its WebAssembly modules with the package. */
export function pageFiles(): Files {
  const list = (folder: string) => readdirSync(new URL(folder, import.meta.url)).sort();
  const modules = list(".").filter((name) => name.endsWith(".wasm"));
  return new Map([
    ...modules.map((name) => [name, packaged(name)] as const),
    ...list("page").map((name) => [name, packaged(`page/${name}`)] as const),
  ]);
}

export function hashOf(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}
