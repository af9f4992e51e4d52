// Numbers and measures, as the rider's language and region write them.

import { language, locale, say, words } from "./words.ts";

const FOOT = 0.3048;
const MILE = 1609.344;

/** Making a format takes far longer than using it. */
const formats = new Map<string, Intl.NumberFormat>();

function number(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat(locale, options);
  formats.set(key, format);
  return format.format(value);
}

function measure(unit: string, value: number, digits = 0): string {
  return number(value, {
    style: "unit",
    unit,
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
}

function lengths() {
  return locale.endsWith("-US")
    ? { short: "foot", long: "mile", shortMetres: FOOT, longMetres: MILE }
    : { short: "meter", long: "kilometer", shortMetres: 1, longMetres: 1000 };
}

export function distance(metres: number): string {
  const { short, long, shortMetres, longMetres } = lengths();
  return metres / shortMetres < 995
    ? measure(short, Math.max(10, Math.round(metres / shortMetres / 10) * 10))
    : measure(long, metres / longMetres, 1);
}

export function speed(metresPerSecond: number): string {
  const { long, longMetres } = lengths();
  return measure(`${long}-per-hour`, (metresPerSecond * 3600) / longMetres, 1);
}

export function duration(allMinutes: number): string {
  const [hours, minutes] = [Math.floor(allMinutes / 60), allMinutes % 60];
  return say(words.units[hours === 0 ? "minutes" : minutes === 0 ? "hours" : "both"], {
    hours,
    minutes,
  });
}

/** Rounds down, so that a promise is never larger than the chance. */
export function odds(chance: number): string {
  if (chance >= 0.99) return words.odds.of100;
  if (chance >= 0.95) return words.odds.of20;
  return chance < 0.1 ? words.odds.rare : say(words.odds.of10, { n: Math.floor(chance * 10) });
}

export function megabytes(bytes: number): string {
  return measure("megabyte", bytes / 1e6, 1);
}

/** With the amount's own decimals, so that nothing is rounded. */
export function price({ amount, currency }: { amount: string; currency: string }): string {
  const minimumFractionDigits = amount.split(".")[1]?.length ?? 0;
  const style = { style: "currency", currency, currencyDisplay: "narrowSymbol" } as const;
  return number(Number(amount), { ...style, minimumFractionDigits });
}

export function decimal(value: number): string {
  return number(value, { maximumFractionDigits: 1 });
}

export function percent(share: number): string {
  return number(share, { style: "percent" });
}

export function capitalised(text: string): string {
  return text.charAt(0).toLocaleUpperCase(locale) + text.slice(1);
}

/** The planner's messages are written for a terminal. */
export function sentence(text: string): string {
  return capitalised(text).replace(/([^.?!。？])$/, language === "ja" ? "$1。" : "$1.");
}

/** A point that goes by a stop near it, in the rider's language. */
export function nameOf({ name, near }: { name: string; near?: string }): string {
  return near ? capitalised(say(words.places.near, { stop: near })) : name;
}

/** Puts line 9 before line 10. */
export const byNumber = new Intl.Collator(locale, { numeric: true }).compare;
