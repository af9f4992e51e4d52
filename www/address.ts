// The part of the address after `#`, which no server sees. docs/page.md lists its fields.

import { type Place, point } from "./place.ts";

const VERSION = "1";
/** Browsers limit how often an address may change, and a slider changes it with every step. */
const SETTLE_MS = 200;

/** A link's fields. A value that cannot be used reads as absent, and marks the link as damaged. */
export class Link {
  private readonly fields: URLSearchParams;
  isDamaged = false;

  constructor(text = `v=${VERSION}`) {
    this.fields = new URLSearchParams(text);
    this.text("v", (version) => version === VERSION);
  }

  text(name: string, isUsable = (text: string) => text.trim() !== ""): string | undefined {
    const text = this.fields.get(name);
    if (text === null) return undefined;
    if (isUsable(text)) return text;
    this.isDamaged = true;
    return undefined;
  }

  number(name: string, least: number, most: number): number | undefined {
    const text = this.text(name, (text) => text.trim() !== "" && +text >= least && +text <= most);
    return text === undefined ? undefined : +text;
  }

  flag(name: string): boolean {
    return this.text(name, (text) => text === "true" || text === "false") === "true";
  }

  /** The values of a repeated field that are among `known`. */
  list(name: string, known: string[]): string[] {
    const values = this.fields.getAll(name);
    this.isDamaged ||= values.some((value) => !known.includes(value));
    return known.filter((value) => values.includes(value));
  }

  place(name: string): Place | undefined {
    const place = this.text(name);
    if (place === undefined) return undefined;
    const [, lat, lon] = /^(-?[1-8]?\d\.\d+),(-?\d{1,3}\.\d+)$/.exec(place) ?? [];
    const known = lat && lon ? point(+lat, +lon) : { name: place };
    return { ...known, place, name: this.text(`${name}Name`) ?? known.name };
  }

  /** A value that is absent, false or the usual one is left out. */
  set(name: string, value?: string | number | boolean | string[], usual?: string | number): void {
    this.fields.delete(name);
    if (value === undefined || value === false || value === usual) return;
    for (const item of [value].flat()) this.fields.append(name, `${item}`);
  }

  setPlace(name: string, place?: Place): void {
    this.set(name, place?.place);
    this.fields.delete(`${name}Name`);
    this.set(`${name}Name`, place?.name, this.place(name)?.name);
  }

  toString(): string {
    return `${this.fields}`.replace(/%3A|%2C/g, decodeURIComponent);
  }
}

/** Keeps the address in step with the page, and the page with back, forward and pasted links. */
export class Address {
  private timer?: number;

  constructor(onTravel: (link: Link) => void) {
    addEventListener("popstate", () => {
      clearTimeout(this.timer);
      onTravel(this.link);
    });
  }

  get link(): Link {
    return new Link(location.hash.slice(1));
  }

  /** A step that Back undoes. */
  push(link: Link): void {
    this.write(location.hash === `#${link}` ? "replaceState" : "pushState", link);
  }

  /** An adjustment to the present step. */
  replace(link: Link): void {
    const isMoving = this.timer !== undefined;
    if (!isMoving) this.write("replaceState", link);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.write("replaceState", link), SETTLE_MS);
  }

  private write(how: "pushState" | "replaceState", link: Link): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    history[how](null, "", `#${link}`);
  }
}
