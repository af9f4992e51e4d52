import type { Summary } from "../../pkg/surehop.js";
import { html, select } from "../dom.ts";
import type { Example } from "../settings.ts";
import { nowIn } from "../time.ts";
import { words } from "../words.ts";
import { labelled } from "./labelled.ts";

/** When to leave; or when to arrive, and how surely. */
export class When {
  private readonly direction = select({ "aria-label": words.form.direction }, [
    ["leave", words.form.leaveAt],
    ["arrive", words.form.arriveBy],
  ]);
  private readonly time = html("input", { type: "time", "aria-label": words.form.time });
  private readonly date = html("input", { type: "date", "aria-label": words.form.date });
  private readonly confidence = select({ id: "confidence" }, [
    ["", words.form.typically],
    ...[0.9, 0.95, 0.99].map((chance): [number, string] => [chance, words.odds(chance)]),
  ]);
  private readonly confidenceRow = labelled(words.form.confidence, this.confidence);

  readonly element = html(
    "div",
    { class: "when" },
    this.direction,
    this.time,
    this.date,
    this.confidenceRow,
  );

  constructor() {
    this.direction.addEventListener("input", () => this.showConfidence());
    this.showConfidence();
  }

  /** Nothing while the date or the time is incomplete. */
  get request() {
    if (!this.date.value || !this.time.value) return undefined;
    const { arriveBy } = this;
    const confidence = (arriveBy && Number(this.confidence.value)) || undefined;
    return { at: `${this.date.value}T${this.time.value}`, arriveBy, confidence };
  }

  reset(summary: Summary, example?: Example): void {
    const at = example?.at ?? withinTimetable(summary);
    this.date.min = summary.firstDate;
    this.date.max = summary.lastDate;
    this.date.value = at.slice(0, 10);
    this.time.value = at.slice(11, 16);
    this.direction.value = example?.arriveBy ? "arrive" : "leave";
    this.showConfidence();
  }

  private get arriveBy(): boolean {
    return this.direction.value === "arrive";
  }

  private showConfidence(): void {
    this.confidenceRow.hidden = !this.arriveBy;
  }
}

function withinTimetable({ timeZone, firstDate, lastDate }: Summary): string {
  const now = nowIn(timeZone);
  const today = now.slice(0, 10);
  return firstDate <= today && today <= lastDate ? now : `${firstDate}T08:00`;
}
