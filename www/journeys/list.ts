import type { Journey, Request, Summary } from "../../pkg/surehop.js";
import { byId, html } from "../dom.ts";
import { secondsBetween } from "../time.ts";
import { words } from "../words.ts";
import { card } from "./card.ts";
import { ridesOf } from "./legs.ts";
import { minutesPerBar } from "./spread.ts";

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

  constructor(private readonly onChoose: (journey: number) => void) {
    this.list.ariaLabel = words.journey.list;
  }

  /** An answer is on its way. */
  set isBusy(isBusy: boolean) {
    this.list.ariaBusy = `${isBusy}`;
  }

  show(journeys: Journey[], request: Request, source: Source): void {
    const wasOpen = this.cards.some((card) => card.open);
    const seconds = journeys.map((journey) => secondsBetween(journey.departure, journey.arrival));
    const context = {
      request,
      longestSeconds: Math.max(...seconds),
      minutesPerBar: minutesPerBar(journeys),
    };
    this.cards = journeys.map((journey, index) => {
      const element = card(journey, context);
      element.open = wasOpen && index === 0;
      element.addEventListener("click", () => this.onChoose(index));
      return element;
    });
    this.list.replaceChildren(...this.cards.map((card) => html("li", {}, card)));
    this.basis.textContent = basisOf(journeys, source);
  }

  clear(): void {
    this.cards = [];
    this.list.replaceChildren();
    this.basis.textContent = "";
  }

  mark(chosen: number): void {
    this.cards.forEach((card, index) => {
      card.open &&= index === chosen;
      card.parentElement?.setAttribute("aria-current", `${index === chosen}`);
    });
  }
}

function basisOf(journeys: Journey[], { fictional, summary }: Source): string {
  const bases = new Set(journeys.flatMap(ridesOf).map((ride) => ride.basis));
  if (!bases.has("observed")) return bases.has("assumed") ? words.basis.assumed : "";
  const observed = words.basis[fictional ? "simulated" : "observed"](summary.learnedDays);
  return bases.has("assumed") ? `${observed} ${words.basis.partlyAssumed}` : observed;
}
