import type { Journey, Request } from "../../pkg/surehop.js";
import { MINUTE, Minute } from "../languages/time.ts";
import { words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { lastStart, ridesOf } from "../lib/journey.ts";
import { newestOnly } from "../lib/newest.ts";
import { type Entry, entryOf, type Result, store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";

/** A walk can start at any time, so it steps by this many minutes. */
const WALK_STEP = 15;
const MOST_TRIES = 4;

/** Adds journeys to the list: those that arrive before the listed ones, or leave after them. */
export function showPaging(planner: OpenPlanner): void {
  const note = html("p", { "aria-live": "polite" });
  const page = (isLater: boolean) =>
    newestOnly(async () => {
      const { request } = store.state.result;
      const found = await more(planner, store.state.result, isLater).catch(() => []);
      const { result } = store.state;
      if (result.request !== request) return;
      note.textContent = found.length === 0 ? words.actions.noMore : "";
      if (!found[0]) return;
      const entries = isLater ? [...result.entries, ...found] : [...found, ...result.entries];
      store.set({ result: { ...result, entries }, chosen: found[0].key });
      byId("journeys").querySelector<HTMLElement>("[aria-current=true] summary")?.focus();
    });
  byId("paging").append(
    button({ class: "action earlier" }, page(false), icon("chevron"), words.actions.earlier),
    button({ class: "action later" }, page(true), words.actions.later, icon("chevron")),
    note,
  );
  store.watch(["result"], ({ result }) => {
    byId("paging").hidden = result.entries.length === 0;
    note.textContent = "";
  });
}

async function more(
  planner: OpenPlanner,
  { request, entries }: Result,
  isLater: boolean,
): Promise<Entry[]> {
  // The best of the outermost batch.
  const edge = (isLater ? entries.at(-1) : entries[0])?.request;
  let from = entries.find((entry) => entry.request === edge)?.journey;
  for (let tries = 0; request && from && tries < MOST_TRIES; tries++) {
    const at = isLater ? after(from) : before(from);
    let asked: Request = {
      ...request,
      at,
      arriveBy: !isLater,
      last: false,
      confidence: undefined,
      breakpoints: false,
    };
    let { journeys } = await planner.plan(asked);
    from = journeys[0];
    if (!isLater && from) {
      // The rider has set no such deadline, so their cards must not speak of one.
      const first = Math.min(...journeys.map(({ departure }) => Date.parse(departure)));
      asked = { ...asked, at: new Date(first).toISOString(), arriveBy: false };
      const checks = await Promise.all(
        journeys.map((it) => planner.call("recheck", asked, ridesOf(it))),
      );
      journeys = checks.flatMap(({ journey }) => journey ?? []);
    }
    const found = journeys
      .map((it) => entryOf(it, asked))
      .filter((it) => entries.every(({ key }) => key !== it.key));
    if (found.length > 0) return found;
  }
  return [];
}

function before(journey: Journey): string {
  return Minute.departure(journey.arrival).plus(ridesOf(journey).length > 0 ? -1 : -WALK_STEP)
    .stamp;
}

function after(journey: Journey): string {
  return new Date(
    lastStart(journey) + (ridesOf(journey).length > 0 ? 1 : WALK_STEP) * MINUTE,
  ).toISOString();
}
