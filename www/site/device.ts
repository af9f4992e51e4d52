import { showSavedPlaces } from "../form/saved.ts";
import { capitalised } from "../languages/format.ts";
import { language, SHIPPED, switchLanguage, words } from "../languages/words.ts";
import { button, byId, html, select } from "../lib/dom.ts";
import { forgetHabits, habitsIn } from "../state/habits.ts";
import { USUAL } from "../state/query.ts";
import type { Settings } from "../state/settings.ts";
import { store } from "../state/state.ts";

/** What the rider may set for this device, at the foot of the journeys. */
export function showDevice({ languages: added, sliders }: Settings): void {
  const nameOf = (code: string) =>
    capitalised(new Intl.DisplayNames([code], { type: "language" }).of(code) ?? code);
  const codes = [...new Set([...SHIPPED, ...added, language])].sort();
  const picker = select(
    { "aria-label": words.site.language },
    codes.map((code) => [code, nameOf(code)]),
  );
  for (const option of picker.options) option.lang = option.value;
  picker.value = language;
  picker.addEventListener("change", () => switchLanguage(picker.value));

  const outcome = html("span", { "aria-live": "polite" });
  const erase = () => {
    forgetHabits();
    const query = { ...store.state.query, ...habitsIn(USUAL), ...sliders };
    store.set({ query, trip: undefined, result: { ...store.state.result } }, "adjustment");
    outcome.textContent = words.device.erased;
  };
  byId("device").append(
    picker,
    button({ class: "action" }, showSavedPlaces, words.places.list),
    button({ class: "action" }, erase, words.device.erase),
    outcome,
  );
}
