import type { DrawnLine, Request, Summary } from "../../pkg/surehop.js";
import { button, byId, html } from "../dom.ts";
import { icon } from "../icons.ts";
import type { End } from "../place.ts";
import type { Example } from "../settings.ts";
import { words } from "../words.ts";
import { Options } from "./options.ts";
import { PlaceField, type Search } from "./place-field.ts";
import { Slider } from "./slider.ts";
import { When } from "./when.ts";

interface FormListener {
  search: Search;
  /** The rider chose a place in its field. */
  chosePlace(): void;
  /** Anything else changed. */
  changed(): void;
}

/** All the controls. They are the only store of the request. */
export class Form {
  readonly ends: Record<End, PlaceField>;
  private readonly when = new When();
  private readonly options: Options;
  private readonly sliders = {
    reliability: new Slider("reliability"),
    transfers: new Slider("transfers"),
    walking: new Slider("walking"),
  };
  private readonly tripPanel = byId("trip");
  private readonly sliderPanel = byId("sliders");

  constructor(private readonly listener: FormListener) {
    const field = (id: End | "via") => new PlaceField(id, listener.search, listener.chosePlace);
    this.options = new Options(field("via"), listener.changed);
    this.ends = { from: field("from"), to: field("to") };
    const { from, to } = this.ends;
    const name = words.form.swap;
    const swap = button({ "aria-label": name, title: name }, () => this.swap(), icon("swap"));
    const ends = html("div", { class: "ends" }, from.element, to.element, swap);
    this.tripPanel.append(ends, this.when.element, this.options.element);
    this.sliderPanel.append(...Object.values(this.sliders).map((slider) => slider.element));

    for (const controls of [this.when.element, this.sliderPanel]) {
      controls.addEventListener("input", listener.changed);
    }
  }

  /** The request, or the first thing that it lacks. */
  get request(): Request | keyof typeof words.prompts {
    const [from, to, when] = [this.ends.from.place, this.ends.to.place, this.when.request];
    if (!from) return "from";
    if (!to) return "to";
    if (!when) return "at";
    return {
      from: from.place,
      to: to.place,
      ...when,
      ...this.options.request,
      reliability: this.sliders.reliability.value,
      transfers: this.sliders.transfers.value,
      walking: this.sliders.walking.value,
    };
  }

  /** Starts afresh on a network. */
  open(summary: Summary, lines: DrawnLine[], example?: Example): void {
    this.ends.from.place = example?.from;
    this.ends.to.place = example?.to;
    this.when.reset(summary, example);
    this.options.reset(lines);
    for (const slider of Object.values(this.sliders)) slider.reset();
    this.tripPanel.inert = this.sliderPanel.inert = false;
  }

  close(): void {
    this.ends.from.place = this.ends.to.place = undefined;
    this.tripPanel.inert = this.sliderPanel.inert = true;
  }

  private async swap(): Promise<void> {
    const { from, to } = this.ends;
    await Promise.all([from.accept(), to.accept()]);
    [from.place, to.place] = [to.place, from.place];
    this.listener.changed();
  }
}
