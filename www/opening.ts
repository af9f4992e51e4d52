import type { Summary } from "../pkg/surehop.js";
import type { Link } from "./address.ts";
import { banner } from "./notice.ts";
import type { Network } from "./settings.ts";
import { covers, longDate, nowIn } from "./time.ts";
import { words } from "./words.ts";

/** Gives a link that names no place the network's example. */
export function addExample(link: Link, { example, fictional }: Network, summary: Summary): void {
  if (!example || link.place("from") || link.place("to")) return;
  link.setPlace("from", example.from);
  link.setPlace("to", example.to);
  // Real riders want the present. A fictional town is there to show what the sliders do.
  const wantsPresent = !fictional && covers(summary, nowIn(summary.timeZone));
  if (wantsPresent || link.text("at")) return;
  link.set("at", example.at.slice(0, 16).replace(" ", "T"));
  link.set("arriveBy", example.arriveBy);
}

/** Says so if the timetable does not cover today. */
export function showValidity(summary?: Summary): void {
  const { firstDate, lastDate, timeZone = "UTC" } = summary ?? {};
  const today = nowIn(timeZone).slice(0, 10);
  const expired = lastDate && today > lastDate && words.banners.expired(longDate(lastDate));
  const early = firstDate && today < firstDate && words.banners.notBegun(longDate(firstDate));
  banner("validity", expired || early);
}
