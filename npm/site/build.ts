// Builds a site. `surehop-site` and `cargo xtask site` both come here.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { initSync } from "../../pkg/surehop.js";
import { initSync as initCompiler } from "../../pkg/surehop_compiler.js";
import type { Header } from "../lib/header.ts";
import { type Files, hashOf, packaged, pageFiles } from "../lib/package.ts";
import { Folder, SETTINGS } from "./folder.ts";
import { lock } from "./lock.ts";
import { addNetwork, type Built } from "./network.ts";
import {
  checkForPage,
  type Fields,
  keepEdits,
  type NetworkSettings,
  propose,
  type Settings,
} from "./settings.ts";
import { succeed } from "./succession.ts";
import { publishedIn } from "./timetable.ts";

const MANIFEST = "manifest.webmanifest";

/** Its settings overrule both the build's own and the host's edits. */
export interface Job {
  output: string;
  settings?: Fields;
  networks: NetworkJob[];
  /** Learn only from so many weeks. */
  weeks?: number;
  /** Remove the messages that are folded or older. */
  isPruning?: boolean;
  hasReport?: boolean;
  /** Publish even a worse timetable. */
  isForced?: boolean;
  /** In bytes. */
  maxDownload?: number;
  /** Further files to publish. */
  extras?: string[];
}

export interface NetworkJob {
  sources: string[];
  /** By the address that they are sent to. */
  headers?: Record<string, Header[]>;
  osm?: string;
  observed?: string[];
  /** The address of a bike system's gbfs.json, or a folder of its files. */
  gbfs?: string;
  settings?: Fields;
  /** The example, where it is not to be searched for. */
  trip?: { from: string; to: string; at: string };
}

/** Gives the reasons why the site, though published, has stopped learning. */
export async function build(job: Job): Promise<string[]> {
  initSync({ module: packaged("surehop_bg.wasm") });
  initCompiler({ module: packaged("surehop_compiler_bg.wasm") });
  lock(job.output);
  const folder = new Folder(job.output);
  const files = pageFiles();
  const page = [...files.keys()];
  for (const path of job.extras ?? []) files.set(basename(path), readFileSync(path));
  const [built, published] = [[] as Built[], publishedIn(folder)];
  for (const network of job.networks) built.push(await addNetwork(network, job, files, published));
  const heirs = succeed(built, job, files, published);
  const proposed = propose(
    built.map(({ settings }) => settings),
    folder.ownLanguages,
  );

  const { proposed: last, edited } = folder;
  const { networks, ...site } =
    last && edited ? keepEdits(last, edited, proposed, heirs) : proposed;
  const asAsked = (network: NetworkSettings) => {
    const index = proposed.networks.findIndex((it) => it.snapshot === network.snapshot);
    const own = { ...network, ...job.networks[index]?.settings };
    // The docks' counts join whatever live data the host has named.
    const found = built[index]?.settings.live;
    return found ? { ...own, live: [...new Set([own.live ?? [], found].flat())] } : own;
  };
  const settings = {
    ...site,
    ...job.settings,
    networks: networks.map(asAsked),
  };
  checkForPage(settings, join(job.output, SETTINGS));
  files.set(SETTINGS, json(settings));
  nameApp(files, settings);
  // By this the service worker tells one build from the next.
  const hashes = page.map((name) => [name, hashOf(files.get(name) ?? "")]);
  files.set("build.json", json({ version: 1, files: Object.fromEntries(hashes) }));
  folder.publish(files, proposed);
  return built.flatMap(({ faults }) => faults);
}

/** A phone takes an installed page's name from the manifest. */
function nameApp(files: Files, { title }: Settings): void {
  if (typeof title !== "string") return;
  const manifest = JSON.parse(String(files.get(MANIFEST)));
  files.set(MANIFEST, json({ ...manifest, name: title, short_name: title }));
}

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
