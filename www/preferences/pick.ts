import type { Request, Sliders } from "../../pkg/surehop.js";
import type { JourneyList } from "../journeys/list.ts";
import { explain } from "../languages/explain.ts";
import { sentence } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { SLIDERS } from "../state/query.ts";
import { chosenOf, rivalsOf, store } from "../state/state.ts";
import type { Study } from "../worker/main.ts";
import type { Memory } from "./memory.ts";
import { offer } from "./offer.ts";

/** A fit that is nearer than this to every slider is not worth offering. */
const NOTABLE_MOVE = 0.15;

/** The button by which a rider takes a journey. Opening a card is only looking, and teaches nothing. */
export class Pick {
  private readonly outcome = html("div", { "aria-live": "polite" });
  private readonly button = button(
    { class: "action" },
    () => this.take(),
    icon("tick"),
    words.taste.take,
  );
  private readonly element = html("div", { class: "pick" }, this.button, this.outcome);
  /** The profile before any pick from this answer: a change of mind replaces the pick. */
  private before?: Study;

  constructor(
    private readonly memory: Memory,
    private readonly apply: (sliders: Sliders) => void,
    list: JourneyList,
  ) {
    let answered: Request | undefined;
    // It moves into the chosen journey's card.
    store.watch(["result", "chosen"], ({ result, chosen }) => {
      if (result.request !== answered) this.startOver();
      answered = result.request;
      const rivals = rivalsOf(result);
      const card =
        rivals.length > 1 && rivals.some(({ key }) => key === chosen)
          ? list.cardOf(chosen)
          : undefined;
      if (this.element.parentElement === card) return;
      this.outcome.replaceChildren();
      if (card) card.append(this.element);
      else this.element.remove();
    });
  }

  /** Call when the profile has changed in another way. */
  startOver(): void {
    this.before = undefined;
    this.outcome.replaceChildren();
  }

  private async take(): Promise<void> {
    const others = rivalsOf(store.state.result).map(({ journey }) => journey.terms);
    const chosen = chosenOf(store.state)?.journey.terms;
    if (!chosen) return;
    try {
      this.before ??= await this.memory.recall();
      const { sliders, choices } = await this.memory.record(this.before, { chosen, others });
      const now = store.state.query;
      const isNews = SLIDERS.some((name) => Math.abs(sliders[name] - now[name]) > NOTABLE_MOVE);
      const note = html(
        "p",
        {},
        isNews ? say(words.taste.fits, { n: choices }) : words.taste.noted,
      );
      this.outcome.replaceChildren(note);
      if (isNews) this.outcome.append(offer(sliders, () => this.apply(sliders)));
      this.outcome.scrollIntoView({ block: "nearest" });
    } catch (error) {
      this.outcome.replaceChildren(html("p", {}, sentence(explain(error))));
    }
  }
}
