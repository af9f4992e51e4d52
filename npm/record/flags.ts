import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { type Header, parseHeader } from "../lib/header.ts";
import { isAddress } from "../lib/http.ts";
import { numberOf } from "../lib/terminal.ts";

const HELP = `Collects the messages of a GTFS-Realtime feed, as history for surehop-site --observed

Usage: surehop-record URL -o DIR [OPTIONS]

  -o, --output DIR           The folder to add them to
      --every SECONDS        From one request to the next [default: 30]
      --timeout SECONDS      How long one request may take [default: 20]
      --max-size MEGABYTES   Stop before the folder takes more disk than this [default: 2000]
      --count REQUESTS       Stop after so many [default: go on until interrupted]
      --header "NAME: VALUE" A header to send, such as a key. May be repeated
  -h, --help
  -V, --version`;

export interface Job {
  url: string;
  output: string;
  every: number;
  timeout: number;
  /** In bytes. */
  maxSize: number;
  count: number;
  headers: Header[];
}

/** The job, or a text to print in its place. */
export function parseFlags(args: string[]): Job | string {
  const options = {
    output: { type: "string", short: "o" },
    every: { type: "string", default: "30" },
    timeout: { type: "string", default: "20" },
    "max-size": { type: "string", default: "2000" },
    count: { type: "string" },
    header: { type: "string", multiple: true },
    help: { type: "boolean", short: "h" },
    version: { type: "boolean", short: "V" },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help || values.version) return values.help ? HELP : `surehop-record ${version}`;
  const [url = ""] = positionals;
  if (positionals.length !== 1 || !isAddress(url) || !URL.canParse(url) || !values.output) {
    throw new Error(
      "give an address and a folder, as in: surehop-record https://example.org/trips.pb -o recorded",
    );
  }
  return {
    url,
    output: values.output,
    every: numberOf("every", values.every, 0.01, 86_400),
    timeout: numberOf("timeout", values.timeout, 0.01, 86_400),
    maxSize: 1e6 * numberOf("max-size", values["max-size"], 0.001, 1e9),
    count:
      values.count === undefined ? Infinity : Math.floor(numberOf("count", values.count, 1, 1e12)),
    headers: (values.header ?? []).map(parseHeader),
  };
}
