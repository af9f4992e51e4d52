// Files, folders and addresses, in the form that the compiler's module takes.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Feed, Folder } from "../../pkg/surehop_compiler.js";
import type { Header } from "../lib/header.ts";
import { get, isAddress } from "../lib/http.ts";
import { progress, say } from "../lib/terminal.ts";

export type Source = Feed | Folder;

/** As deep as the compiler looks. */
const NESTING = 4;
const PAUSES_S = [1, 3, 10];
const LONGEST_PAUSE_S = 60;
const PATIENCE_S = 60;

/** `what` is for the message, and `mostBytes` and `headers` for a download. */
export async function readSource(
  path: string,
  what: string,
  mostBytes: number,
  headers?: Header[],
): Promise<Source> {
  if (isAddress(path)) return download(path, mostBytes, headers);
  if (!existsSync(path)) throw new Error(`there is no ${what} at ${path}`);
  return statSync(path).isDirectory()
    ? listFolder(path)
    : { name: basename(path), bytes: readFileSync(path) };
}

export function listFolder(path: string): Folder {
  return { name: basename(resolve(path)), files: filesIn(path, "", NESTING) };
}

function filesIn(root: string, folder: string, depth: number): Folder["files"] {
  const names = readdirSync(join(root, folder)).filter((name) => !name.startsWith("."));
  return names.sort().flatMap((name) => {
    const [path, whole] = [folder + name, join(root, folder, name)];
    const entry = statSync(whole, { throwIfNoEntry: false });
    if (entry?.isDirectory() && depth > 1) return filesIn(root, `${path}/`, depth - 1);
    return entry?.isFile() ? [{ path, size: entry.size, read: () => readFileSync(whole) }] : [];
  });
}

async function download(address: string, bytes: number, headers?: Header[]): Promise<Feed> {
  if (!URL.canParse(address)) throw new Error(`${address} is not a well-formed address`);
  // What follows the path may be a key.
  const { origin, pathname, hostname } = new URL(address);
  const shown = origin + pathname;
  for (let attempt = 0; ; attempt++) {
    say(`Fetching ${shown}`);
    const reply = await get(address, {
      bytes,
      headers,
      seconds: PATIENCE_S,
      onProgress: progress(),
    });
    if ("body" in reply) {
      const isPage = /^\s*<(!doctype|html)/i.test(
        new TextDecoder().decode(reply.body.subarray(0, 200)),
      );
      if (isPage) throw new Error(`${shown} is a web page: give the address of the file itself`);
      return { name: basename(pathname) || hostname, bytes: reply.body };
    }
    const { fault, status = 500, retryAfter = "", isFinal } = reply;
    const cause = reply.status
      ? `it answers ${fault}`
      : isFinal
        ? `${fault}, the limit of --max-download`
        : fault;
    const pause = PAUSES_S[attempt];
    if (pause === undefined || isFinal || (status < 500 && status !== 408 && status !== 429))
      throw new Error(`cannot fetch ${shown}: ${cause}`);
    const asked = +retryAfter || (Date.parse(retryAfter) - Date.now()) / 1000 || 0;
    const seconds = Math.ceil(Math.min(LONGEST_PAUSE_S, Math.max(pause, asked)));
    say(`warning: ${cause}; trying again in ${seconds} s`);
    await sleep(seconds * 1000);
  }
}
