import { byId, html } from "../dom.ts";
import { words } from "../words.ts";
import type { Feed } from "./feed.ts";

/** The line above the journeys: how old the live data is, and what is wrong with it. */
export class Status {
  private readonly age = html("span", { class: "live-age" });
  private readonly fault = html("p", { class: "live-fault", "aria-live": "polite" });
  private readonly box = html("input", { type: "checkbox" });
  private readonly offer = html("label", { hidden: "" }, this.box, words.live.simulate);

  constructor(onSwitch: () => void) {
    this.box.addEventListener("input", onSwitch);
    byId("banners").before(html("div", { id: "live" }, this.offer, this.age, this.fault));
  }

  get isSimulating(): boolean {
    return this.box.checked;
  }

  reset(canSimulate: boolean): void {
    this.offer.hidden = !canSimulate;
    this.box.checked = false;
    this.show([], 0);
  }

  show(feeds: Feed[], now: number): void {
    const times = feeds.flatMap(({ madeAt }) => madeAt ?? []);
    const seconds = Math.max(0, Math.round((now - Math.min(...times)) / 1000));
    const age = words.live[this.isSimulating ? "simulatedAge" : "age"];
    this.age.textContent = times.length > 0 ? age(seconds) : "";

    const causes = [...new Set(feeds.flatMap(({ fault }) => fault ?? []))].join("; ");
    const note = causes && words.live[times.length > 0 ? "partly" : "none"](causes);
    if (this.fault.textContent !== note) this.fault.textContent = note;
  }
}
