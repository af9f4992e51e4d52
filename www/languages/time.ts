// The planner gives times with the offset of their place. They are shown by that clock, so the device's
// own time zone is never consulted.

import type { Summary } from "../../pkg/surehop.js";
import { language, locale } from "./words.ts";

export const MINUTE = 60_000;

const format = (options: Intl.DateTimeFormatOptions) =>
  new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" });
/** The browser's own choice, whatever the page's language, since its time field follows that too. */
export const hasTwelveHours =
  new Intl.DateTimeFormat([], { hour: "numeric" }).resolvedOptions().hour12 === true;
// With `hour12`, some engines write five past noon as 0:05, which is right only in Japanese.
const clockFormat = format(
  hasTwelveHours
    ? { hour: "numeric", minute: "2-digit", hourCycle: language === "ja" ? "h11" : "h12" }
    : { hour: "2-digit", minute: "2-digit", hourCycle: "h23" },
);
const dayFormat = format({ weekday: "short", day: "numeric", month: "short" });
const dateFormat = format({ day: "numeric", month: "short", year: "numeric" });

/** A whole minute on a place's own clock. */
export class Minute {
  private constructor(
    private readonly instant: number,
    private readonly offset: number,
  ) {}

  /** Rounds down: a rider who keeps to it is not late. */
  static departure(iso: string): Minute {
    return Minute.of(iso, Math.floor);
  }

  static arrival(iso: string, secondsLater = 0): Minute {
    return Minute.of(iso, (minutes) => Math.round(minutes + secondsLater / 60));
  }

  /** Rounds up, so that "there by" stays true. */
  static promise(iso: string): Minute {
    return Minute.of(iso, Math.ceil);
  }

  private static of(iso: string, round: (minutes: number) => number): Minute {
    const instant = Date.parse(iso);
    const offset = Date.parse(`${iso.slice(0, 19)}Z`) - instant;
    return new Minute(round(instant / MINUTE), offset / MINUTE);
  }

  plus(minutes: number): Minute {
    return new Minute(this.instant + minutes, this.offset);
  }

  since(earlier: Minute): number {
    return this.instant - earlier.instant;
  }

  /** Such as 08:05. */
  get clock(): string {
    return clockFormat.format(this.wall);
  }

  /** The clock without AM or PM, where there is no room for it. */
  get digits(): string {
    const parts = clockFormat.formatToParts(this.wall);
    const [first, last] = ["hour", "minute"].map((type) =>
      parts.findIndex((it) => it.type === type),
    );
    return parts
      .slice(first, (last ?? 0) + 1)
      .map((it) => it.value)
      .join("");
  }

  /** The clock at the start of a span: 8:05 before 8:40 AM, but 11:50 AM before 12:10 PM. */
  before(later: Minute): string {
    const [own, its] = [this, later].map((it) => clockFormat.formatToParts(it.wall).at(-1));
    return own?.type === "dayPeriod" && own.value === its?.value ? this.digits : this.clock;
  }

  /** Such as "Tue 27 May". */
  get day(): string {
    return dayFormat.format(this.wall);
  }

  /** Such as 2026-05-27. */
  get date(): string {
    return this.wall.toISOString().slice(0, 10);
  }

  /** As a request's `at` is written. */
  get stamp(): string {
    return new Date(this.instant * MINUTE).toISOString().replace(".000", "");
  }

  /** The clock, and the day too unless it is `date`. */
  seenFrom(date: string): string {
    return this.date === date ? this.clock : `${this.clock} (${this.day})`;
  }

  private get wall(): Date {
    return new Date((this.instant + this.offset) * MINUTE);
  }
}

export function longDate(date: string): string {
  return dateFormat.format(new Date(`${date}T00:00Z`));
}

/** By time zone. Making one takes longer than the rest of a slider's step. */
const stampFormats = new Map<string, Intl.DateTimeFormat>();

/** An instant with a time zone's offset, such as 2026-05-27T08:05:30+02:00. */
export function stampIn(timeZone: string, time: number): string {
  // Swedish writes dates as ISO does.
  const format =
    stampFormats.get(timeZone) ??
    new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" });
  stampFormats.set(timeZone, format);
  const wall = format.format(time).replace(" ", "T");
  const offset = Math.round((Date.parse(`${wall}Z`) - time) / MINUTE);
  const size = new Date(Math.abs(offset) * MINUTE).toISOString().slice(11, 16);
  return `${wall}${offset < 0 ? "-" : "+"}${size}`;
}

/** The instant of a request's `at`, which without an offset is read on a zone's clock. */
export function instantOf(at: string, timeZone: string): number {
  if (at.length > 16) return Date.parse(at);
  const offsetAt = (time: number) => stampIn(timeZone, time).slice(-6);
  // The offset at a first guess is right unless the clocks change in the hours between.
  return Date.parse(at + offsetAt(Date.parse(at + offsetAt(Date.parse(`${at}Z`)))));
}

/** Such as "Pacific Time". */
export function zoneName(timeZone: string): string {
  const format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: "longGeneric" });
  return format.formatToParts().find((it) => it.type === "timeZoneName")?.value ?? timeZone;
}

/** The time of day in a request's `at`. */
export function clockOf(at: string): string {
  return Minute.departure(`${at.slice(0, 16)}:00Z`).clock;
}

export function covers({ firstDate, lastDate }: Summary, at: string): boolean {
  return firstDate <= at.slice(0, 10) && at.slice(0, 10) <= lastDate;
}

/** Whether some text is a date and a time that exist, such as 2026-05-27T08:05. */
export function isMoment(text: string): boolean {
  return new Date(`${text}Z`).toJSON()?.slice(0, 16) === text;
}
