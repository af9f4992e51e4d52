import { duration } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { byId, html, setText } from "../lib/dom.ts";
import type { Feed } from "./feed.ts";

/** Older data is not live at all, and its fault says so. */
const OLDEST_MS = 24 * 3600_000;

/** The line above the journeys: how old the live data is, and what is wrong with it. */
export class Status {
  private readonly age = html("span", { class: "live-age" });
  private readonly fault = html("p", { class: "live-fault", "aria-live": "polite" });
  private readonly box = html("input", { type: "checkbox" });
  private readonly offer = html("label", { hidden: "" }, this.box, words.live.simulate);

  constructor(alerts: HTMLElement, onSwitch: () => void) {
    this.box.addEventListener("input", onSwitch);
    byId("results").before(html("div", { id: "live" }, this.offer, this.age, alerts, this.fault));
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
    const times = feeds.flatMap(({ madeAt }) => (madeAt && now - madeAt < OLDEST_MS ? madeAt : []));
    const seconds = Math.max(0, Math.round((now - Math.min(...times)) / 1000));
    const age =
      seconds < 120 ? say(words.units.seconds, { seconds }) : duration(Math.floor(seconds / 60));
    setText(
      this.age,
      times.length > 0 ? say(words.live[this.isSimulating ? "simulatedAge" : "age"], { age }) : "",
    );
    this.age.classList.toggle("old", seconds >= 120);

    const [ofRides, ofDocks] = [false, true].map((it) =>
      feeds.filter((feed) => feed.isOfDocks === it),
    );
    const faultOf = (own: Feed[] = [], phrase: string) => {
      const cause = [...new Set(own.flatMap(({ fault }) => fault ?? []))].join("; ");
      return cause ? say(phrase, { cause }) : [];
    };
    const faults = [
      faultOf(ofRides, words.live[ofRides?.some((it) => it.madeAt) ? "partly" : "none"]),
      faultOf(ofDocks, words.docks.noCounts),
    ];
    setText(this.fault, faults.flat().join(" "));
  }
}
