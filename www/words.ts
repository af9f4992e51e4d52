// Everything that the page says to a rider, in the rider's language.

import { en, type Words } from "./languages/en.ts";
import { ru } from "./languages/ru.ts";
import { stored } from "./storage.ts";

export const LANGUAGES: Words[] = [en, ru];

const choice = stored("language", 1, (value) => `${value}`);

function wanted(): (string | null | undefined)[] {
  // A worker is named after its page's language.
  if (!("document" in globalThis)) return [self.name];
  return [new URLSearchParams(location.search).get("lang"), choice.load(), ...navigator.languages];
}

const spoken = (tag?: string | null) => LANGUAGES.find(({ code }) => code === tag?.split("-")[0]);

export const words = wanted().map(spoken).find(Boolean) ?? en;
export const { locale } = words;

/** Reloads the page, which finds its request again in the address. */
export function switchLanguage(code: string): void {
  const address = new URL(location.href);
  if (choice.save(code)) address.searchParams.delete("lang");
  else address.searchParams.set("lang", code);
  history.replaceState(null, "", address);
  location.reload();
}
