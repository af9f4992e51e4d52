import type { Suggestion } from "../../pkg/surehop.js";
import { button, type Child, html } from "../dom.ts";
import { messageOf } from "../files.ts";
import { icon } from "../icons.ts";
import { newestOnly } from "../newest.ts";
import { banner } from "../notice.ts";
import type { End, Place } from "../place.ts";
import { words } from "../words.ts";
import { locate } from "./here.ts";
import type { SavedPlaces } from "./saved.ts";

const LINES_SHOWN = 4;
const HERE: Place = { name: words.places.here, place: "" };

export interface PlaceSource {
  search(query: string): Promise<Suggestion[]>;
  saved: SavedPlaces;
}

/** A combobox that finds places as the rider types. Before that, it offers the saved ones. */
export class PlaceField {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly list: HTMLElement;
  private readonly star = button({ class: "plain star" }, () => this.toggleSaved(), icon("star"));
  private chosen?: Place;
  private suggestions: Place[] = [];
  private active = -1;
  /** The text has been edited since a place was chosen. */
  private isEdited = false;
  private searched = Promise.resolve();

  constructor(
    private readonly id: End | "via" | "stop",
    private readonly source: PlaceSource,
    private readonly onChoose: () => void,
  ) {
    const listId = `${id}-suggestions`;
    this.input = html("input", {
      id,
      role: "combobox",
      placeholder: words.form.placeholders[id === "from" || id === "to" ? "end" : id],
      spellcheck: "false",
      autocomplete: "off",
      enterkeyhint: "search",
      "aria-autocomplete": "list",
      "aria-controls": listId,
    });
    const name = words.form.suggestions;
    this.list = html("div", { id: listId, role: "listbox", tabindex: -1, "aria-label": name });
    const label = html("label", { for: id }, words.form.places[id]);
    const kind = { class: this.isEnd ? `place end-${id}` : "labelled stop-field" };
    this.element = html("div", kind, label, this.input, this.isEnd && this.star, this.list);
    this.place = undefined;

    const suggest = newestOnly(() => this.suggest());
    this.input.addEventListener("input", () => {
      this.isEdited = true;
      this.searched = suggest();
    });
    this.input.addEventListener("focus", () => this.input.select());
    this.input.addEventListener("click", () => this.isEdited || this.offerShortcuts());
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
    this.showSaved();
  }

  /** Takes the marked suggestion. With none, the planner reads the text: it may be coordinates. */
  async accept(): Promise<void> {
    await this.searched;
    if (!this.isEdited) return this.setOpen(false);
    const text = this.input.value.trim();
    this.choose(text ? (this.suggestions[this.active] ?? { name: text, place: text }) : undefined);
  }

  private get isEnd(): boolean {
    return this.id === "from" || this.id === "to";
  }

  private choose(place: Place | undefined): void {
    if (place === HERE) return void this.chooseHere();
    this.place = place;
    this.onChoose();
  }

  private async chooseHere(): Promise<void> {
    const before = this.chosen;
    this.place = before;
    this.input.value = words.places.locating;
    banner("here");
    const here = await locate().catch((error) => banner("here", messageOf(error)));
    if (this.isEdited || this.chosen !== before) return;
    if (here) this.choose(here);
    else this.place = before;
  }

  private async suggest(): Promise<void> {
    const query = this.input.value.trim();
    if (!query) return this.offerShortcuts();
    const found = await this.source.search(query);
    if (!this.isEdited) return;
    const stops = this.isEnd ? found : found.filter(({ kind }) => kind === "stop");
    this.offer(stops, linesOf);
    const mayBeCoordinates = !/\p{L}/u.test(query);
    if (stops.length === 0) this.list.append(html("p", {}, words.form.noSuggestions));
    this.setOpen(stops.length > 0 || !mayBeCoordinates);
    this.mark(0);
  }

  private offerShortcuts(): void {
    const canLocate = this.isEnd && isSecureContext;
    const places = [...(canLocate ? [HERE] : []), ...this.source.saved.places];
    this.offer(places, (place) =>
      place === HERE ? [icon("here")] : [words.places.saved, icon("star")],
    );
    this.setOpen(places.length > 0);
    this.mark(-1);
  }

  private offer<P extends Place>(places: P[], details: (place: P) => Child[]): void {
    this.suggestions = places;
    const options = places.map((place, index) => {
      const option = html(
        "div",
        { id: `${this.id}-suggestion-${index}`, role: "option" },
        html("span", { class: "stop-name" }, place.name),
        html("span", { class: "stop-lines" }, ...details(place)),
      );
      option.addEventListener("click", () => {
        this.choose(place);
        // A phone's keyboard would cover the answer.
        if (matchMedia("(pointer: coarse)").matches) this.input.blur();
      });
      return option;
    });
    this.list.replaceChildren(...options);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.list.hidden && !this.isEdited) this.offerShortcuts();
    const count = this.list.hidden ? 0 : this.suggestions.length;
    const shortcut =
      count > 0 && (!this.isEdited || !this.input.value) && this.suggestions[this.active];
    if (step && count > 0) this.mark(Math.max(this.active + step + count, count - 1) % count);
    else if (event.key === "Enter" && shortcut) this.choose(shortcut);
    else if (event.key === "Enter") void this.accept();
    else if (event.key === "Escape" && (this.isEdited || count > 0)) this.place = this.chosen;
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

  private toggleSaved(): void {
    const { chosen, source } = this;
    if (!chosen) return;
    const needsName = !source.saved.has(chosen) && !/\p{L}/u.test(chosen.name);
    const name = needsName ? prompt(words.places.askName, chosen.name)?.trim() : chosen.name;
    if (!name) return;
    source.saved.toggle({ ...chosen, name });
    this.place = { ...chosen, name };
  }

  private showSaved(): void {
    this.star.hidden = !this.chosen;
    if (!this.chosen) return;
    this.star.ariaLabel = this.star.title = words.places.save(this.chosen.name);
    this.star.ariaPressed = `${this.source.saved.has(this.chosen)}`;
  }
}

function linesOf({ near, lines }: Suggestion): Child[] {
  const more = lines.length - LINES_SHOWN;
  return [
    near && words.form.near(near),
    ...lines.slice(0, LINES_SHOWN).map((line) => html("span", {}, line)),
    more > 0 && words.form.moreLines(more),
  ];
}
