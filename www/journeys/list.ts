import type { Journey, Request, Summary } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { byId, html } from "../dom.ts";
import { announce } from "../notice.ts";
import { longDate, Minute, secondsBetween } from "../time.ts";
import { words } from "../words.ts";
import { type Context, card } from "./card.ts";
import { linesOf, ridesOf, titleOf } from "./legs.ts";
import { minutesPerBar } from "./spread.ts";

/** Fields of a journey or a request that no card shows. */
const UNSHOWN = ["cost", "reliability", "transfers", "walking"];

const WEEK = 7 * 24 * 3600;
/** The planner widens the odds from an older history. */
const FRESH_WEEKS = 4;

/** Where an answer's odds come from. */
interface Source {
  fictional: boolean;
  summary: Summary;
}

/** The cards of an answer, best first. One of them is chosen, and the map shows that one. */
export class JourneyList {
  private readonly list = byId("journeys");
  private readonly basis = byId("basis");
  private cards: HTMLDetailsElement[] = [];
  /** What each card said when it was made. */
  private texts: (string | null)[] = [];
  /** What the cards were made from. Most steps of a slider change nothing in it. */
  private content?: string;

  constructor(
    private readonly onChoose: (journey: number) => void,
    private readonly link: () => Link,
  ) {
    this.list.ariaLabel = words.journey.list;
    addEventListener("beforeprint", () => {
      this.list.querySelector("[aria-current=true] > details")?.setAttribute("open", "");
    });
  }

  /** The rider is reading a journey's steps. */
  get isOpen(): boolean {
    return this.cards.some((card) => card.open);
  }

  /** An answer is on its way. */
  set isBusy(isBusy: boolean) {
    this.list.ariaBusy = `${isBusy}`;
  }

  show(journeys: Journey[], request: Request, source: Source): void {
    const wasOpen = this.isOpen;
    const content = JSON.stringify([journeys, request], (key, value) =>
      UNSHOWN.includes(key) ? undefined : value,
    );
    if (content !== this.content) this.build(journeys, request);
    this.content = content;
    this.cards[0]?.toggleAttribute("open", wasOpen);
    const basis = basisOf(journeys, source);
    if (basis !== this.basis.textContent) this.basis.textContent = basis;
    announce(spoken(journeys));
  }

  private build(journeys: Journey[], request: Request): void {
    const context = this.contextOf(journeys, request);
    this.cards = journeys.map((journey, index) => {
      const element = card(journey, context);
      element.addEventListener("click", () => this.onChoose(index));
      // For the printed page, which has no form.
      element
        .querySelector("summary")
        ?.setAttribute(
          "data-title",
          `${titleOf(journey)}, ${longDate(journey.departure.slice(0, 10))}`,
        );
      return element;
    });
    this.texts = this.cards.map((card) => card.textContent);
    this.list.replaceChildren(...this.cards.map((card) => html("li", {}, card)));
  }

  /** Shows the same journeys on fresh data, and leaves the rider's place in them as it is. */
  refresh(journeys: Journey[], request: Request, breaches: (string | undefined)[]): void {
    const context = this.contextOf(journeys, request);
    journeys.forEach((journey, index) => {
      const [shown, fresh] = [this.cards[index], card(journey, context, breaches[index])];
      if (!shown || fresh.textContent === this.texts[index]) return;
      this.texts[index] = fresh.textContent;
      this.content = undefined;
      refill(shown, fresh);
    });
  }

  cardOf(journey: number): HTMLElement | undefined {
    return this.cards[journey];
  }

  clear(): void {
    this.cards = [];
    this.content = undefined;
    this.list.replaceChildren();
    this.basis.textContent = "";
    announce("");
  }

  mark(chosen: number): void {
    this.cards.forEach((card, index) => {
      card.open &&= index === chosen;
      card.parentElement?.setAttribute("aria-current", `${index === chosen}`);
    });
  }

  private contextOf(journeys: Journey[], request: Request): Context {
    return { request, link: this.link, best: journeys[0] as Journey, ...scaleOf(journeys) };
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
    shown.children[index]?.replaceChildren(...part.childNodes);
  }
  after[before.indexOf(focused as HTMLButtonElement)]?.focus({ preventScroll: true });
}

function spoken(journeys: Journey[]): string {
  const [best] = journeys;
  if (!best) return "";
  const [leaves, arrives] = [Minute.departure(best.departure), Minute.arrival(best.arrival)];
  return words.journey.found(journeys.length, leaves.clock, arrives.clock, linesOf(best));
}

function basisOf(journeys: Journey[], { fictional, summary }: Source): string {
  const bases = new Set(journeys.flatMap(ridesOf).map((ride) => ride.basis));
  if (!bases.has("observed")) return bases.has("assumed") ? words.basis.assumed : "";
  const observed = words.basis[fictional ? "simulated" : "observed"](summary.learnedDays);
  const sentences = [
    observed,
    ageOf(summary, journeys[0]?.departure ?? ""),
    bases.has("assumed") && words.basis.partlyAssumed,
  ];
  return sentences.filter(Boolean).join(" ");
}

function ageOf({ lastLearnedDate: last }: Summary, departure: string): string {
  if (!last) return "";
  const weeks = Math.floor(secondsBetween(last, departure.slice(0, 10)) / WEEK);
  const { ends, old } = words.basis;
  return weeks > FRESH_WEEKS ? old(longDate(last), weeks) : ends(longDate(last));
}
