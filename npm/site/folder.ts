// The folder of a site, which may hold other people's files. A record in it says what earlier builds
// wrote, and only a file that still has those bytes is ever replaced or removed.

import * as fs from "node:fs";
import { join } from "node:path";
import { unescape as decode } from "node:querystring";
import { textsIn } from "../../www/state/settings.ts";
import { removeStrayParts, writeWhole } from "../lib/files.ts";
import { type Files, hashOf } from "../lib/package.ts";
import { messageOf, say } from "../lib/terminal.ts";
import { type NetworkSettings, parseSettings, type Settings } from "./settings.ts";

export const SETTINGS = "site.json";
const RECORD = ".surehop-site.json";
const VERSION = 1;

export class Folder {
  /** What the last build proposed, before flags and edits. */
  readonly proposed?: Settings;
  readonly edited?: Settings;
  private readonly present: string[];
  /** A file has several hashes after a build that was cut off. */
  private readonly written = new Map<string, string[]>();

  constructor(private readonly path: string) {
    if (fs.existsSync(path) && !fs.statSync(path).isDirectory()) {
      throw new Error(`${path} is not a folder`);
    }
    this.present = fs.existsSync(path) ? fs.readdirSync(path) : [];
    if (!this.present.includes(RECORD)) return;
    try {
      const { version, files, proposed } = JSON.parse(String(this.read(RECORD)));
      if (version !== VERSION) throw new Error("it is from another version of Surehop");
      this.proposed = parseSettings(Buffer.from(JSON.stringify(proposed)), "its settings");
      // Only names that the folder lists, so that the record can reach nothing outside it.
      for (const name of this.present.filter((name) => Object.hasOwn(files, name))) {
        this.written.set(name, [...files[name]]);
      }
    } catch (error) {
      const cause = messageOf(error);
      throw new Error(`cannot read ${join(path, RECORD)} (${cause}): build into another folder`);
    }
    if (this.written.has(SETTINGS)) {
      this.edited = parseSettings(this.read(SETTINGS), join(path, SETTINGS));
    }
  }

  /** The networks that earlier builds have published here. After one that was cut off, site.json knows best. */
  get networks(): NetworkSettings[] {
    const proposed = this.proposed?.networks ?? [];
    const listed = this.edited?.networks.filter(({ snapshot }) => this.written.has(snapshot)) ?? [];
    return listed.length < proposed.length ? proposed : listed;
  }

  /** A file of an earlier build, as it is now. */
  builtFile(name: string): Buffer | undefined {
    return this.written.has(name) ? this.read(name) : undefined;
  }

  builtFiles(): Map<string, Buffer> {
    return new Map([...this.written.keys()].map((name) => [name, this.read(name)]));
  }

  /** The codes of the language files that the host has put here. */
  get ownLanguages(): string[] {
    const own = this.present.filter((name) => !this.written.has(name));
    return own.flatMap(
      (name) => /^words\.([a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2})?)\.json$/.exec(name)?.[1] ?? [],
    );
  }

  /** Writes nothing unless everything may be written. */
  publish(files: Files, proposed: Settings): void {
    const own = [...files].filter(([name, content]) => this.mayWrite(name, hashOf(content)));
    const hashes = new Map(own.map(([name, content]) => [name, [hashOf(content)]]));
    const stale = [...this.written.keys()].filter((name) => !files.has(name));
    const both = new Map(this.written);
    for (const [name, hash] of hashes) both.set(name, [...(both.get(name) ?? []), ...hash]);

    fs.mkdirSync(this.path, { recursive: true });
    removeStrayParts(this.path);
    this.record(both, this.proposed ?? proposed);
    // The settings come last, so that they never name a file that is not there yet.
    own.sort(([a], [b]) => Number(a === SETTINGS) - Number(b === SETTINGS));
    for (const [name, content] of own) writeWhole(join(this.path, name), content);
    const named = textsIn(JSON.parse(String(files.get(SETTINGS)))).flatMap(filesMeantBy);
    for (const name of stale.filter((name) => !named.includes(name))) {
      if (this.isUntouched(name)) fs.rmSync(join(this.path, name));
      both.delete(name);
    }
    this.record(new Map([...both, ...hashes]), proposed);
  }

  private mayWrite(name: string, hash: string): boolean {
    const path = join(this.path, name);
    if (!fs.lstatSync(path, { throwIfNoEntry: false }) || this.isUntouched(name)) return true;
    const written = this.written.get(name);
    if (written && (name === SETTINGS || this.hashOf(name) === hash)) return true;
    if (written?.includes(hash)) {
      say(`warning: ${path} has been edited, and is left as it is`);
    } else if (this.hashOf(name) !== hash) {
      const fault = written
        ? "has been edited, and is out of date"
        : "is not from an earlier build";
      throw new Error(`${path} ${fault}: move it, or build into another folder`);
    }
    return false;
  }

  private isUntouched(name: string): boolean {
    return this.written.get(name)?.includes(this.hashOf(name)) ?? false;
  }

  private hashOf(name: string): string {
    return fs.lstatSync(join(this.path, name)).isFile() ? hashOf(this.read(name)) : "";
  }

  private read(name: string): Buffer {
    return fs.readFileSync(join(this.path, name));
  }

  private record(files: Map<string, string[]>, proposed: Settings): void {
    const record = { version: VERSION, files: Object.fromEntries(files), proposed };
    writeWhole(join(this.path, RECORD), JSON.stringify(record));
  }
}

/** A setting may be an address, such as `./my%20logo.png?v=2`. */
function filesMeantBy(setting: string): string[] {
  const path = setting.replace(/[?#].*/, "");
  return [setting, decode(path.slice(path.lastIndexOf("/") + 1))];
}
