import type { Suggestion } from "../../pkg/surehop.js";
import { say, words } from "../languages/words.ts";
import { button, type Child, html } from "../lib/dom.ts";
import { messageOf } from "../lib/fault.ts";
import { icon } from "../lib/icons.ts";
import { newestOnly } from "../lib/newest.ts";
import { COORDINATES, type End, type Place } from "../lib/place.ts";
import { banner } from "../ui/notice.ts";
import { savedPlaces } from "./saved.ts";

const LINES_SHOWN = 4;
const HERE: Place = { name: words.places.here, place: "" };

export type PlaceRole = End | "via" | "stop";

export interface PlaceSource {
  search(query: string): Promise<Suggestion[]>;
  /** Absent in another site's frame, which has neither the position nor the saved places. */
  locate?(): Promise<Place>;
}

/** A combobox that finds places as the rider types. Before that, it offers the saved ones. */
export class PlaceField {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly list: HTMLElement;
  private readonly star = button({ class: "plain star" }, () => this.toggleSaved(), icon("star"));
  private chosen?: Place;
  /** What `show` was last given. A choice is ahead of it while the planner reads the place. */
  private shown?: Place;
  private suggestions: Place[] = [];
  private active = -1;
  /** The text has been edited since a place was chosen. */
  private isEdited = false;
  private searched = Promise.resolve();

