// site.json, which whoever hosts the site may edit by hand. See docs/hosting.md.

import { fetchFile, messageOf } from "./files.ts";
import type { Place } from "./place.ts";
import { words } from "./words.ts";

const FILE = "site.json";
const VERSION = 1;

export interface Settings {
  title: string;
  /** `#rrggbb`. */
  color?: string;
  /** Every address on another host that the settings name. */
  addresses: string[];
  tiles?: Tiles;
  /** Visitors may open feeds of their own. */
  ownFeeds: boolean;
  networks: Network[];
}

export interface Tiles {
  url: string;
  credit: string;
  creditUrl?: string;
}

export interface Network {
  name: string;
  snapshot: string;
  credit?: string;
  fictional: boolean;
  /** The addresses of its GTFS-Realtime feeds. */
  live?: string[];
  /** The file from which the page simulates such a feed. */
  simulatedLive?: string;
  example?: Example;
  /** For a network that the visitor opened: what the compiler had to say about it. */
  own?: { warnings: string[] };
}

export interface Example {
  from: Place;
  to: Place;
  at: string;
  arriveBy: boolean;
}

export async function loadSettings(): Promise<Settings> {
  return readSettings(await fetchFile(FILE));
}

export function readSettings(bytes: Uint8Array): Settings {
  const json = parse(bytes);
  const site = new Setting(json, "");
  const version = site.get("version");
  if (version.number() > VERSION) throw new Error(words.faults.newerSettings(FILE));
  if (version.number() !== VERSION) version.refuse();
  return {
    title: site.get("title").optional((title) => title.text(/\S/)) ?? "Surehop",
    color: site.get("color").optional((color) => color.text(/^#[\da-f]{6}$/i)),
    addresses: textsIn(json).filter((text) => /^(https?:)?\/\//i.test(text)),
    tiles: site.get("tiles").optional(readTiles),
    ownFeeds: site.get("ownFeeds").flag(),
    networks: site.get("networks").items().map(readNetwork),
  };
}

function textsIn(json: unknown): string[] {
  return typeof json === "string" ? [json] : Object.values(json ?? {}).flatMap(textsIn);
}

function parse(bytes: Uint8Array): unknown {
  // Windows editors save "Unicode" as UTF-16, with a mark.
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new Error(words.faults.notJson(FILE, messageOf(error)));
  }
}

function readTiles(tiles: Setting): Tiles {
  return {
    // Leaflet throws on a placeholder that it does not know.
    url: tiles.get("url").text(/^([^{}]|\{([zxysr]|-y)\})+$/),
    credit: tiles.get("credit").text(),
    creditUrl: tiles.get("creditUrl").optional((url) => url.text(/^https?:\/\//)),
  };
}

function readNetwork(network: Setting): Network {
  return {
    name: network.get("name").text(/\S/),
    snapshot: network.get("snapshot").text(/\S/),
    credit: network.get("credit").optional((credit) => credit.text()),
    fictional: network.get("fictional").flag(),
    live: network.get("live").optional((live) => live.items(0).map((url) => url.address())),
    simulatedLive: network.get("simulatedLive").optional((file) => file.text(/\S/)),
    example: network.get("example").optional(readExample),
  };
}

/** Takes what the page needs from the planner's own example. */
export function exampleOf(example: unknown): Example | undefined {
  return new Setting(example, "example").optional(readExample);
}

function readExample(example: Setting): Example {
  const request = example.get("request");
  return {
    from: readPlace(example.get("from")),
    to: readPlace(example.get("to")),
    at: request.get("at").text(/^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/),
    arriveBy: request.get("arriveBy").flag(),
  };
}

function readPlace(place: Setting): Place {
  return {
    name: place.get("name").text(),
    place: place.get("place").text(),
    lat: place.get("lat").number(),
    lon: place.get("lon").number(),
  };
}

/** A value that knows its own name, so that a fault can point to it. */
class Setting {
  constructor(
    private readonly value: unknown,
    private readonly name: string,
  ) {}

  get(key: string): Setting {
    return new Setting(Object(this.value)[key], this.name ? `${this.name}.${key}` : key);
  }

  optional<T>(read: (setting: Setting) => T): T | undefined {
    return this.value === undefined || this.value === null ? undefined : read(this);
  }

  items(least = 1): Setting[] {
    if (!Array.isArray(this.value) || this.value.length < least) this.refuse();
    return this.value.map((item, index) => new Setting(item, `${this.name}[${index}]`));
  }

  text(form = /^/): string {
    return typeof this.value === "string" && form.test(this.value) ? this.value : this.refuse();
  }

  /** Whole, or relative to the site. */
  address(): string {
    return URL.canParse(this.text(/\S/), "https://example.org") ? this.text() : this.refuse();
  }

  number(): number {
    return typeof this.value === "number" ? this.value : this.refuse();
  }

  flag(): boolean {
    const value = this.value ?? false;
    return typeof value === "boolean" ? value : this.refuse();
  }

  refuse(): never {
    throw new Error(words.faults.badSetting(FILE, this.name));
  }
}
