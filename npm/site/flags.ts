import { basename } from "node:path";
import { parseArgs } from "node:util";
import { parseHeader } from "../lib/header.ts";
import { isAddress } from "../lib/http.ts";
import { numberOf } from "../lib/terminal.ts";
import type { Job, NetworkJob } from "./build.ts";
import type { Check } from "./served.ts";
import type { Fields } from "./settings.ts";

export const HELP = `Turns GTFS feeds or Surehop snapshots into a journey planner for any static host

Usage: surehop-site FEED-OR-SNAPSHOT... -o DIR [OPTIONS]
       surehop-site --check ADDRESS -o DIR [--wait SECONDS]

Each feed (a zip, a folder or an address) or snapshot becomes a network that visitors can pick.

  -o, --output DIR         The folder to write
      --merge              Make one network of all the feeds
      --title TEXT         The site's name
      --color RRGGBB       Its accent colour
      --tiles URL          Map tiles, with {z}, {x} and {y}; or "none"
      --tiles-credit TEXT  Whom the map credits for them
      --logo FILE          An image for the header
      --weeks N            Fold --observed into day files, and learn from the last N weeks.
                           Ends with status 3 if the site has stopped learning
      --prune              With --weeks: delete the messages that are folded, or older
      --report             Publish the lines' punctuality, and how true the odds came
      --force              Publish a timetable even if it has ended or shrunk
      --max-download MIB   The most to fetch from one address [default: 2048]
      --check ADDRESS      Build nothing, and fail unless this address serves DIR
      --wait SECONDS       With --check: how long to keep trying [default: 600]
  -h, --help
  -V, --version

For the network that they follow:
      --name TEXT          Its name [default: its agency's]
      --credit TEXT        Who publishes its timetable [default: its agencies]
      --live URL           A GTFS-Realtime feed. May be repeated
      --osm FILE           An OpenStreetMap extract (.osm.pbf) for the walks
      --observed PATH      Recorded history to learn delays from. May be repeated
      --gbfs ADDRESS       Shared bikes: the address of a gbfs.json, or a folder

For the address of the feed that it follows, and no other:
      --header "NAME: VALUE"  A header to send, such as a key. May be repeated

Names, colours and addresses go into DIR/site.json, where they can be edited.
A rebuild keeps them.`;

const text = { type: "string" } as const;
const OPTIONS = {
  output: { type: "string", short: "o" },
  merge: { type: "boolean" },
  title: text,
  color: text,
  tiles: text,
  "tiles-credit": text,
  name: text,
  credit: text,
  live: text,
  osm: text,
  observed: text,
  gbfs: text,
  logo: text,
  header: text,
  check: text,
  wait: text,
  weeks: text,
  prune: { type: "boolean" },
  report: { type: "boolean" },
  force: { type: "boolean" },
  "max-download": text,
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
} as const;

export function parseFlags(args: string[]): Job | Check | "help" | "version" {
  const flags = parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
  const { values, positionals, tokens } = flags;
  if (values.help) return "help";
  if (values.version) return "version";
  if (values.check !== undefined) {
    const { check: address, output, wait = "600", ...others } = values;
    if (!output || positionals.length > 0 || Object.keys(others).length > 0)
      throw new Error("--check takes only an address and a folder, as in: --check ADDRESS -o site");
    if (!isAddress(address) || !URL.canParse(address))
      throw new Error("--check needs the site's address, such as https://example.org/planner/");
    return { address, output, wait: numberOf("wait", wait, 0, 86_400) };
  }
  if (values.wait !== undefined) throw new Error("--wait needs --check");
  if (positionals.length === 0 || !values.output) {
    throw new Error("give a feed and a folder, as in: surehop-site gtfs.zip -o site (see --help)");
  }

  const groups = values.merge ? [positionals] : positionals.map((source) => [source]);
  const networks = groups.map((sources): NetworkJob => ({ sources, settings: {} }));
  let seen = 0;
  for (const token of tokens) {
    if (token.kind === "positional") seen++;
    if (token.kind !== "option" || token.value === undefined) continue;
    const { name, value } = token;
    if (!value.trim() && name !== "credit") throw new Error(`--${name} is empty`);
    const network = networks[values.merge ? 0 : Math.max(seen - 1, 0)] as NetworkJob;
    const { settings = {} } = network;
    if (name === "header") addHeader(network, positionals[Math.max(seen - 1, 0)] ?? "", value);
    if (name === "osm" || name === "gbfs") network[name] = value;
    if (name === "observed") network.observed = [...(network.observed ?? []), value];
    if (name === "name" || name === "credit") settings[name] = value;
    if (name === "live") settings.live = [settings.live ?? [], address(name, value)].flat();
  }

  const settings: Fields = {};
  if (values.title) settings.title = values.title;
  if (values.color) settings.color = color(values.color);
  if (values.tiles) settings.tiles = tiles(values.tiles, values["tiles-credit"]);
  else if (values["tiles-credit"]) throw new Error("--tiles-credit needs --tiles");
  if (values.logo) settings.logo = encodeURIComponent(basename(values.logo));
  if (values.prune && !values.weeks) throw new Error("--prune needs --weeks");
  const number = (flag: "weeks" | "max-download", most: number) =>
    values[flag] === undefined ? undefined : numberOf(flag, values[flag], 1, most);
  return {
    output: values.output,
    settings,
    networks,
    extras: values.logo ? [values.logo] : [],
    weeks: number("weeks", 520),
    isPruning: values.prune,
    hasReport: values.report,
    isForced: values.force,
    maxDownload: (number("max-download", 4000) ?? 2048) * 2 ** 20,
  };
}

function addHeader(network: NetworkJob, feed: string, text: string): void {
  const header = parseHeader(text);
  // Without quotes the key would be taken for a feed, and be printed as one that is missing.
  if (!header[1]) throw new Error('--header has no value: write it in quotes, as "NAME: VALUE"');
  if (!isAddress(feed))
    throw new Error("--header must follow the address of the feed that needs it");
  network.headers = { ...network.headers, [feed]: [...(network.headers?.[feed] ?? []), header] };
}

function color(value: string): string {
  if (!/^#?[\da-f]{6}$/i.test(value)) throw new Error(`--color ${value} is not such as 0072BC`);
  return `#${value.slice(-6)}`;
}

function tiles(url: string, credit?: string): Fields | undefined {
  if (url === "none") return undefined;
  const isTemplate = [/\{z\}/, /\{x\}/, /\{-?y\}/, /^([^{}]|\{([zxysr]|-y)\})+$/];
  if (!isTemplate.every((part) => part.test(url))) {
    throw new Error("--tiles must have {z}, {x} and {y}, and no other placeholder but {s} and {r}");
  }
  if (!credit) throw new Error("--tiles needs --tiles-credit");
  return { url: address("tiles", url), credit };
}

/** The page's Content-Security-Policy lets it fetch from no other kind. */
export function isFetchable(url: string): boolean {
  const isRelative = !/^[a-z][\w+.-]*:/i.test(url);
  return isRelative || /^(https:\/\/[^/]|http:\/\/(localhost|127\.0\.0\.1)[:/])/i.test(url);
}

function address(flag: string, url: string): string {
  if (isFetchable(url)) return url;
  throw new Error(`--${flag} ${url} must start with https://, or be a path on the site`);
}
