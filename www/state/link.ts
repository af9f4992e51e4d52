// The part of the address after `#`, which no server sees. docs/page.md lists its fields.

import { COORDINATES, type Place, point } from "../lib/place.ts";

const VERSION = "1";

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

  flag(name: string): boolean | undefined {
    const text = this.text(name, (text) => text === "true" || text === "false");
    return text === undefined ? undefined : text === "true";
  }

  all(name: string): string[] {
    return this.fields.getAll(name);
  }

  /** The values of a repeated field that are among `known`. */
  list(name: string, known: string[]): string[] | undefined {
    const values = this.all(name);
    if (values.length === 0) return undefined;
    this.isDamaged ||= values.some((value) => !known.includes(value));
    return known.filter((value) => values.includes(value));
  }

  place(name: string): Place | undefined {
    const place = this.text(name);
    if (place === undefined) return undefined;
    const at = COORDINATES.test(place)
      ? place
      : this.text(`${name}At`, (it) => COORDINATES.test(it));
    const [lat, lon] = at?.split(",").map(Number) ?? [];
    const spot = lat !== undefined && lon !== undefined ? point(lat, lon) : undefined;
    const called = this.text(`${name}Name`) ?? (at === place ? spot?.name : undefined) ?? place;
    return { ...spot, place, name: called, stopId: this.text(`${name}Stop`) };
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
    const { place: text = "", stopId, lat, lon } = place ?? {};
    const needsSpot = lat !== undefined && lon !== undefined && !COORDINATES.test(text);
    this.set(`${name}Stop`, text !== `stop:${stopId}` && stopId);
    this.set(`${name}At`, needsSpot && point(lat, lon).place);
  }

  toString(): string {
    return `${this.fields}`.replace(/%3A|%2C/g, decodeURIComponent);
  }
}
