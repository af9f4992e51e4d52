// Fetches the whole site, and refuses it unless every file is whole and of the same build.

import { downloadsOf } from "../lib/downloads.ts";
import { readSettings } from "../state/settings.ts";

/** The host answers, but not with this file. */
export class BadFile extends Error {}

export interface SiteFile {
  hash: string;
  response: Response;
}

/** A file that is already on the device, if it has this hash. */
type Reuse = (name: string, hash: string) => Promise<Response | undefined>;
type Bytes = Uint8Array<ArrayBuffer>;
type Check = (bytes: Bytes, hash: string) => boolean | Promise<boolean>;

/** The rest of the page may be edited by its host, or on its way. */
const CODE = /\.(js|css|wasm)$/;
const COMPILER = "surehop_compiler_bg.wasm";

const text = (bytes: Bytes) => new TextDecoder().decode(bytes);

export async function downloadSite(reuse: Reuse): Promise<Map<string, SiteFile>> {
  const [build, site] = await Promise.all([
    download("build.json", (bytes) => JSON.parse(text(bytes)).version === 1),
    download("site.json", (bytes) => Boolean(readSettings(bytes))),
  ]);
  const hashes: Record<string, string> = (await build.response.json()).files;
  const settings = readSettings(new Uint8Array(await site.response.clone().arrayBuffer()));

  const pageFile = async (name: string, hash: string): Promise<SiteFile> => {
    if (name === "index.html") return download(name, (bytes) => text(bytes).includes("</html>"));
    if (!CODE.test(name)) return download(name, () => true);
    const response = await reuse(name, hash);
    return response ? { hash, response } : download(name, (_, found) => found === hash);
  };
  const page = Object.entries(hashes)
    .filter(([name]) => name !== "sw.js" && (settings.ownFeeds || name !== COMPILER))
    .map(async ([name, hash]) => [name, await pageFile(name, hash)] as const);
  const snapshots = settings.networks
    .flatMap(downloadsOf)
    .map(async (name) => [name, await download(name, isSnapshot)] as const);
  const own = [
    ...settings.languages.map((code) => `words.${code}.json`),
    settings.logo ?? [],
  ].flat();
  // The page can do without these, and a logo may lie on another host.
  const extras = own
    .filter((name) => !name.includes("//"))
    .map((name) =>
      download(name, () => true).then(
        (file) => [[name, file] as const],
        () => [],
      ),
    );
  const [needed, optional] = await Promise.all([
    Promise.all([...page, ...snapshots]),
    Promise.all(extras),
  ]);
  return new Map([["site.json", site], ...needed, ...optional.flat()]);
}

async function download(name: string, check: Check): Promise<SiteFile> {
  const response = await fetch(name, { cache: "no-cache" });
  const bytes = new Uint8Array(await response.arrayBuffer());
  const hash = await hashOf(bytes);
  const passes = async () => response.ok && check(bytes, hash);
  if (!(await passes().catch(() => false))) throw new BadFile(name);

  // The host's own policies stay. What it said of the file in transit is no longer true.
  const headers = new Headers(response.headers);
  for (const header of ["content-encoding", "content-length", "vary"]) headers.delete(header);
  return { hash, response: new Response(bytes, { headers }) };
}

/** Gzip that unpacks to its end or, from a host that unpacks it in transit, a MessagePack map. */
async function isSnapshot(bytes: Bytes): Promise<boolean> {
  const [first = 0] = bytes;
  if (first !== 0x1f) return first >> 4 === 0x8 || first === 0xde;
  // Before Safari 16.4, the planner is the first to notice.
  if (typeof DecompressionStream === "undefined") return true;
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  await unpacked.pipeTo(new WritableStream());
  return true;
}

export async function hashOf(bytes: Bytes): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
