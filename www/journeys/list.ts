import type { Journey, Request } from "../../pkg/surehop.js";
import { longDate, Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { arrange, byId, html, setText } from "../lib/dom.ts";
import { ridesOf, secondsBetween } from "../lib/journey.ts";
import { withoutSliders } from "../state/query.ts";
import { type Entry, hasLeft, isPaged, rivalsOf, type State, store } from "../state/state.ts";
import { announce } from "../ui/notice.ts";
import type { Services } from "./actions.ts";
import { basisOf, caveatsOf } from "./basis.ts";
import { isBookingClosed } from "./booking.ts";
import { type Context, card } from "./card.ts";
import { linesOf, titleOf } from "./legs.ts";
import { minutesPerBar } from "./spread.ts";
import { grouped } from "./twins.ts";

interface Shown {
  card: HTMLDetailsElement;
  /** Of the entry on show. */
  key: string;
  /** What it was made from. Most steps of a slider change nothing in that. */
  content: string;
}

/** The cards of the result. One of them is chosen, and the map shows that one. */
export class JourneyList {
  private readonly list = byId("journeys");
  /** By the entries' keys. Twins share one. */
  private shown = new Map<string, Shown>();
  private request?: Request;

  constructor(private readonly services: Services) {
    this.list.ariaLabel = words.journey.list;
    addEventListener("beforeprint", () =>
      this.cardOf(store.state.chosen)?.setAttribute("open", ""),
    );
    store.watch(["result", "now", "chosen"], (state) => this.draw(state));
  }

  /** The rider has turned to one of the journeys, so they must not be swapped for others. */
  get isBeingRead(): boolean {
    const { result, chosen } = store.state;
    const isAsFound = chosen === result.entries[0]?.key && !isPaged(result);
    const isOver = result.entries.every(
      ({ journey }) => Date.parse(journey.arrivalRange.p90) < store.state.now,
    );
    if (isOver && store.state.query.at === undefined) return false;
    return !isAsFound || this.isOpen || this.list.querySelector(":focus-visible") !== null;
  }

  cardOf(key = ""): HTMLElement | undefined {
    return this.shown.get(key)?.card;
  }

  private get isOpen(): boolean {
    return [...this.shown.values()].some(({ card }) => card.open);
  }

  private draw(state: State): void {
    const { result, network, chosen } = state;
    const { request, entries } = result;
    const wasOpen = this.isOpen;
    const journeys = entries.map(({ journey }) => journey);
    const [scale, rivals] = [scaleOf(journeys), rivalsOf(result)];
    const isByTime = isPaged(result);
    const groups = grouped(entries.map((it) => ({ ...it, breach: breachOf(it, state) })));
    if (isByTime)
      groups.sort(([a], [b]) => secondsBetween(b.journey.departure, a.journey.departure));
    const before = this.shown;
    this.shown = new Map();
    for (const group of groups) {
      const entry = group.find(({ key }) => key === chosen) ?? group[0];
      const [old] = group
        .flatMap(({ key }) => before.get(key) ?? [])
        .filter((it) => !this.has(it.card));
      const shown = redrawn(old, entry, {
        ...scale,
        request: request ?? entry.request,
        best: entry.request === request ? rivals[0]?.journey : undefined,
        isMarked: isByTime && entry.key === rivals[0]?.key,
        twins: group.filter((it) => it !== entry).map(({ key, journey }) => ({ key, journey })),
        breach: entry.breach,
        services: this.services,
      });
      if (!old)
        html("li", {}, shown.card).addEventListener("click", () => this.choose(shown.card), true);
      for (const { key } of group) this.shown.set(key, shown);
      shown.card.open &&= entry.key === chosen;
      shown.card.parentElement?.setAttribute("aria-current", `${entry.key === chosen}`);
    }
    const cards = new Set([...this.shown.values()].map(({ card }) => card));
    arrange(
      this.list,
      [...cards].map((card) => card.parentElement as HTMLElement),
    );
    setText(byId("basis"), network ? basisOf(journeys, network) : "");
    const caveats = network ? caveatsOf(journeys, network) : [];
    if (caveats.join("") !== byId("caveats").textContent)
      byId("caveats").replaceChildren(...caveats.map((text) => html("span", {}, text)));
    if (request === this.request) return;
    this.request = request;
    this.cardOf(rivals[0]?.key)?.toggleAttribute("open", wasOpen);
    announce(spoken(journeys, cards.size));
  }

  private has(card: HTMLElement): boolean {
    return [...this.shown.values()].some((it) => it.card === card);
  }

  private choose(card: HTMLElement): void {
    store.set({ chosen: [...this.shown.values()].find((it) => it.card === card)?.key });
  }
}

function breachOf(entry: Entry, state: State): string | undefined {
  return entry.breach ?? (hasLeft(entry, state) ? words.journey.left : undefined);
}

/** A journey that is on show keeps its card, and the rider their place in it. */
function redrawn(old: Shown | undefined, { key, journey }: Entry, context: Context): Shown {
  const closed = ridesOf(journey).map(isBookingClosed);
  const shown = [journey, closed, { ...context, request: withoutSliders(context.request) }];
  const content = JSON.stringify(shown, (name, value) => (name === "cost" ? 0 : value));
  if (old?.content === content) return old;
  const fresh = card(journey, context);
  if (old) refill(old.card, fresh);
  const element = old?.card ?? fresh;
  // For the printed page, which has no form.
  const title = `${titleOf(journey)}, ${longDate(journey.departure.slice(0, 10))}`;
  element.firstElementChild?.setAttribute("data-title", title);
  return { card: element, key, content };
}

/** One scale on which all these journeys can be drawn. */
export function scaleOf(journeys: Journey[]) {
  const seconds = journeys.map((journey) => secondsBetween(journey.departure, journey.arrival));
  return { longestSeconds: Math.max(...seconds), minutesPerBar: minutesPerBar(journeys) };
}

/** Moves a fresh card's content into the one on show, keeping the focus and what is unfolded. */
function refill(shown: HTMLElement, fresh: HTMLElement): void {
  const controlsOf = (card: HTMLElement) => [...card.querySelectorAll("button")];
  const [before, after, focused] = [controlsOf(shown), controlsOf(fresh), document.activeElement];
  for (const [index, control] of before.entries()) {
    if (control.ariaExpanded === "true" && after[index]?.ariaExpanded) after[index].click();
  }
  for (const [index, part] of [...fresh.children].entries()) {
    const old = shown.children[index] as Element;
    // The summary has no controls, so a row that looks the same can stay.
    const twin = (row: Element) =>
      index === 0 && [...old.children].find((it) => it.isEqualNode(row));
    arrange(
      old,
      [...part.children].map((row) => twin(row) || row),
    );
  }
  after[before.indexOf(focused as HTMLButtonElement)]?.focus({ preventScroll: true });
}

function spoken([best]: Journey[], n: number): string {
  if (!best) return "";
  const [leaves, arrives] = [Minute.departure(best.departure), Minute.arrival(best.arrival)];
  return say(words.journey.found, {
    n,
    leaves: leaves.clock,
    arrives: arrives.clock,
    lines: linesOf(best),
  });
}
