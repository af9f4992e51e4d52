import type { DayKind, Reach } from "../../pkg/surehop.js";
import { explain } from "../languages/explain.ts";
import { duration, sentence } from "../languages/format.ts";
import { clockOf } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, html, select, setText } from "../lib/dom.ts";
import { download } from "../lib/download.ts";
import { icon } from "../lib/icons.ts";
import { newestOnly } from "../lib/newest.ts";
import { isOnFoot } from "../state/miles.ts";
import { outsetOf } from "../state/query.ts";
import { store } from "../state/state.ts";
import type { Sheet } from "../ui/sheet.ts";
import { Closed } from "../worker/client.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import type { TripMap } from "./map.ts";

const MINUTES = [15, 30, 45];
const DAYS: DayKind[] = ["typical", "bad"];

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

  private readonly refresh = newestOnly(() => this.find());

  constructor(
    private readonly planner: OpenPlanner,
    private readonly map: TripMap,
    private readonly sheet: Sheet,
  ) {
    const keys = MINUTES.map((it) => html("span", { class: `reach-${it}` }, duration(it)));
    this.legend.append(html("p", { class: "keys" }, ...keys), this.day, this.save, this.note);
    this.day.addEventListener("input", () =>
      store.set({ reach: this.day.value as DayKind }, "adjustment"),
    );
    byId("map-tools").prepend(
      html("div", { id: "reach", class: "map-layer" }, this.toggle, this.legend),
    );
    store.watch(["reach"], ({ reach }) => {
      const isFlipped = this.legend.hidden !== !reach;
      this.needsFrame ||= isFlipped;
      this.day.value = reach ?? "typical";
      this.legend.hidden = !reach;
      this.toggle.ariaExpanded = `${Boolean(reach)}`;
      // One answer holds both kinds of day.
      if (isFlipped) void this.refresh();
      else this.draw(false);
    });
    store.watch(["result"], this.refresh);
  }

  private flip(): void {
    const reach = store.state.reach ? undefined : "typical";
    if (reach) this.sheet.lower();
    else this.sheet.raise();
    store.set({ reach, showsLateness: false }, "adjustment");
  }

  private async find(): Promise<void> {
    const outset = store.state.reach && store.state.network && outsetOf(store.state);
    let [reach, note]: [Reach?, string?] = [];
    if (typeof outset === "string") note = words.prompts[outset];
    else if (outset) {
      const { egress, parkedAt, via: _, viaStay: __, ...rest } = outset;
      // Only a bike that the rider has at every stop widens the area around each.
      const cycles = egress === "bike" && !parkedAt;
      const request = {
        ...rest,
        egress: cycles ? egress : undefined,
        arriveBy: false,
        confidence: undefined,
      };
      try {
        reach = await this.planner.call("reach", request);
      } catch (error) {
        if (!(error instanceof Closed)) note = sentence(explain(error));
      }
      if (egress !== "walk" && !cycles) note ??= words.reach.endsOnFoot;
      if (outset.arriveBy) note ??= say(words.reach.leaving, { time: clockOf(outset.at ?? "") });
      if (reach && !isOnFoot(store.state.query))
        note = [note, words.reach.estimate].filter(Boolean).join(" · ");
    }
    this.reach = store.state.reach ? reach : undefined;
    this.save.disabled = !reach;
    setText(this.note, note ?? "");
    this.draw(this.needsFrame);
    this.needsFrame = false;
  }

  private draw(needsFrame: boolean): void {
    const areas = this.reach?.features.filter((area) => area.properties.day === store.state.reach);
    this.map.showReach(areas ?? [], needsFrame);
  }
}
