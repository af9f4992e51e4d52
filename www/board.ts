import type { Departure } from "../pkg/surehop.js";
import type { Link } from "./address.ts";
import { button, byId, html } from "./dom.ts";
import { explain } from "./explain.ts";
import { PlaceField, type PlaceSource } from "./form/place-field.ts";
import { icon } from "./icons.ts";
import { badge } from "./journeys/legs.ts";
import { newestOnly } from "./newest.ts";
import type { Place } from "./place.ts";
import { Minute } from "./time.ts";
import { words } from "./words.ts";

const ROWS = 15;
const REFRESH_MS = 30_000;

interface BoardListener extends PlaceSource {
  /** The stop to open on. */
  usualStop(): Place | undefined;
  departures(stop: string, limit: number): Promise<Departure[]>;
  changed(): void;
}

/** What leaves a stop next, from the form's time on. */
export class Board {
  private readonly field: PlaceField;
  private readonly note = html("p", { "aria-live": "polite" });
  private readonly table = html("table");
  private readonly later = button(
    { class: "action" },
    () => this.show(this.limit + ROWS),
    words.board.later,
  );
  private readonly dialog = html("dialog", { class: "board", "aria-labelledby": "board-title" });
  private readonly refresh = newestOnly(() => this.fill());
  private limit = ROWS;

  constructor(private readonly listener: BoardListener) {
    this.field = new PlaceField("stop", listener, () => this.open(this.field.place));
    const shut = () => {
      this.dialog.close();
      listener.changed();
    };
    const close = button({ class: "plain", "aria-label": words.own.close }, shut, icon("close"));
    const title = html("h2", { id: "board-title" }, words.board.title);
    const rows = html("div", {
      class: "board-rows",
      tabindex: 0,
      role: "group",
      "aria-labelledby": title.id,
    });
    rows.append(this.note, this.table, this.later);
    this.dialog.append(
      html("div", { class: "board-head" }, title, close),
      this.field.element,
      rows,
    );
    this.dialog.addEventListener("cancel", shut);
    document.body.append(this.dialog);

    const open = () => this.open(listener.usualStop());
    byId("timing").append(
      button({ class: "plain board-button" }, open, icon("clock"), words.board.title),
    );
    setInterval(() => this.dialog.open && this.refresh(), REFRESH_MS);
  }

  open(stop?: Place): void {
    this.field.place = stop;
    this.show(ROWS);
    this.listener.changed();
  }

  read(link: Link): void {
    this.field.place = link.place("board");
    if (this.field.place) this.show(ROWS);
    else this.dialog.close();
  }

  write(link: Link): void {
    link.setPlace("board", this.dialog.open ? this.field.place : undefined);
  }

  private show(limit: number): void {
    this.limit = limit;
    if (!this.dialog.open) this.dialog.showModal();
    void this.refresh();
  }

  private async fill(): Promise<void> {
    const { place } = this.field;
    let [rows, note]: [Departure[], string] = [[], place ? words.board.none : words.board.prompt];
    try {
      if (place) rows = await this.listener.departures(place.place, this.limit);
    } catch (error) {
      const isNoStop = Object(error).code === "badRequest";
      note = isNoStop ? words.board.prompt : words.sentence(explain(error, [place]));
    }
    this.note.textContent = rows.length > 0 ? "" : note;
    this.later.hidden = rows.length < this.limit;
    this.table.hidden = rows.length === 0;
    this.table.ariaLabel = words.board.of(place?.name ?? "");
    const headings = Object.values(words.board.columns).map((name) =>
      html("th", { scope: "col" }, name),
    );
    const head = html("thead", {}, html("tr", {}, ...headings));
    this.table.replaceChildren(head, html("tbody", {}, ...rows.flatMap(rowsOf)));
  }
}

/** Each day's first departure comes under the name of the day. */
function rowsOf(row: Departure, index: number, all: Departure[]): HTMLElement[] {
  const [leaves, due] = [Minute.departure(row.departure), Minute.departure(row.scheduledDeparture)];
  const notes = [
    row.from.platform && words.steps.platform(row.from.platform),
    row.headway && words.steps.headway(Math.max(1, Math.round(row.headway / 60))),
    row.basis === "live" && words.board.live,
    leaves.since(due) !== 0 && words.board.scheduled(due.clock),
  ].filter(Boolean);
  const cells = html(
    "tr",
    {},
    html("td", {}, html("time", {}, leaves.clock)),
    html("td", {}, badge(row)),
    html("td", {}, row.headsign, notes.length > 0 && html("small", {}, notes.join(" · "))),
  );
  if (all[index - 1]?.departure.startsWith(leaves.date)) return [cells];
  return [html("tr", {}, html("td", { class: "board-day", colspan: 3 }, leaves.day)), cells];
}
