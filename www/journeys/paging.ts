import type { Request } from "../../pkg/surehop.js";
import { MINUTE } from "../languages/time.ts";
import { words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { newestOnly } from "../lib/newest.ts";
import { chosenOf, type Entry, isPaged, rivalsOf, store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { Sweep, type Way } from "./sweep.ts";
import { grouped } from "./twins.ts";

const CARDS = 3;
/** A short list is filled up with journeys that are no further than this from the best. */
const SPARE_WITHIN_MS = 120 * MINUTE;
/** A slider that is still moving must have the planner to itself. */
const RESTS_MS = 200;

/** Earlier and Later, which add the journeys before or after those in the list. */
export function showPaging(planner: OpenPlanner): void {
  const note = html("p", { "aria-live": "polite" });
  const page = (way: Way) => {
    let sweep: Sweep | undefined;
    return newestOnly(async () => {
      const { request, entries } = store.state.result;
      if (!request) return;
      if (sweep?.request !== request) sweep = new Sweep(planner, request, way);
      const found = await sweep.more(entries, CARDS).catch(() => []);
      const { result } = store.state;
      if (result.request !== request) return;
      note.textContent = found.length === 0 ? words.actions.noMore : "";
      if (!found[0]) return;
      const kept = result.entries.filter((it) => found.every(({ key }) => key !== it.key));
      store.set({ result: { ...result, entries: [...kept, ...found] }, chosen: found[0].key });
      byId("journeys").querySelector<HTMLElement>("[aria-current=true] summary")?.focus();
    });
  };
  byId("paging").append(
    button({ class: "action earlier" }, page(-1), icon("chevron"), words.actions.earlier),
    button({ class: "action later" }, page(1), words.actions.later, icon("chevron")),
    note,
  );
  let [answered, timer]: [Request?, number?] = [];
  const fill = newestOnly(() => addSpares(planner));
  store.watch(["result"], ({ result }) => {
    byId("paging").hidden = result.entries.length === 0;
    note.textContent = "";
    if (result.request === answered) return;
    answered = result.request;
    clearTimeout(timer);
    timer = setTimeout(fill, RESTS_MS);
  });
}

/** Where there are few ways to go, the next times to go fill the list. */
async function addSpares(planner: OpenPlanner): Promise<void> {
  const [{ request }, rivals] = [store.state.result, rivalsOf(store.state.result)];
  if (!request || request.last || rivals.length === 0) return;
  const lacking = CARDS - grouped(rivals).length;
  const sweep = new Sweep(planner, request, request.arriveBy ? -1 : 1, SPARE_WITHIN_MS);
  const found = lacking > 0 ? await sweep.more(rivals, lacking).catch(() => []) : [];
  const { result } = store.state;
  if (result.request !== request || isPaged(result) || chosenOf(store.state)?.isSpare) return;
  const own = rivalsOf(result);
  const isNew = (spare: Entry) => own.every(({ key }) => key !== spare.key);
  const entries = [...own, ...found.filter(isNew).map((it) => ({ ...it, isSpare: true }))];
  if (entries.length > own.length || result.entries.length > own.length)
    store.set({ result: { ...result, entries } });
}
