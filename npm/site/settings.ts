// site.json. A build proposes settings, and whatever the host has made of the last proposal stays.

import { isDeepStrictEqual } from "node:util";
import { Fault } from "../../www/lib/fault.ts";
import { parseJson } from "../../www/lib/files.ts";
import { readSettings } from "../../www/state/settings.ts";
import { messageOf } from "../lib/terminal.ts";

export type Fields = Record<string, unknown>;
export type NetworkSettings = Fields & {
  id?: string;
  name: string;
  snapshot: string;
  otherSnapshots?: string[];
  pieces?: number;
};
export type Settings = Fields & { networks: NetworkSettings[] };
/** From the `snapshot` of each published network that goes on, to the one that it has now. */
export type Heirs = Map<string, string>;

const VERSION = 1;

export function propose(networks: NetworkSettings[], added: string[]): Settings {
  const tiles = {
    url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    credit: "© OpenStreetMap contributors",
    creditUrl: "https://www.openstreetmap.org/copyright",
  };
  const languages = added.length > 0 ? added : undefined;
  // As it will be read back, so that the two can be compared.
  return JSON.parse(
    JSON.stringify({ version: VERSION, tiles, ownFeeds: true, languages, networks }),
  );
}

/** Asks only for what a rebuild needs, since a flag may yet mend the rest. */
export function parseSettings(bytes: Uint8Array, path: string): Settings {
  try {
    const settings = parseJson(bytes, path) as Settings;
    if (settings?.version !== VERSION) throw new Error(`its version is not ${VERSION}`);
    const hasSnapshot = (network?: Fields) => typeof network?.snapshot === "string";
    if (!Array.isArray(settings.networks) || !settings.networks.every(hasSnapshot)) {
      throw new Error("networks must be a list, and each must have a snapshot");
    }
    return settings;
  } catch (error) {
    const cause = error instanceof Fault ? error.values.cause : messageOf(error);
    throw new Error(`cannot read ${path} (${cause}): mend it, or remove it`);
  }
}

/** Throws if the page would not start with these settings. */
export function checkForPage(settings: Settings, path: string): void {
  try {
    readSettings(Buffer.from(JSON.stringify(settings)));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new Error(
      `the page would not start, because ${error.values.name} is missing or wrong: mend it in ${path}, or in its flag`,
    );
  }
}

/** `next`, with every difference between `last` and `edited` carried over. */
export function keepEdits(
  last: Settings,
  edited: Settings,
  next: Settings,
  heirs: Heirs,
): Settings {
  const unplaced = new Set(next.networks);
  const claimed = edited.networks.map(({ snapshot }) => heirs.get(snapshot));
  const networks = edited.networks.flatMap((network) => {
    const before = last.networks.find(({ snapshot }) => snapshot === network.snapshot);
    // The host's own entry for a network that the build now makes too gives way to that.
    const isHeir = ({ snapshot, name }: NetworkSettings) =>
      snapshot === heirs.get(network.snapshot) ||
      (!before &&
        !claimed.includes(snapshot) &&
        (snapshot === network.snapshot || name === network.name));
    const heir = [...unplaced].find(isHeir);
    if (!heir) return before ? [] : [network];
    unplaced.delete(heir);
    // Riders' links and places go by the id, and before there were ids by the name.
    const id = network.id ?? network.name;
    const { snapshot, otherSnapshots, pieces } = heir;
    return [{ id, ...mergeFields(before ?? {}, network, heir), snapshot, otherSnapshots, pieces }];
  });
  networks.push(...unplaced);
  if (isDeepStrictEqual(snapshotsOf(edited), snapshotsOf(last))) {
    const order = snapshotsOf(next);
    networks.sort((a, b) => order.indexOf(a.snapshot) - order.indexOf(b.snapshot));
  }
  return { ...mergeFields(last, edited, next), networks };
}

function snapshotsOf({ networks }: Settings): string[] {
  return networks.map(({ snapshot }) => snapshot);
}

function mergeFields<T extends Fields>(last: Fields, edited: Fields, next: T): T {
  const keys = Object.keys({ ...edited, ...next });
  const pick = (key: string) => (isDeepStrictEqual(edited[key], last[key]) ? next : edited)[key];
  return Object.fromEntries(keys.map((key) => [key, pick(key)])) as T;
}
