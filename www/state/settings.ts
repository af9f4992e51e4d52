// site.json, which whoever hosts the site may edit by hand. See docs/hosting.md.

import type { Sliders } from "../../pkg/surehop.js";
import type { Downloads } from "../lib/downloads.ts";
import { Fault } from "../lib/fault.ts";
import { fetchFile, parseJson } from "../lib/files.ts";
import { LANGUAGE } from "../lib/language.ts";
import type { Place } from "../lib/place.ts";

const FILE = "site.json";
const VERSION = 1;
const MOST_PIECES = 10_000;

export interface Settings {
  title: string;
  /** `#rrggbb`. */
  color?: string;
  logo?: string;
  links: { text: string; url: string }[];
  notice?: string;
  /** For a rider none of whose languages the site has. */
  language?: string;
  /** Those that the host has added. */
  languages: string[];
  sliders?: Partial<Sliders>;
  view?: View;
  /** Every address on another host that the settings name. */
  addresses: string[];
  tiles?: Tiles;
  /** Visitors may open feeds of their own. */
  ownFeeds: boolean;
  networks: Network[];
}

export interface View {
  lat: number;
  lon: number;
  zoom: number;
}

export interface Tiles {
  url: string;
  credit: string;
  creditUrl?: string;
}

export interface Network extends Downloads {
  /** Links and the riders' storage go by it, so it outlasts the name and the file. */
  id: string;
  name: string;
  credit?: string;
  fictional: boolean;
  /** Its timetable is an old one on purpose. */
  historic?: boolean;
  /** The address of a page on how true its odds came. */
  report?: string;
  /** The address of a page on how punctual its lines are. */
  punctuality?: string;
  /** Its last build had nothing new to learn from. */
  learningStalled?: boolean;
  /** The addresses of its GTFS-Realtime feeds. */
  live?: string[];
  /** The file from which the page simulates such a feed. */
  simulatedLive?: string;
  example?: Example;
  /** For a network that the visitor opened: what the compiler had to say about it. */
  own?: { warnings: string[]; notes: string[] };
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
  const json = parseJson(bytes, FILE);
  const site = new Setting(json, "");
  const version = site.get("version");
  if (version.number() > VERSION) throw new Fault("newerSettings", { file: FILE });
  if (version.number() !== VERSION) version.refuse();
  return {
    title: site.get("title").optional((title) => title.text(/\S/)) ?? "Surehop",
    color: site.get("color").optional((color) => color.text(/^#[\da-f]{6}$/i)),
    logo: site.get("logo").optional((logo) => logo.address()),
    links: site.get("links").optional((links) => links.items(0).map(readLink)) ?? [],
    notice: site.get("notice").optional((notice) => notice.text()),
    language: site.get("language").optional((code) => code.text(LANGUAGE)),
    languages:
      site.get("languages").optional((all) => all.items(0).map((code) => code.text(LANGUAGE))) ??
      [],
    sliders: site.get("sliders").optional(readSliders),
    view: site.get("view").optional(readView),
    addresses: textsIn(json).filter((text) => /^(https?:)?\/\//i.test(text)),
    tiles: site.get("tiles").optional(readTiles),
    ownFeeds: site.get("ownFeeds").flag(),
    networks: site.get("networks").items().map(readNetwork),
  };
}

export function textsIn(json: unknown): string[] {
  return typeof json === "string" ? [json] : Object.values(json ?? {}).flatMap(textsIn);
}

function readLink(link: Setting) {
  return {
    text: link.get("text").text(/\S/),
    url: link.get("url").address(/^(https?|mailto|tel):/),
  };
}

function readSliders(sliders: Setting): Partial<Sliders> {
  const weight = (name: string) => sliders.get(name).optional((it) => it.number(0, 5));
  return {
    reliability: weight("reliability"),
    transfers: weight("transfers"),
    walking: weight("walking"),
  };
}

function readView(view: Setting): View {
  return {
    lat: view.get("lat").number(-90, 90),
    lon: view.get("lon").number(-180, 180),
    zoom: view.get("zoom").number(2, 19),
  };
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
  const name = network.get("name").text(/\S/);
  return {
    id: network.get("id").optional((id) => id.text(/\S/)) ?? name,
    name,
    snapshot: network.get("snapshot").text(/\S/),
    otherSnapshots: network
      .get("otherSnapshots")
      .optional((files) => files.items(0).map((file) => file.text(/\S/))),
    pieces: network.get("pieces").optional((count) => Math.floor(count.number(0, MOST_PIECES))),
    credit: network.get("credit").optional((credit) => credit.text()),
    fictional: network.get("fictional").flag(),
    historic: network.get("historic").flag(),
    report: network.get("report").optional((page) => page.address()),
    punctuality: network.get("punctuality").optional((page) => page.address()),
    learningStalled: network.get("learningStalled").flag(),
    live: network.get("live").optional((live) => live.items(0).map((url) => url.address(/^/))),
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
  address(schemes = /^https?:/): string {
    const text = this.text(/\S/);
    try {
      return schemes.test(new URL(text, "https://example.org").protocol) ? text : this.refuse();
    } catch {
      return this.refuse();
    }
  }

  number(least = -Infinity, most = Infinity): number {
    const { value } = this;
    return typeof value === "number" && value >= least && value <= most ? value : this.refuse();
  }

  flag(): boolean {
    const value = this.value ?? false;
    return typeof value === "boolean" ? value : this.refuse();
  }

  refuse(): never {
    throw new Fault("badSetting", { file: FILE, name: this.name });
  }
}
