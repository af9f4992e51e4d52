// The service worker. It serves the site from a whole copy on the device. client.ts is the other side.

import { readSettings } from "../state/settings.ts";
import { copyFor, fileIn, newestCopy, pin, tidy, update } from "./copies.ts";
import { BadFile } from "./download.ts";

/** How long a visit waits for an update, which then goes on for the next visit. */
const PATIENCE_MS = 2000;
/** An update that hangs must not keep all later ones waiting. */
const RETRY_MS = 5 * 60_000;
const ROOT = new URL(".", location.href).href;

export interface Status {
  isKept: boolean;
  /** There is a newer copy than the one that this page runs on. */
  isOutdated: boolean;
  /** The file that made the last update fail. */
  badFile?: string;
}

// TypeScript cannot have a page's types and a service worker's in one program.
type Lasting = Event & { waitUntil(work: Promise<unknown>): void };
type Fetch = Lasting & {
  request: Request;
  clientId: string;
  resultingClientId: string;
  respondWith(response: Promise<Response>): void;
};
type Message = Lasting & {
  data: unknown;
  source: { id: string; postMessage(status: Status): void };
};
declare const self: {
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void>; matchAll(which: object): Promise<{ id: string }[]> };
  oninstall(event: Lasting): void;
  onactivate(event: Lasting): void;
  onfetch(event: Fetch): void;
  onmessage(event: Message): void;
};

let latest: { badFile: Promise<string | undefined>; busyUntil: number } | undefined;

/** One update at a time. Having no connection is no fault of a file's. */
function refresh(): Promise<string | undefined> {
  if (latest && Date.now() < latest.busyUntil) return latest.badFile;
  const outcome = update().then(
    () => undefined,
    (error) => (error instanceof BadFile ? error.message : undefined),
  );
  const attempt = {
    busyUntil: Date.now() + RETRY_MS,
    badFile: outcome.finally(() => {
      attempt.busyUntil = 0;
    }),
  };
  latest = attempt;
  return attempt.badFile;
}

self.oninstall = (event) => event.waitUntil(refresh().then(() => self.skipWaiting()));
self.onactivate = (event) => event.waitUntil(self.clients.claim());

self.onfetch = (event) => {
  const { request } = event;
  // Tiles are never kept: their hosts forbid it.
  if (
    request.method !== "GET" ||
    (request.destination === "image" && !request.url.startsWith(ROOT))
  )
    return;
  const isPage = [ROOT, `${ROOT}index.html`].includes(request.url.replace(/[?#].*/, ""));
  if (request.mode === "navigate" && !isPage) return;
  // Storage may fail at any time, and the site is then like any other.
  const kept = (isPage ? page(event) : file(event)).catch(() => undefined);
  event.respondWith(kept.then((response) => response ?? fetch(request)));
};

self.onmessage = (event) => event.waitUntil(report(event));

async function page(event: Fetch): Promise<Response | undefined> {
  const updated = refresh();
  event.waitUntil(updated);
  const badFile = await Promise.race([updated, new Promise((end) => setTimeout(end, PATIENCE_MS))]);
  if (badFile && (await isReplaced())) return undefined;
  return fileIn(await pin(event.resultingClientId, await newestCopy()), "index.html");
}

/** Some other site now has this address. */
async function isReplaced(): Promise<boolean> {
  const read = async () => {
    // `AbortSignal.timeout` needs Safari 16.
    const patience = new AbortController();
    setTimeout(() => patience.abort(), PATIENCE_MS);
    const response = await fetch(ROOT, { cache: "no-cache", signal: patience.signal });
    return response.ok ? response.text() : "";
  };
  const text = await read().catch(() => "");
  return text.includes("</html>") && !text.includes("page.js");
}

async function file({
  request,
  clientId,
  resultingClientId,
}: Fetch): Promise<Response | undefined> {
  // A worker keeps to its page's copy.
  const copy = await pin(resultingClientId, await copyFor(clientId));
  const response = await fileIn(copy, request.url);
  if (!response || !request.url.endsWith(".webmanifest")) return response;

  const site = await (await fileIn(copy, "site.json"))?.arrayBuffer();
  const { title } = readSettings(new Uint8Array(site ?? []));
  return new Response(
    JSON.stringify({ ...(await response.json()), name: title, short_name: title }),
    response,
  );
}

async function report({ data, source }: Message): Promise<void> {
  const own = await copyFor(source.id);
  const badFile = await (data === "check" || !latest ? refresh() : latest.badFile);
  const newest = await newestCopy();
  source.postMessage({
    isKept: Boolean(newest),
    isOutdated: Boolean(own) && own !== newest,
    badFile,
  });
  const clients = await self.clients.matchAll({ type: "all", includeUncontrolled: true });
  await tidy(clients.map(({ id }) => id));
}
