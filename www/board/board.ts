import type { Departure, DrawnLine } from "../../pkg/surehop.js";
import { PlaceField } from "../form/place-field.ts";
import type { Places } from "../form/places.ts";
import { explain } from "../languages/explain.ts";
import { byNumber, distance, sentence } from "../languages/format.ts";
import { words } from "../languages/words.ts";
import { button, byId, html, select, setText } from "../lib/dom.ts";
import { messageOf } from "../lib/fault.ts";
import { icon } from "../lib/icons.ts";
import { newestOnly } from "../lib/newest.ts";
import { metresBetween, type Place, type Position } from "../lib/place.ts";
import { timeOf } from "../state/query.ts";
import { store } from "../state/state.ts";
import { locate } from "../ui/here.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { showTimetable } from "./line.ts";
import { alertsOf, departureTable } from "./rows.ts";

const ROWS = 15;
/** Of more lines than this, many share a name, so only those on the board are offered. */
const MOST_LINES = 2000;
const NEARBY = { stops: 4, rows: 4, metres: 2000 };

/** What leaves a stop next from the form's time on, or the stops around the rider. */
export class Board {
  private readonly note = html("p", { "aria-live": "polite" });
  private readonly tables = html("div");
  private readonly later = button({ class: "action" }, () => this.showMore(), words.board.later);
  private readonly lines = select({ "aria-label": words.board.timetable }, []);
  private readonly dialog = html("dialog", { class: "board", "aria-labelledby": "board-title" });
  private readonly refresh = newestOnly(() => this.fill());
  private limit = ROWS;
  private listed?: DrawnLine[];
  /** What the tables were made from. */
  private content?: string;

  constructor(
    private readonly planner: OpenPlanner,
    places: Places,
  ) {
    const open = async (stop?: Place) =>
      store.set({ board: { stop: await places.recognised("stop", stop) } }, "step");
    const shut = () => store.set({ board: undefined }, "step");
    const field = new PlaceField("stop", places, open);
    const title = html("h2", { id: "board-title" }, words.board.title);
    const nearMe =
      isSecureContext &&
      button({ class: "action" }, () => this.findNearby(), icon("here"), words.board.nearMe);
    this.dialog.append(
      html(
        "div",
        { class: "dialog-head" },
        title,
        button({ class: "plain", "aria-label": words.site.close }, shut, icon("close")),
      ),
      html("div", { class: "board-tools" }, field.element, nearMe, this.lines),
      html(
        "div",
        { class: "board-rows", tabindex: 0, role: "group", "aria-labelledby": title.id },
        this.note,
        this.tables,
        this.later,
      ),
    );
    this.dialog.addEventListener("cancel", shut);
    this.lines.addEventListener("change", () => {
      if (this.lines.value) void showTimetable(planner, this.lines.value);
      this.lines.value = "";
    });
    document.body.append(this.dialog);
    byId("map-tools").append(
      button(
        { class: "map-button" },
        () => open(store.state.query.from),
        icon("clock"),
        words.board.title,
      ),
    );

    store.watch(["board"], ({ board }) => {
      field.show(board?.stop);
      this.limit = ROWS;
      if (!board) return this.dialog.close();
      if (this.dialog.open) return;
      this.listLines([]);
      this.dialog.showModal();
    });
    store.watch(["board", "now", "heard"], ({ board }) => board && this.refresh());
  }

  private listLines(rows: Departure[]): void {
    const all = store.state.network?.drawing.lines ?? [];
    // A line that runs only on demand has no course, and no timetable.
    const lines = all.filter(({ id, paths }) =>
      all.length > MOST_LINES ? rows.some((it) => it.routeId === id) : paths.length > 0,
    );
    if (
      lines.length === this.listed?.length &&
      lines.every((it, index) => it === this.listed?.[index])
    )
      return;
    this.listed = lines;
    const named = lines.map(({ id, mode, name }) => new Option(`${words.modes[mode]} ${name}`, id));
    this.lines.replaceChildren(
      new Option(words.board.timetable, ""),
      ...named.sort((a, b) => byNumber(a.text, b.text)),
    );
  }

  private showMore(): void {
    this.limit += ROWS;
    void this.refresh();
  }

  private async findNearby(): Promise<void> {
    this.note.textContent = words.places.locating;
    try {
      const around = await locate();
      if (store.state.board) store.set({ board: { around } }, "adjustment");
    } catch (error) {
      this.note.textContent = messageOf(error);
    }
  }

  private async fill(): Promise<void> {
    const { stop, around } = store.state.board ?? {};
    const stops = around ? await this.nearest(around) : stop ? [stop] : [];
    const [at, limit] = [timeOf(store.state) || undefined, around ? NEARBY.rows : this.limit];
    let boards: Departure[][] = [];
    let note = stops.length > 0 ? words.board.none : words.board[around ? "noneNear" : "prompt"];
    if (this.planner.lacksPieces) setText(this.note, words.site.loadingRest);
    try {
      boards = await Promise.all(
        stops.map(({ place }) => this.planner.call("board", place, limit, at)),
      );
    } catch (error) {
      note =
        Object(error).code === "badRequest" ? words.board.prompt : sentence(explain(error, stops));
    }
    setText(this.note, boards.flat().length > 0 ? "" : note);
    this.listLines(boards.flat());
    this.later.hidden = Boolean(around) || (boards[0]?.length ?? 0) < limit;
    const content = JSON.stringify([stops, boards]);
    if (content === this.content) return;
    this.content = content;
    const parts = stops.flatMap((stop, index) => {
      const rows = boards[index] ?? [];
      const heading =
        around &&
        html(
          "h3",
          {},
          stop.name,
          html("small", {}, distance(metresBetween(around, stop as Position))),
        );
      const showLine = (row: Departure) => showTimetable(this.planner, row.routeId, row);
      return rows.length > 0
        ? [heading ?? "", ...alertsOf(rows), departureTable(stop.name, rows, showLine)]
        : [];
    });
    this.tables.replaceChildren(...parts);
  }

  private async nearest(here: Position): Promise<Place[]> {
    const stops = await this.planner.call("stopsAround", here, NEARBY.metres).catch(() => []);
    return stops.slice(0, NEARBY.stops);
  }
}
