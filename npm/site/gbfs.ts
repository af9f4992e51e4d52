// A system of shared bikes, from the address of its gbfs.json or from a folder.

import type { Feed, Folder } from "../../pkg/surehop_compiler.js";
import { isAddress } from "../lib/http.ts";
import { messageOf, say } from "../lib/terminal.ts";
import { isFetchable } from "./flags.ts";
import { readSource } from "./sources.ts";

export interface BikeSystem {
  /** For the compiler. */
  docks?: Feed | Folder;
  /** The address of the docks' live counts, for the page. */
  status?: string;
}

/** A system that cannot be fetched must not hold a new timetable back. */
export async function readBikeSystem(source: string, mostBytes: number): Promise<BikeSystem> {
  const read = (path: string) => readSource(path, "bike system", mostBytes);
  if (!isAddress(source)) return { docks: await read(source) };
  try {
    const feeds = feedsOf((await read(source)) as Feed);
    const [docks, status] = ["station_information", "station_status"].map((name) => {
      const url = feeds.find((feed) => feed?.name === name)?.url;
      const address = typeof url === "string" && URL.canParse(url, source) && new URL(url, source);
      // Anything else would be taken for a path on this machine.
      return address && isAddress(address.href) ? address : undefined;
    });
    if (!docks) throw new Error("its gbfs.json has no address of a station_information");
    return { docks: await read(docks.href), status: status && published(status, new URL(source)) };
  } catch (error) {
    say(`warning: the site goes without shared bikes, because ${messageOf(error)}`);
    return {};
  }
}

/** GBFS 3 has one list, and GBFS 2 one for each language. */
function feedsOf({ name, bytes }: Feed): ({ name?: unknown; url?: unknown } | null)[] {
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder().decode(bytes))?.data;
  } catch {
    throw new Error(`${name} is not JSON`);
  }
  const lists = [data, ...Object.values(Object(data))].map((it) => Object(it).feeds);
  const feeds = lists.find(Array.isArray);
  if (!feeds) throw new Error(`${name} lists no feeds: give the address of the system's gbfs.json`);
  return feeds;
}

/** site.json is public, and a system may hand the key that it was given on to its feeds. */
function published(status: URL, source: URL): string | undefined {
  const given = [...source.searchParams.values()].filter(Boolean);
  const repeatsQuery = [...status.searchParams.values()].some((value) => given.includes(value));
  const fault =
    status.username || status.password || repeatsQuery
      ? "may hold a key"
      : !isFetchable(status.href) && "does not start with https://";
  if (!fault) return status.href;
  say(`warning: the address of station_status ${fault}: give one for the page with --live`);
  return undefined;
}
