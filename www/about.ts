import type { Summary } from "../pkg/surehop.js";
import { byId, html } from "./dom.ts";
import { icon } from "./icons.ts";
import type { Network } from "./settings.ts";
import { longDate } from "./time.ts";
import { words } from "./words.ts";

const STREETS_LICENCE = { href: "https://www.openstreetmap.org/copyright", target: "_blank" };

/** The small print under the journeys: whose timetable this is, and which days it covers. */
export function showAbout(network: Network, summary: Summary): void {
  const { firstDate, lastDate, streetsCredit } = summary;
  const sentences = [
    network.fictional && words.site.fictionalCredit,
    network.credit && words.site.credit(network.credit),
    words.site.covers(longDate(firstDate), longDate(lastDate)),
  ];
  const about = byId("about");
  about.replaceChildren(html("p", {}, sentences.filter(Boolean).join(" ")));
  if (streetsCredit) about.append(html("a", STREETS_LICENCE, words.site.streets(streetsCredit)));
  if (!network.own) return;

  const link = { href: network.snapshot, download: `${network.name}.surehop` };
  about.append(html("a", link, words.own.download));
  const { warnings } = network.own;
  if (warnings.length === 0) return;
  const title = html("summary", {}, words.own.warnings(warnings.length), icon("chevron"));
  about.append(html("details", {}, title, ...warnings.map((line) => html("p", {}, line))));
}

export function clearAbout(): void {
  byId("about").replaceChildren();
}
