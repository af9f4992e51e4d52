import type { Journey, Sliders } from "../../pkg/surehop.js";
import { button, html } from "../dom.ts";
import { explain } from "../explain.ts";
import { icon } from "../icons.ts";
import { words } from "../words.ts";
import type { Memory, Study } from "./memory.ts";
import { NAMES, offer } from "./offer.ts";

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
  private journeys: Journey[] = [];
  private chosen = 0;
  /** The profile before any pick from this answer: a change of mind replaces the pick. */
  private before?: Study;

  constructor(
    private readonly memory: Memory,
    private readonly sliders: { now(): Sliders; apply(sliders: Sliders): void },
  ) {}

  /** Call when there is a new answer, or the profile has changed in another way. */
  startOver(): void {
    this.before = undefined;
    this.outcome.replaceChildren();
  }

  /** Moves into the chosen journey's card. */
  show(journeys: Journey[], chosen: number, card?: HTMLElement): void {
    [this.journeys, this.chosen] = [journeys, chosen];
    if (journeys.length < 2 || this.element.parentElement === card) return;
    this.outcome.replaceChildren();
    card?.append(this.element);
  }

  private async take(): Promise<void> {
    const others = this.journeys.map((journey) => journey.terms);
    const chosen = others[this.chosen];
    if (!chosen) return;
    try {
      this.before ??= await this.memory.recall();
      const { sliders, choices } = await this.memory.record(this.before, { chosen, others });
      const now = this.sliders.now();
      const isNews = NAMES.some((name) => Math.abs(sliders[name] - now[name]) > NOTABLE_MOVE);
      const note = html("p", {}, isNews ? words.taste.fits(choices) : words.taste.noted);
      this.outcome.replaceChildren(note);
      if (isNews) this.outcome.append(offer(sliders, () => this.sliders.apply(sliders)));
      this.outcome.scrollIntoView({ block: "nearest" });
    } catch (error) {
      this.outcome.replaceChildren(html("p", {}, words.sentence(explain(error))));
    }
  }
}
