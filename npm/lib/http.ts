// One GET, through the machine's proxy. No fault names the address, which may hold a key.

import { Agent, EnvHttpProxyAgent, fetch, type Response } from "undici";
import { version } from "../../package.json";
import type { Header } from "./header.ts";
import { messageOf } from "./terminal.ts";

export type Reply =
  { body: Uint8Array } | { fault: string; status?: number; retryAfter?: string; isFinal?: boolean };

export interface Limits {
  bytes: number;
  /** For the whole answer; or, with `onProgress`, for each part of it. */
  seconds: number;
  headers?: Header[];
  onProgress?(share: number): void;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 20;

const hasProxy = Object.entries(process.env).some(
  ([name, value]) => /^https?_proxy$/i.test(name) && value,
);
// undici calls that agent experimental, which is nothing that a host can act on.
if (hasProxy) process.removeAllListeners("warning");
const dispatcher = hasProxy ? new EnvHttpProxyAgent() : new Agent();

export function isAddress(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

export async function get(
  address: string,
  { bytes, seconds, headers = [], onProgress }: Limits,
): Promise<Reply> {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), seconds * 1000);
  try {
    const response = await follow(new URL(address), headers, stop.signal);
    const { status, statusText } = response;
    if (!response.ok)
      return {
        fault: `${status} ${statusText}`.trim(),
        status,
        retryAfter: response.headers.get("retry-after") ?? "",
      };
    const [chunks, total] = [[] as Uint8Array[], Number(response.headers.get("content-length"))];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (Math.max(size, total) > bytes)
        return { fault: `it is larger than ${Math.round(bytes / 2 ** 20)} MiB`, isFinal: true };
      chunks.push(chunk);
      if (onProgress) timer.refresh();
      if (total > 0) onProgress?.(Math.min(1, size / total));
    }
    return { body: Buffer.concat(chunks) };
  } catch (error) {
    if (stop.signal.aborted) return { fault: `the feed did not answer within ${seconds} s` };
    return { fault: `the feed cannot be reached: ${messageOf(Object(error).cause ?? error)}` };
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/** Follows redirects. The login and the headers may hold a key, so they go no further than the first origin. */
async function follow(url: URL, headers: Header[], signal: AbortSignal): Promise<Response> {
  const login = url.username && btoa(decodeURIComponent(`${url.username}:${url.password}`));
  let own = [...(login ? [["authorization", `Basic ${login}`]] : []), ...headers];
  for (let count = 0; count <= MOST_REDIRECTS; count++) {
    url.username = url.password = "";
    const response = await fetch(url, {
      dispatcher,
      signal,
      headers: [["user-agent", `surehop/${version}`], ...own],
      redirect: "manual",
    });
    const location = REDIRECTS.includes(response.status) && response.headers.get("location");
    const next = location && URL.canParse(location, url.href) && new URL(location, url);
    if (!next || !isAddress(next.href)) return response;
    await response.body?.cancel();
    if (next.origin !== url.origin) own = [];
    url = next;
  }
  throw new Error("too many redirects");
}
