import type { DrawnLine, Request, Summary } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { button, byId, html, styled } from "../dom.ts";
import { icon } from "../icons.ts";
import { ENDS, type End, type Place } from "../place.ts";
import { words } from "../words.ts";
import { Options } from "./options.ts";
import { PlaceField, type PlaceSource } from "./place-field.ts";
import { Slider } from "./slider.ts";
import { When } from "./when.ts";

interface FormListener extends PlaceSource {
  /** The rider chose a place in its field, or swapped the two. */
  chosePlace(): void;
  /** Anything else changed. */
  changed(): void;
}

/** All the controls. They are the only store of the request. */
export class Form {
  readonly ends: Record<End, PlaceField>;
  readonly when = new When();
  private readonly options: Options;
  readonly sliders = {
    reliability: new Slider("reliability"),
    transfers: new Slider("transfers"),
    walking: new Slider("walking"),
  };
  private readonly tripPanel = byId("trip");
  private readonly timingPanel = byId("timing");
  private readonly sliderPanel = byId("sliders");

  constructor(private readonly listener: FormListener) {
    const field = (id: End | "via") => new PlaceField(id, listener, listener.chosePlace);
    this.options = new Options(field("via"), listener.changed);
    this.ends = { from: field("from"), to: field("to") };
    const { from, to } = this.ends;
    const name = words.form.swap;
    const swap = button({ "aria-label": name, title: name }, () => this.swap(), icon("swap"));
    const ends = html("div", { class: "ends" }, from.element, to.element, swap);
    styled(ends, { letters: Math.max(...ENDS.map((end) => words.form.places[end].length)) });
    this.tripPanel.append(ends);
    this.timingPanel.append(this.when.element, this.options.element);
    this.sliderPanel.append(...Object.values(this.sliders).map((slider) => slider.element));

    this.timingPanel.addEventListener("submit", (event) => event.preventDefault());
    for (const controls of [this.when.element, this.sliderPanel]) {
      controls.addEventListener("input", listener.changed);
    }
  }

  /** The request, or the first thing that it lacks. */
  get request(): Request | keyof typeof words.prompts {
    const [{ outset }, to] = [this, this.ends.to.place];
    if (outset === "from") return outset;
    if (!to) return "to";
    if (outset === "at") return outset;
    // The paper's engine, and a time to be sure of, do not choose by the cost alone.
    const breakpoints = outset.engine !== "paper" && !outset.confidence;
    return { ...outset, to: to.place, breakpoints };
  }

  /** The same without a destination. */
  get outset(): Omit<Request, "to"> | "from" | "at" {
    const [from, when] = [this.ends.from.place, this.when.request];
    if (!from) return "from";
    if (!when) return "at";
    return {
      from: from.place,
      ...when,
      ...this.options.request,
      reliability: this.sliders.reliability.value,
      transfers: this.sliders.transfers.value,
      walking: this.sliders.walking.value,
      stopsAlong: true,
    };
  }

  get places(): (Place | undefined)[] {
    return [this.ends.from.place, this.ends.to.place, this.options.via.place];
  }

  /** Sets every control, to its usual value where the link has none. */
  read(link: Link, summary: Summary, lines: DrawnLine[]): void {
    for (const end of ENDS) this.ends[end].place = link.place(end);
    this.when.read(link, summary);
    this.options.read(link, lines);
    for (const slider of Object.values(this.sliders)) slider.read(link);
    this.setInert(false);
  }

  write(link: Link): void {
    for (const end of ENDS) link.setPlace(end, this.ends[end].place);
    for (const part of [this.when, this.options, ...Object.values(this.sliders)]) part.write(link);
  }

  close(): void {
    this.ends.from.place = this.ends.to.place = undefined;
    this.setInert(true);
  }

  private setInert(isInert: boolean): void {
    this.tripPanel.inert = this.timingPanel.inert = this.sliderPanel.inert = isInert;
  }

  private async swap(): Promise<void> {
    const { from, to } = this.ends;
    await Promise.all([from.accept(), to.accept()]);
    [from.place, to.place] = [to.place, from.place];
    this.listener.chosePlace();
  }
}
