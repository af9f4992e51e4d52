import type { Journey, Request } from "../../pkg/surehop.js";
import { longDate, Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { arrange, byId, html, setText } from "../lib/dom.ts";
import { secondsBetween } from "../lib/journey.ts";
import { withoutSliders } from "../state/query.ts";
import { hasLeft, rivalsOf, type State, store } from "../state/state.ts";
import { announce } from "../ui/notice.ts";
import type { Services } from "./actions.ts";
import { basisOf } from "./basis.ts";
import { type Context, card } from "./card.ts";
import { linesOf, titleOf } from "./legs.ts";
import { minutesPerBar } from "./spread.ts";

interface Shown {
  card: HTMLDetailsElement;
  /** What it was made from. Most steps of a slider change nothing in that. */
  content: string;
}

/** The cards of the result. One of them is chosen, and the map shows that one. */
export class JourneyList {
  private readonly list = byId("journeys");
  /** By the entries' keys. */
  private shown = new Map<string, Shown>();
  private request?: Request;

  constructor(private readonly services: Services) {
    this.list.ariaLabel = words.journey.list;
    addEventListener("beforeprint", () =>
      this.cardOf(store.state.chosen)?.setAttribute("open", ""),
    );
    store.watch(["result", "now"], (state) => this.draw(state));
    store.watch(["result", "chosen"], ({ chosen }) => {
      for (const [key, { card }] of this.shown) {
        card.open &&= key === chosen;
        card.parentElement?.setAttribute("aria-current", `${key === chosen}`);
      }
    });
  }

  /** The rider has turned to one of the journeys, so they must not be swapped for others. */
  get isBeingRead(): boolean {
    const { result, chosen } = store.state;
    const isAsFound =
      chosen === result.entries[0]?.key && rivalsOf(result).length === result.entries.length;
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
    const { result, network } = state;
    const wasOpen = this.isOpen;
    const journeys = result.entries.map(({ journey }) => journey);
    const [scale, [best]] = [scaleOf(journeys), rivalsOf(result)];
    this.shown = new Map(
      result.entries.map((entry) => {
        const { journey, request } = entry;
        const context = {
          ...scale,
          request,
          services: this.services,
          best: request === result.request ? best?.journey : undefined,
        };
        return [
          entry.key,
          this.redrawn(
            entry.key,
            journey,
            context,
            entry.breach ?? (hasLeft(entry, state) ? words.journey.left : undefined),
          ),
        ];
      }),
    );
    const items = [...this.shown.values()].map(({ card }) => card.parentElement as HTMLElement);
    arrange(this.list, items);
    setText(byId("basis"), network ? basisOf(journeys, network) : "");
    if (result.request === this.request) return;
    this.request = result.request;
    this.cardOf(best?.key)?.toggleAttribute("open", wasOpen);
    announce(spoken(journeys));
  }

  /** A journey that is on show keeps its card, and the rider their place in it. */
  private redrawn(key: string, journey: Journey, context: Context, breach?: string): Shown {
    const content = JSON.stringify([
      { ...journey, cost: 0 },
      { ...context, best: { ...context.best, cost: 0 }, request: withoutSliders(context.request) },
      breach,
    ]);
    const old = this.shown.get(key);
    if (old?.content === content) return old;
    const fresh = card(journey, context, breach);
    if (old) refill(old.card, fresh);
    else html("li", {}, fresh).addEventListener("click", () => store.set({ chosen: key }), true);
    const element = old?.card ?? fresh;
    // For the printed page, which has no form.
    element.firstElementChild?.setAttribute(
      "data-title",
      `${titleOf(journey)}, ${longDate(journey.departure.slice(0, 10))}`,
    );
    return { card: element, content };
  }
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

function spoken(journeys: Journey[]): string {
  const [best] = journeys;
  if (!best) return "";
  const [leaves, arrives] = [Minute.departure(best.departure), Minute.arrival(best.arrival)];
  return say(words.journey.found, {
    n: journeys.length,
    leaves: leaves.clock,
    arrives: arrives.clock,
    lines: linesOf(best),
  });
}
