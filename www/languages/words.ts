// Everything that the page says to a rider. Each language is one file, words.CODE.json.

import { IntlMessageFormat } from "intl-messageformat";
import { fetchJson } from "../lib/files.ts";
import { isLanguage } from "../lib/language.ts";
import { stored } from "../lib/storage.ts";
import english from "./words.en.json";

export const SHIPPED = ["de", "en", "es", "fr", "ja", "pl", "ru"];
const RIGHT_TO_LEFT = /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)\b/;

export let words = english;
export let language = "en";
/** With the browser's own region, where that is one of the language's. */
export let locale = "en-GB";

/** For a phrase that turns out not to be well formed. */
const originals = new Map<string, string>();
const formats = new Map<string, IntlMessageFormat>();
const choice = stored("language", 1, (value) => `${value}`);

/** Fills in a phrase, which is an ICU message. */
export function say(phrase: string, values: Record<string, string | number>): string {
  try {
    const format =
      formats.get(phrase) ?? new IntlMessageFormat(phrase, locale, {}, { ignoreTag: true });
    formats.set(phrase, format);
    return format.format(values) as string;
  } catch {
    const original = originals.get(phrase);
    return original ? say(original, values) : phrase;
  }
}

/** Must finish before any module that uses `words` is loaded. */
export async function loadLanguage(listed: string[] = [], usual = "en"): Promise<void> {
  const asked = [new URLSearchParams(location.search).get("lang"), choice.load()];
  const tags = [...asked, ...navigator.languages, usual].filter(isLanguage);
  const codes = tags.map((tag) => (listed.includes(tag) ? tag : tag.replace(/-.*/, "")));
  // A host need not list the file that it has added, so the first wish is always tried.
  const isWorthTrying = (code: string, index: number) =>
    index === 0 || [...SHIPPED, ...listed, usual].includes(code);
  for (const code of new Set(codes.filter(isWorthTrying))) {
    const phrases = await fetchJson(`words.${code}.json`).catch(() => undefined);
    if (!phrases && code !== "en") continue;
    [words, language] = [laidOver(english, phrases), code];
    break;
  }
  const regional = navigator.languages.find((tag) =>
    new RegExp(`^${language}-[A-Z]{2}$`).test(tag),
  );
  locale = regional ?? (language === "en" ? locale : language);
  document.documentElement.lang = language;
  document.documentElement.dir = RIGHT_TO_LEFT.test(language) ? "rtl" : "ltr";
}

/** Reloads the page, which finds its request again in the address. */
export function switchLanguage(code: string): void {
  const address = new URL(location.href);
  if (choice.save(code)) address.searchParams.delete("lang");
  else address.searchParams.set("lang", code);
  history.replaceState(history.state, "", address);
  location.reload();
}

function laidOver<T>(original: T, own: unknown): T {
  if (typeof original !== "string") {
    const parts = Object.entries(original as object);
    return Object.fromEntries(parts.map(([key, it]) => [key, laidOver(it, Object(own)[key])])) as T;
  }
  if (typeof own !== "string" || !own.trim() || own === original) return original;
  if (!originals.has(original)) originals.set(own, original);
  return own as T;
}
