import { byId, select } from "./dom.ts";
import { LANGUAGES, switchLanguage, words } from "./words.ts";

/** What the rider may set for this device, at the foot of the journeys. */
export function showDevice(): void {
  const choices = LANGUAGES.map(({ code, name }): [string, string] => [code, name]);
  const language = select({ "aria-label": words.site.language }, choices);
  for (const option of language.options) option.lang = option.value;
  language.value = words.code;
  language.addEventListener("change", () => switchLanguage(language.value));
  byId("device").append(language);
}
