import { explain } from "../languages/explain.ts";
import { byNumber, decimal, duration, sentence } from "../languages/format.ts";
import { howLate, minutesLate, restingOn } from "../languages/lateness.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, html, setText, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { newestOnly } from "../lib/newest.ts";
import { timeOf } from "../state/query.ts";
import { shownTrip, store } from "../state/state.ts";
import type { Sheet } from "../ui/sheet.ts";
import { Closed } from "../worker/client.ts";
import type { LateLine } from "../worker/main.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import type { TripMap } from "./map.ts";

/** In minutes. */
const [SOME, MUCH] = [2, 5];
/** A later line is wider too, so that nothing rests on colour alone. */
const BANDS = {
  little: { weight: 2, text: say(words.lateness.under, { duration: duration(SOME) }) },
  some: {
    weight: 4,
    text: say(words.lateness.between, { least: SOME, duration: duration(MUCH - 1) }),
  },
  much: { weight: 7, text: say(words.lateness.over, { duration: duration(MUCH) }) },
};

/** The map's layer of how late the lines usually are at the form's time, with its switch and legend. */
export class LatenessLayer {
  private readonly toggle = button(
    { "aria-expanded": "false" },
    () => this.flip(),
    icon("late"),
    words.lateness.title,
  );
  private readonly note = html("p", { "aria-live": "polite" });
  private readonly runs = html("span");
  private readonly rows = html("tbody");
  private readonly figures = html("div", { hidden: "" }, ...keys(), this.listOfLines());
  private readonly legend = html("div", { hidden: "" }, this.note, this.figures);
  private readonly refresh = newestOnly(() => this.find());
  private lines: LateLine[] = [];
  /** The time that is asked about, while the layer is shown. */
  private at?: string;

  constructor(
    private readonly planner: OpenPlanner,
    private readonly map: TripMap,
    private readonly sheet: Sheet,
  ) {
    const control = html("div", { id: "lateness", class: "map-layer" }, this.toggle, this.legend);
    byId("map-tools").prepend(control);
    store.watch(["showsLateness", "network", "query", "now", "trip", "isTripFolded"], (state) => {
      // A rider under way needs the journey in its own colours.
      control.hidden = !state.network?.summary.learnedDays || shownTrip(state) !== undefined;
      const isShown = Boolean(state.showsLateness) && !control.hidden;
      if (isShown && this.legend.hidden) sheet.lower();
      this.legend.hidden = !isShown;
      this.toggle.ariaExpanded = `${isShown}`;
      const at = isShown ? timeOf(state) : undefined;
      if (at === this.at) return;
      this.at = at;
      void this.refresh();
    });
    // A canvas does not follow the style sheet by itself.
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
  }

  private flip(): void {
    const showsLateness = !store.state.showsLateness;
    if (!showsLateness) this.sheet.raise();
    store.set({ showsLateness, reach: undefined }, "adjustment");
  }

  private async find(): Promise<void> {
    const { at } = this;
    let [lines, note]: [LateLine[], string] = [[], ""];
    try {
      if (at) [lines, note] = [await this.planner.call("lateness", at), words.lateness.none];
      else if (at === "") note = words.prompts.at;
    } catch (error) {
      if (!(error instanceof Closed)) note = sentence(explain(error));
    }
    if (at !== this.at) return;
    if (lines[0]) {
      const { clock, day } = Minute.departure(lines[0].lateness.around);
      note = `${say(words.lateness.around, { time: clock })} · ${day}`;
    }
    this.lines = lines;
    setText(this.note, note);
    this.figures.hidden = lines.length === 0;
    const runs = lines.reduce((sum, { lateness }) => sum + lateness.runs, 0);
    setText(this.runs, restingOn(runs, store.state.network?.fictional));
    this.rows.replaceChildren(...lines.sort(latestFirst).map(rowOf));
    this.draw();
  }

  private draw(): void {
    const style = getComputedStyle(document.documentElement);
    const drawn = this.lines.map(({ line, lateness }) => {
      const minutes = minutesLate(lateness.typical);
      const band = minutes < SOME ? "little" : minutes < MUCH ? "some" : "much";
      const color = style.getPropertyValue(`--lateness-${band}`).trim();
      return { ...line, color, weight: BANDS[band].weight };
    });
    this.map.showLateness(drawn);
  }

  /** What the map shows, in words, and with each line's own count of runs. */
  private listOfLines(): HTMLElement {
    const { line, usually, runs, title } = words.lateness;
    const heads = [line, usually, runs].map((it) => html("th", { scope: "col" }, it));
    const table = html("table", {}, html("thead", {}, html("tr", {}, ...heads)), this.rows);
    return html(
      "details",
      {},
      html("summary", {}, this.runs, icon("chevron")),
      html("div", { tabindex: 0, role: "group", "aria-label": title }, table),
    );
  }
}

function keys(): HTMLElement[] {
  return Object.entries(BANDS).map(([band, { weight, text }]) =>
    styled(html("p", { class: "key" }, text), {
      stroke: `var(--lateness-${band})`,
      weight: `${weight}px`,
    }),
  );
}

function latestFirst(a: LateLine, b: LateLine): number {
  return b.lateness.typical - a.lateness.typical || byNumber(a.line.name, b.line.name);
}

function rowOf({ line, termini, lateness }: LateLine): HTMLElement {
  return html(
    "tr",
    {},
    html(
      "th",
      { scope: "row" },
      `${words.modes[line.mode]} ${line.name}`,
      termini && html("small", {}, termini.join(" – ")),
    ),
    html("td", {}, howLate(lateness.typical)),
    html("td", {}, decimal(lateness.runs)),
  );
}
