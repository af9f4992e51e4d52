import type { Request } from "../../pkg/surehop.js";
import { words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { secondsBetween } from "../lib/journey.ts";
import { newestOnly } from "../lib/newest.ts";
import { chosenOf, type Entry, hasLeft, isPaged, rivalsOf, store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { Sweep, type Way } from "./sweep.ts";
import { grouped } from "./twins.ts";

const CARDS = 3;
/** A short list is filled up with journeys that are no more seconds than this from the best. */
const SPARE_WITHIN = 2 * 3600;
/** A slider that is still moving must have the planner to itself. */
const RESTS_MS = 200;

/** Earlier and Later, which add the journeys before or after those in the list. */
export function showPaging(planner: OpenPlanner): void {
  const note = html("p", { "aria-live": "polite" });
  let sweep: Sweep | undefined;
  const page = (way: Way) =>
    newestOnly(async () => {
      const { request, entries } = store.state.result;
      if (!request) return;
      if (sweep?.request !== request) sweep = new Sweep(planner, request);
      const found = await sweep.more(way, entries, CARDS).catch(() => []);
      const { result } = store.state;
      if (result.request !== request) return;
      note.textContent = found.length === 0 ? words.actions.noMore : "";
      if (!found[0]) return;
      const [first = found[0]] = found.filter(
        (it) => grouped([...entries, it]).length > grouped(entries).length,
      );
      const kept = result.entries.filter((it) => found.every(({ key }) => key !== it.key));
      store.set({ result: { ...result, entries: [...kept, ...found] }, chosen: first.key });
      byId("journeys").querySelector<HTMLElement>("[aria-current=true] summary")?.focus();
    });
  byId("paging").append(
    button({ class: "action earlier" }, page("earlier"), icon("chevron"), words.actions.earlier),
    button({ class: "action later" }, page("later"), words.actions.later, icon("chevron")),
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
  const [best] = rivals;
  if (!request || request.last || !best) return;
  const lacking = CARDS - grouped(rivals).length;
  const [sweep, way] = [
    new Sweep(planner, request),
    request.arriveBy ? "earlier" : "later",
  ] as const;
  const found = lacking > 0 ? await sweep.more(way, rivals, lacking).catch(() => []) : [];
  if (request.arriveBy)
    found.sort((a, b) => secondsBetween(a.journey.departure, b.journey.departure));
  const { result } = store.state;
  if (result.request !== request || isPaged(result) || chosenOf(store.state)?.isSpare) return;
  const own = rivalsOf(result);
  const isNew = ({ key, journey }: Entry) =>
    own.every((it) => it.key !== key) &&
    !hasLeft({ journey }, store.state) &&
    Math.abs(secondsBetween(best.journey.departure, journey.departure)) <= SPARE_WITHIN;
  const entries = [...own, ...found.filter(isNew).map((it) => ({ ...it, isSpare: true }))];
  if (entries.length > own.length || result.entries.length > own.length)
    store.set({ result: { ...result, entries } });
}
