// Builds a site. `surehop-site` and `cargo xtask site` both come here.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Folder, SETTINGS } from "./folder.ts";
import { addNetwork } from "./network.ts";
import { type Files, hashOf, pageFiles } from "./package.ts";
import { type Fields, keepEdits, propose, type Settings } from "./settings.ts";

const MANIFEST = "manifest.webmanifest";

/** Its settings overrule both the build's own and the host's edits. */
export interface Job {
  output: string;
  settings?: Fields;
  networks: { sources: string[]; settings?: Fields }[];
  /** Further files to publish. */
  extras?: string[];
}

export function build(job: Job): void {
  const folder = new Folder(job.output);
  const files = pageFiles();
  const page = [...files.keys()];
  const proposed = propose(job.networks.map(({ sources }) => addNetwork(sources, files)));
  for (const path of job.extras ?? []) files.set(basename(path), readFileSync(path));

  const { proposed: last, edited } = folder;
  const { networks, ...site } = last && edited ? keepEdits(last, edited, proposed) : proposed;
  const asked = (snapshot: string) =>
    job.networks[proposed.networks.findIndex((it) => it.snapshot === snapshot)]?.settings;
  const settings = {
    ...site,
    ...job.settings,
    networks: networks.map((network) => ({ ...network, ...asked(network.snapshot) })),
  };
  files.set(SETTINGS, json(settings));
  nameApp(files, settings);
  // By this the service worker tells one build from the next.
  const hashes = page.map((name) => [name, hashOf(files.get(name) ?? "")]);
  files.set("build.json", json({ version: 1, files: Object.fromEntries(hashes) }));
  folder.publish(files, proposed);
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
