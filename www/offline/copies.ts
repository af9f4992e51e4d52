// Copies of the site on the device. Each is one cache, which never changes once it is whole.

import { downloadSite, hashOf } from "./download.ts";

/** Several sites may share a host. */
const SITE = `surehop:1:${new URL(".", location.href).pathname}`;
const COPY = `${SITE} copy `;
/** Which copy each open page began with. */
const PINS = `${SITE} pins`;
/** Each file's hash. It is written last, so a copy without it was cut off. */
const CONTENTS = ".contents";

export function fileIn(copy: string | undefined, file: string): Promise<Response | undefined> {
  return copy ? caches.match(file, { cacheName: copy }) : Promise.resolve(undefined);
}

/** Oldest first. */
async function copies(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(COPY));
}

export async function newestCopy(): Promise<string | undefined> {
  for (const copy of (await copies()).reverse()) if (await fileIn(copy, CONTENTS)) return copy;
  return undefined;
}

/** Makes a new copy if the site has changed. If it throws, the old one is as it was. */
export async function update(): Promise<void> {
  const old = await newestCopy();
  const known: Record<string, string> = (await (await fileIn(old, CONTENTS))?.json()) ?? {};
  const files = await downloadSite(async (name, hash) =>
    known[name] === hash ? fileIn(old, name) : undefined,
  );
  const contents = JSON.stringify(
    Object.fromEntries([...files].map(([name, { hash }]) => [name, hash])),
  );
  const copy = COPY + (await hashOf(new TextEncoder().encode(contents)));
  if (copy === old) return;

  // A site that goes back to an earlier state must still count as the newest.
  await caches.delete(copy);
  const cache = await caches.open(copy);
  try {
    for (const [name, { response }] of files) await cache.put(name, response);
    await cache.put(CONTENTS, new Response(contents));
  } catch (error) {
    await caches.delete(copy);
    throw error;
  }
}

/** A page keeps to one copy for as long as it is open, so that it never mixes two builds. */
export async function copyFor(client: string): Promise<string | undefined> {
  const pinned = await (await fileIn(PINS, pinOf(client)))?.text();
  return pinned && (await fileIn(pinned, CONTENTS)) ? pinned : pin(client, await newestCopy());
}

export async function pin(client: string, copy?: string): Promise<string | undefined> {
  const write = async () => (await caches.open(PINS)).put(pinOf(client), new Response(copy));
  // A full device must still open the copy that it has.
  if (client && copy) await write().catch(() => undefined);
  return copy;
}

/** Deletes the older copies that none of these pages uses. */
export async function tidy(clients: string[]): Promise<void> {
  const [pins, live] = [await caches.open(PINS), new Set(clients.map(pinOf))];
  const used = new Set<string | undefined>();
  for (const request of await pins.keys()) {
    if (live.has(request.url)) used.add(await (await pins.match(request))?.text());
    else await pins.delete(request);
  }
  const [all, newest] = [await copies(), await newestCopy()];
  const older = all.slice(0, Math.max(0, all.indexOf(newest ?? "")));
  for (const copy of older) if (!used.has(copy)) await caches.delete(copy);
}

function pinOf(client: string): string {
  return new URL(`.pin/${client}`, location.href).href;
}
