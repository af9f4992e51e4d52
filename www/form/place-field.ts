import type { Suggestion } from "../../pkg/surehop.js";
import { html } from "../dom.ts";
import { newestOnly } from "../newest.ts";
import type { End, Place } from "../place.ts";
import { words } from "../words.ts";

const LINES_SHOWN = 4;

export type Search = (query: string) => Promise<Suggestion[]>;

/** A combobox that finds stops as the rider types. */
export class PlaceField {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly list: HTMLElement;
  private chosen?: Place;
  private suggestions: Suggestion[] = [];
  private active = 0;
  /** The text has been edited since a place was chosen. */
  private isEdited = false;
  private searched = Promise.resolve();

  constructor(
    private readonly id: End | "via",
    private readonly search: Search,
    private readonly onChoose: () => void,
  ) {
    const listId = `${id}-suggestions`;
    this.input = html("input", {
      id,
      role: "combobox",
      placeholder: words.form.placeholders[id === "via" ? id : "end"],
      spellcheck: "false",
      enterkeyhint: "search",
      "aria-autocomplete": "list",
      "aria-controls": listId,
    });
    const name = words.form.suggestions;
    this.list = html("div", { id: listId, role: "listbox", tabindex: -1, "aria-label": name });
    const label = html("label", { for: id }, words.form.places[id]);
    this.element = html(
      "div",
      { class: id === "via" ? "labelled via" : `place end-${id}` },
      label,
      this.input,
      this.list,
    );
    this.setOpen(false);

    const suggest = newestOnly(() => this.suggest());
    this.input.addEventListener("input", () => {
      this.isEdited = true;
      this.searched = suggest();
    });
    this.input.addEventListener("focus", () => this.input.select());
    this.input.addEventListener("keydown", (event) => this.onKey(event));
    this.input.addEventListener("blur", () => this.accept());
    // Keeps the focus in the field, so that a click on a suggestion is no blur.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  get place(): Place | undefined {
    return this.chosen;
  }

  set place(place: Place | undefined) {
    this.chosen = place;
    this.input.value = place?.name ?? "";
    this.isEdited = false;
    this.setOpen(false);
  }

  /** Takes the marked suggestion. With none, the planner reads the text: it may be coordinates. */
  async accept(): Promise<void> {
    await this.searched;
    if (!this.isEdited) return;
    const text = this.input.value.trim();
    this.choose(text ? (this.suggestions[this.active] ?? { name: text, place: text }) : undefined);
  }

  private choose(place: Place | undefined): void {
    this.place = place;
    this.onChoose();
  }

  private async suggest(): Promise<void> {
    const query = this.input.value.trim();
    this.suggestions = query ? await this.search(query) : [];
    if (!this.isEdited) return;
    this.list.replaceChildren(...this.suggestions.map((stop, index) => this.option(stop, index)));
    const mayBeCoordinates = !/\p{L}/u.test(query);
    if (this.suggestions.length === 0) this.list.append(html("p", {}, words.form.noSuggestions));
    this.setOpen(this.suggestions.length > 0 || !mayBeCoordinates);
    this.mark(0);
  }

  private option(stop: Suggestion, index: number): HTMLElement {
    const more = stop.lines.length - LINES_SHOWN;
    const lines = stop.lines.slice(0, LINES_SHOWN).map((line) => html("span", {}, line));
    const option = html(
      "div",
      { id: `${this.id}-suggestion-${index}`, role: "option" },
      html("span", { class: "stop-name" }, stop.name),
      html(
        "span",
        { class: "stop-lines" },
        stop.near && words.form.near(stop.near),
        ...lines,
        more > 0 && words.form.moreLines(more),
      ),
    );
    option.addEventListener("click", () => this.choose(stop));
    return option;
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const count = this.list.hidden ? 0 : this.suggestions.length;
    if (step && count > 0) this.mark((this.active + step + count) % count);
    else if (event.key === "Enter") void this.accept();
    else if (event.key === "Escape") this.place = this.chosen;
    else return;
    event.preventDefault();
  }

  private mark(index: number): void {
    this.active = index;
    this.input.removeAttribute("aria-activedescendant");
    this.list.querySelectorAll("[role=option]").forEach((option, position) => {
      option.ariaSelected = `${position === index}`;
      if (position !== index) return;
      this.input.setAttribute("aria-activedescendant", option.id);
      option.scrollIntoView({ block: "nearest" });
    });
  }

  private setOpen(isOpen: boolean): void {
    this.list.hidden = !isOpen;
    this.input.ariaExpanded = `${isOpen}`;
    if (!isOpen) this.input.removeAttribute("aria-activedescendant");
  }
}
