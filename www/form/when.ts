import type { Summary } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { html, select } from "../dom.ts";
import { covers, isMoment, nowIn } from "../time.ts";
import { words } from "../words.ts";
import { labelled, setChoice } from "./labelled.ts";

/** When to leave; or when to arrive, and how surely. */
export class When {
  private readonly direction = select({ "aria-label": words.form.direction }, [
    ["now", words.form.leaveNow],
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
  private timeZone = "UTC";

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
    for (const field of [this.time, this.date]) {
      field.addEventListener("input", () => {
        if (this.isNow) this.direction.value = "leave";
      });
    }
    this.showConfidence();
  }

  /** The time follows the clock. */
  get isNow(): boolean {
    return this.direction.value === "now";
  }

  /** Nothing while the date or the time is incomplete. */
  get request() {
    if (this.isNow) this.show(nowIn(this.timeZone));
    if (!this.date.value || !this.time.value) return undefined;
    const { arriveBy } = this;
    const confidence = (arriveBy && Number(this.confidence.value)) || undefined;
    return { at: `${this.date.value}T${this.time.value}`, arriveBy, confidence };
  }

  set(at: string, arriveBy: boolean): void {
    this.show(at);
    this.direction.value = arriveBy ? "arrive" : "leave";
    this.showConfidence();
  }

  /** A link without a time means the present, or else the timetable's first morning. */
  read(link: Link, summary: Summary): void {
    this.timeZone = summary.timeZone;
    this.date.min = summary.firstDate;
    this.date.max = summary.lastDate;
    const [at, now] = [link.text("at", isMoment), nowIn(this.timeZone)];
    const isNow = !at && covers(summary, now);
    this.set(at ?? (isNow ? now : `${summary.firstDate}T08:00`), !isNow && link.flag("arriveBy"));
    if (isNow) this.direction.value = "now";
    setChoice(this.confidence, link.number("confidence", 0.01, 1) ?? "", (it) => words.odds(+it));
  }

  write(link: Link): void {
    const when = this.isNow ? undefined : this.request;
    link.set("at", when?.at);
    link.set("arriveBy", when?.arriveBy);
    link.set("confidence", when?.confidence);
  }

  private show(at: string): void {
    // Setting a field, even to what it holds, would disturb a rider who is typing in it.
    if (this.date.value !== at.slice(0, 10)) this.date.value = at.slice(0, 10);
    if (this.time.value !== at.slice(11, 16)) this.time.value = at.slice(11, 16);
  }

  private get arriveBy(): boolean {
    return this.direction.value === "arrive";
  }

  private showConfidence(): void {
    this.confidenceRow.hidden = !this.arriveBy;
  }
}
