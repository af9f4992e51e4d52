// site.json. A build proposes settings, and whatever the host has made of the last proposal stays.

import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../lib/terminal.ts";

export type Fields = Record<string, unknown>;
export type NetworkSettings = Fields & { id?: string; name: string; snapshot: string };
export type Settings = Fields & { networks: NetworkSettings[] };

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

export function parseSettings(bytes: Uint8Array, path: string): Settings {
  // Windows editors save "Unicode" as UTF-16, with a mark.
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
  try {
    const settings = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
    if (settings?.version !== VERSION) throw new Error(`its version is not ${VERSION}`);
    const hasSnapshot = (network?: Fields) => typeof network?.snapshot === "string";
    if (!Array.isArray(settings.networks) || !settings.networks.every(hasSnapshot)) {
      throw new Error("networks must be a list, and each must have a snapshot");
    }
    return settings;
  } catch (error) {
    throw new Error(`cannot read ${path} (${messageOf(error)}): mend it, or remove it`);
  }
}

/** `next`, with every difference between `last` and `edited` carried over. */
export function keepEdits(last: Settings, edited: Settings, next: Settings): Settings {
  const unplaced = new Set(next.networks);
  const networks = edited.networks.flatMap((network) => {
    const before = last.networks.find(({ snapshot }) => snapshot === network.snapshot);
    const heir = heirOf(before ?? network, edited, unplaced);
    if (!heir) return before ? [] : [network];
    unplaced.delete(heir);
    // Riders' links and places go by the id, and before there were ids by the name.
    const id = network.id ?? network.name;
    return [{ id, ...mergeFields(before ?? {}, network, heir), snapshot: heir.snapshot }];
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

function heirOf(network: NetworkSettings, edited: Settings, heirs: Set<NetworkSettings>) {
  const isFree = ({ snapshot }: NetworkSettings) =>
    snapshot === network.snapshot || edited.networks.every((it) => it.snapshot !== snapshot);
  return likest(network, [...heirs].filter(isFree));
}

/** Feeds often have the date in their file's name, so a network is also known by its agencies. */
export function likest(network: NetworkSettings, others: NetworkSettings[]) {
  const agencies = ({ credit }: NetworkSettings) => `${credit ?? ""}`.split(", ").filter(Boolean);
  const own = agencies(network);
  const isMostlySame = (other: NetworkSettings) =>
    2 * agencies(other).filter((it) => own.includes(it)).length >
    Math.max(own.length, agencies(other).length);
  return (
    others.find((it) => it.snapshot === network.snapshot) ??
    others.find((it) => it.name === network.name) ??
    others.find(isMostlySame)
  );
}

function mergeFields<T extends Fields>(last: Fields, edited: Fields, next: T): T {
  const keys = Object.keys({ ...edited, ...next });
  const pick = (key: string) => (isDeepStrictEqual(edited[key], last[key]) ? next : edited)[key];
  return Object.fromEntries(keys.map((key) => [key, pick(key)])) as T;
}
