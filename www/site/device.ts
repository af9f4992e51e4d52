import { forgetHabits } from "../app/habits.ts";
import { store } from "../app/state.ts";
import { capitalised } from "../languages/format.ts";
import { language, SHIPPED, switchLanguage, words } from "../languages/words.ts";
import { button, byId, html, select } from "../lib/dom.ts";

/** What the rider may set for this device, at the foot of the journeys. */
export function showDevice(added: string[]): void {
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
    history.replaceState(null, "");
    store.set({ trip: undefined, result: { ...store.state.result } });
    outcome.textContent = words.device.erased;
  };
  byId("device").append(picker, button({ class: "action" }, erase, words.device.erase), outcome);
}
