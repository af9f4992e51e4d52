import type { DayKind, Reach, ReachArea, Request } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { button, byId, html, select } from "../dom.ts";
import { download } from "../download.ts";
import { explain } from "../explain.ts";
import { icon } from "../icons.ts";
import { newestOnly } from "../newest.ts";
import { words } from "../words.ts";
import { Closed } from "../worker/client.ts";
import type { OpenPlanner } from "../worker/planner.ts";

const MINUTES = [15, 30, 45];
const DAYS: DayKind[] = ["typical", "bad"];

interface ReachListener {
  /** The form's request without a destination, or the first thing that it lacks. */
  outset(): Omit<Request, "to"> | "from" | "at";
  draw(areas: ReachArea[], needsFrame: boolean): void;
  changed(): void;
  switched(isOn: boolean): void;
}

/** The map's layer of how far one gets from the start, with its switch and its legend. */
export class ReachLayer {
  private readonly toggle = button(
    { "aria-expanded": "false" },
    () => this.flip(),
    icon("reach"),
    words.reach.title,
  );
  private readonly day = select(
    { "aria-label": words.reach.day },
    DAYS.map((day) => [day, words.reach.days[day]]),
  );
  private readonly save = button(
    { class: "plain", "aria-label": words.reach.download, title: words.reach.download },
    () =>
      download(
        new File([JSON.stringify(this.reach)], "reach.geojson", { type: "application/geo+json" }),
      ),
    icon("download"),
  );
  private readonly note = html("p", { "aria-live": "polite" });
  private readonly legend = html("div", { hidden: "" });
  private reach?: Reach;
  private needsFrame = false;

  /** Call whenever the form changes. */
  readonly refresh = newestOnly(() => this.find());

  constructor(
    private readonly planner: OpenPlanner,
    private readonly listener: ReachListener,
  ) {
    const keys = MINUTES.map((it) => html("span", { class: `reach-${it}` }, words.duration(it)));
    this.legend.append(html("p", { class: "keys" }, ...keys), this.day, this.save, this.note);
    this.day.addEventListener("input", () => {
      this.draw();
      listener.changed();
    });
    byId("map").after(html("div", { id: "reach" }, this.toggle, this.legend));
  }

  read(link: Link): void {
    const day = link.text("reach", (text) => DAYS.some((day) => day === text));
    this.day.value = day ?? "typical";
    this.isOn = day !== undefined;
  }

  write(link: Link): void {
    link.set("reach", this.isOn && this.day.value);
  }

  private get isOn(): boolean {
    return !this.legend.hidden;
  }

  private set isOn(isOn: boolean) {
    this.needsFrame = isOn || this.isOn;
    this.legend.hidden = !isOn;
    this.toggle.ariaExpanded = `${isOn}`;
  }

  private flip(): void {
    this.isOn = !this.isOn;
    this.listener.switched(this.isOn);
    this.listener.changed();
    void this.refresh();
  }

  private async find(): Promise<void> {
    const outset = this.isOn ? this.listener.outset() : undefined;
    let [reach, note]: [Reach?, string?] = [];
    if (typeof outset === "string") note = words.prompts[outset];
    else if (outset) {
      const request = { ...outset, arriveBy: false, confidence: undefined, via: undefined };
      try {
        reach = await this.planner.call("reach", request);
      } catch (error) {
        if (!(error instanceof Closed)) note = words.sentence(explain(error));
      }
      if (outset.arriveBy) note ??= words.reach.leaving(outset.at?.slice(11) ?? "");
    }
    this.reach = this.isOn ? reach : undefined;
    this.save.disabled = !reach;
    if (this.note.textContent !== (note ?? "")) this.note.textContent = note ?? "";
    this.draw();
  }

  private draw(): void {
    const areas = this.reach?.features.filter((area) => area.properties.day === this.day.value);
    this.listener.draw(areas ?? [], this.needsFrame);
    this.needsFrame = false;
  }
}
