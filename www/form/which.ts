import { say, words } from "../languages/words.ts";
import { button, byId } from "../lib/dom.ts";
import { store } from "../state/state.ts";
import { notify } from "../ui/notice.ts";
import { rowOf } from "./place-field.ts";
import type { Places } from "./places.ts";

/** Where text means no one place, as it may in a link, lists those that it could mean. */
export function askWhichPlace(places: Places): void {
  store.watch(["result"], async ({ result, query }) => {
    const isUnknown = (role: "from" | "to" | "via") => query[role] && !query[role].timeZone;
    const role = (["from", "to", "via"] as const).find(isUnknown);
    const typed = role && query[role];
    if (!typed || result.request) return;
    const found = await places.search(typed.name);
    const choices = found.filter(({ kind }) => role !== "via" || kind === "stop");
    if (choices.length === 0 || store.state.result !== result) return;
    notify("problem", say(words.places.which, { place: typed.name }));
    byId("remedies").replaceChildren(
      ...choices.map((place) => {
        const take = () => {
          byId("sheet-body").focus();
          void places.set({ [role]: place });
        };
        return button({ class: "action choice" }, take, ...rowOf(place));
      }),
    );
  });
}
