// One GET, through the machine's proxy. No fault names the address, which may hold a key.

import { Agent, EnvHttpProxyAgent, fetch } from "undici";
import { version } from "../../package.json";
import { messageOf } from "./terminal.ts";

export type Reply =
  { body: Uint8Array } | { fault: string; status?: number; retryAfter?: string; isFinal?: boolean };

export interface Limits {
  bytes: number;
  /** For the whole answer; or, with `onProgress`, for each part of it. */
  seconds: number;
  headers?: [string, string][];
  onProgress?(share: number): void;
}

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
    const url = new URL(address);
    const login = url.username && btoa(decodeURIComponent(`${url.username}:${url.password}`));
    url.username = url.password = "";
    const response = await fetch(url, {
      dispatcher,
      signal: stop.signal,
      headers: [
        ["user-agent", `surehop/${version}`],
        ...(login ? [["authorization", `Basic ${login}`]] : []),
        ...headers,
      ],
      // A redirect would carry a key to another host.
      redirect: headers.length > 0 ? "manual" : "follow",
    });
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
