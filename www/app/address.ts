import type { Sliders } from "../../pkg/surehop.js";
import { habitsIn, settingsOn } from "../state/habits.ts";
import { Link } from "../state/link.ts";
import type { OpenNetwork } from "../state/network.ts";
import { HABITS, type Query, readQuery, USUAL, writeQuery } from "../state/query.ts";
import { store } from "../state/state.ts";
import { banner } from "../ui/notice.ts";

/** Browsers limit how often an address may change, and a slider changes it with every step. */
const SETTLE_MS = 200;

/** Keeps the address in step with the state, and the page with back, forward and pasted links. */
export class Address {
  private timer?: number;

  constructor(
    private readonly hasNetworks: () => boolean,
    onTravel: () => void,
  ) {
    addEventListener("popstate", () => {
      clearTimeout(this.timer);
      onTravel();
    });
    store.watch(["query", "board", "reach", "showsLateness"], ({ network }, move) => {
      if (!move || !network) return;
      banner("link");
      if (move === "step")
        this.write(location.hash === `#${this.link}` ? "replaceState" : "pushState");
      else this.adjust();
    });
  }

  /** The state, as a link. */
  get link(): Link {
    const [link, { picked, board, reach, showsLateness }] = [new Link(), store.state];
    link.set("network", this.hasNetworks() && picked?.id);
    writeQuery(link, store.state);
    link.setPlace("board", board?.stop);
    link.set("reach", reach);
    link.set("lateness", showsLateness);
    link.set("complete", true);
    return link;
  }

  private adjust(): void {
    if (this.timer === undefined) this.write("replaceState");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.write("replaceState"), SETTLE_MS);
  }

  private write(how: "pushState" | "replaceState"): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    history[how](null, "", `#${this.link}`);
  }
}

/** A link's values go first. Unless it is complete, the rider's own follow, and then the site's. */
export function queryOf(
  link: Link,
  places: Partial<Query>,
  network: OpenNetwork,
  siteSliders?: Partial<Sliders>,
): Query {
  // As a link, so that what was stored is checked in the same way.
  const own = new Link();
  const settings = { ...siteSliders, ...(history.state ?? settingsOn(network)) };
  for (const name of HABITS) own.set(name, settings[name]);
  const base = link.flag("complete") ? USUAL : readQuery(own, USUAL, network);
  const query = readQuery(link, { ...base, ...places }, network);
  // Back returns to these settings, whatever the rider's own have become.
  history.replaceState(habitsIn(query), "");
  return query;
}
