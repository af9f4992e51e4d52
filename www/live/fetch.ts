// Fetches one GTFS-Realtime message, and tells apart the ways in which that fails.

import { say, words } from "../languages/words.ts";

const PATIENCE_MS = 10_000;
/** The planner's own limit. */
const MOST_BYTES = 16 * 2 ** 20;
const LOOPBACK = ["localhost", "127.0.0.1"];

/** The message, or why there is none, in the rider's words. */
export async function fetchMessage(address: string): Promise<Uint8Array | string> {
  const { faults } = words.live;
  const url = new URL(address, location.href);
  const isAllowed =
    url.origin === location.origin || url.protocol === "https:" || LOOPBACK.includes(url.hostname);
  if (!isAllowed) return faults.insecure;

  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), PATIENCE_MS);
  const options = { cache: "no-cache", signal: stop.signal } as const;
  try {
    const response = await fetch(url, options).catch(() => undefined);
    if (response)
      return response.ok ? await read(response) : say(faults.refused, { status: response.status });
    const firstHop = await fetch(url, { ...options, redirect: "manual" }).catch(() => undefined);
    if (firstHop?.type === "opaqueredirect") return faults.redirected;
    // A browser hides why a fetch failed. If the host answers a blind one, the cause was CORS.
    await fetch(url, { ...options, mode: "no-cors" });
    return url.origin === location.origin ? faults.down : faults.blocked;
  } catch {
    if (stop.signal.aborted) return faults.slow;
    return navigator.onLine ? faults.down : faults.offline;
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/** Counts the bytes as they come, since a host need not announce how many will. */
async function read({ body }: Response): Promise<Uint8Array | string> {
  const [reader, chunks] = [body?.getReader(), [] as BlobPart[]];
  let bytes = 0;
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    bytes += next.value.length;
    if (bytes > MOST_BYTES) return words.live.faults.tooLarge;
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