  constructor(
    private readonly id: PlaceRole,
    private readonly source: PlaceSource,
    private readonly onChoose: (place?: Place) => Promise<void> | void,
  ) {
    const end = source.locate ? "end" : "place";
    const listId = `${id}-suggestions`;
    this.input = html("input", {
      id,
      role: "combobox",
      placeholder: words.form.placeholders[id === "from" || id === "to" ? end : id],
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
    this.element = html(
      "div",
      kind,
      label,
      this.input,
      this.isEnd && source.locate && this.star,
      this.list,
    );
    this.place = undefined;
    savedPlaces.addEventListener("change", () => this.showSaved());

    const suggest = newestOnly(() => this.suggest());
    this.input.addEventListener("input", () => {
      this.isEdited = true;
      this.list.ariaBusy = "true";
      this.searched = suggest().finally(() => this.list.removeAttribute("aria-busy"));
    });
    this.input.addEventListener("focus", () => {
      this.input.select();
      // The first search builds an index, which takes a moment in a large city.
      void source.search("");
    });
    this.input.addEventListener("click", () => this.isEdited || this.offerShortcuts());
    this.input.addEventListener("keydown", (event) => this.onKey(event));
    this.input.addEventListener("blur", () => this.accept());
    // Keeps the focus in the field, so that a click on a suggestion is no blur.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** What the rider is typing stays, unless the place is another. */
  show(place?: Place): void {
    if (place === this.shown) return;
    this.shown = place;
    // The planner has only read what was chosen, and the rider may be typing the next by now.
    if (this.isEdited && place?.place === this.chosen?.place) this.chosen = place;
    else this.place = place;
  }

  private set place(place: Place | undefined) {
    this.chosen = place;
    this.input.value = place?.name ?? "";
    this.isEdited = false;
    this.setOpen(false);
    this.showSaved();
  }

  /** Takes the marked suggestion. With none, the planner reads the text: it may be coordinates. */
  async accept(): Promise<void> {
    const text = this.input.value.trim();
    await this.searched;
    if (!this.isEdited) return this.setOpen(false);
    // The rider has typed on while the search ran.
    if (text !== this.input.value.trim()) return;
    await this.choose(
      text ? (this.suggestions[this.active] ?? { name: text, place: text }) : undefined,
    );
  }

  /** A suggestion that is not surely meant is only marked, and a second Enter takes it. */
  private async enter(): Promise<void> {
    const text = this.input.value;
    await this.searched;
    if (text !== this.input.value) return;
    const isOpen = this.isEdited && this.input.value && !this.list.hidden;
    if (isOpen && this.active < 0 && this.suggestions.length > 0) this.mark(0);
    else await this.accept();
  }

  private get isEnd(): boolean {
    return this.id === "from" || this.id === "to";
  }

  private async choose(place: Place | undefined): Promise<void> {
    if (place === HERE) return this.chooseHere();
    this.place = place;
    this.list.ariaBusy = "true";
    try {
      await this.onChoose(place);
    } finally {
      // If the rider types on, the search for that says when it is done.
      if (!this.isEdited) this.list.removeAttribute("aria-busy");
    }
  }

  private async chooseHere(): Promise<void> {
    const before = this.chosen;
    this.place = before;
    this.input.value = words.places.locating;
    banner("here");
    const here = await this.source
      .locate?.()
      .catch((error) => void banner("here", messageOf(error)));
    if (this.isEdited || this.chosen !== before) return;
    if (here) this.choose(here);
    else this.place = before;
  }

  private async suggest(): Promise<void> {
    const query = this.input.value.trim();
    if (!query) return this.offerShortcuts();
    const found = await this.source.search(query);
    if (!this.isEdited) return;
    // Coordinates stay as they were typed.
    const stops = found.filter(({ kind }) => (this.isEnd ? kind !== "point" : kind === "stop"));
    this.offer(stops, rowOf);
    const mayBeCoordinates = !/\p{L}/u.test(query);
    if (stops.length === 0) this.list.append(html("p", {}, words.form.noSuggestions));
    this.setOpen(stops.length > 0 || !mayBeCoordinates);
    this.mark(stops[0]?.isSure ? 0 : -1);
  }

  private offerShortcuts(): void {
    const canLocate = this.isEnd && isSecureContext;
    const places = this.source.locate ? [...(canLocate ? [HERE] : []), ...savedPlaces.places] : [];
    this.offer(places, (place) =>
      place === HERE ? row(place, icon("here")) : row(place, words.places.saved, icon("star")),
    );
    this.setOpen(places.length > 0);
    this.mark(-1);
  }

  private offer<P extends Place>(places: P[], content: (place: P) => Child[]): void {
    this.suggestions = places;
    const options = places.map((place, index) => {
      const option = html(
        "div",
        { id: `${this.id}-suggestion-${index}`, role: "option" },
        ...content(place),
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
    else if (event.key === "Enter") void this.enter();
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
    const { chosen } = this;
    if (!chosen) return;
    const needsName =
      !savedPlaces.has(chosen) && (COORDINATES.test(chosen.place) || !/\p{L}/u.test(chosen.name));
    const name = needsName ? prompt(words.places.askName, chosen.name)?.trim() : chosen.name;
    if (!name) return;
    savedPlaces.toggle({ ...chosen, name });
    if (name !== chosen.name) this.choose({ ...chosen, name });
  }

  private showSaved(): void {
    this.star.hidden = !this.chosen;
    if (!this.chosen) return;
    this.star.ariaLabel = this.star.title = say(words.places.save, { name: this.chosen.name });
    this.star.ariaPressed = `${savedPlaces.has(this.chosen)}`;
  }
}

function row({ name }: Place, ...details: Child[]): Child[] {
  return [
    html("span", { class: "stop-name" }, name),
    html("span", { class: "stop-lines" }, ...details),
  ];
}

/** A suggestion's name, and what tells it from its namesakes. */
export function rowOf(place: Suggestion): Child[] {
  const { near, area, lines, unknownNumber: number } = place;
  const more = lines.length - LINES_SHOWN;
  return row(
    place,
    [
      number && say(words.places.noNumber, { number }),
      area,
      near && say(words.places.near, { stop: near }),
    ]
      .filter(Boolean)
      .join(", "),
    ...lines.slice(0, LINES_SHOWN).map((line) => html("span", {}, line)),
    more > 0 && `+${more}`,
  );
}
