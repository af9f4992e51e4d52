import { FRESH_WEEKS, weeksBetween } from "../journeys/basis.ts";
import { covers, longDate, stampIn } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { ENDS } from "../lib/place.ts";
import { tripsOn } from "../state/habits.ts";
import type { Link } from "../state/link.ts";
import type { OpenNetwork } from "../state/network.ts";
import { store } from "../state/state.ts";
import { banner } from "../ui/notice.ts";

/** Gives a link that names no place the network's example, unless the rider has trips of their own. */
export function addExample(link: Link, network: OpenNetwork): void {
  const { example, fictional, summary } = network;
  if (!example || link.place("from") || link.place("to")) return;
  // Real riders want the present. A fictional town is there to show what the sliders do.
  const wantsPresent = !fictional && covers(summary, stampIn(summary.timeZone, Date.now()));
  const needsTime = !wantsPresent && !link.text("at");
  if (needsTime) link.set("at", example.at.slice(0, 16).replace(" ", "T"));
  if (tripsOn(network).length > 0) return;
  for (const end of ENDS) link.setPlace(end, example[end]);
  if (needsTime) link.set("arriveBy", example.arriveBy);
}

/** Says so if the timetable does not cover today. */
export function showValidity(): void {
  let told: string | undefined;
  store.watch(["network", "now"], ({ network, now }) => {
    const text = network && validityOf(network, now);
    if (text !== told)
      banner("validity", text)?.classList.toggle("calm", network?.historic === true);
    told = text;
  });
}

function validityOf({ historic, summary }: OpenNetwork, now: number): string | undefined {
  const { firstDate, lastDate, timeZone } = summary;
  const today = stampIn(timeZone, now).slice(0, 10);
  if (historic) return say(words.site.historic, { year: firstDate.slice(0, 4) });
  if (today > lastDate) return say(words.banners.expired, { date: longDate(lastDate) });
  return today < firstDate ? say(words.banners.notBegun, { date: longDate(firstDate) }) : undefined;
}

/** Says so if the site has stopped learning, or its history is old. */
export function showStaleness(): void {
  let told: string | undefined;
  store.watch(["network", "now"], ({ network, now }) => {
    const text = network && stalenessOf(network, now);
    if (text !== told) banner("staleness", text)?.classList.add("calm");
    told = text;
  });
}

function stalenessOf(network: OpenNetwork, now: number): string | undefined {
  const { lastLearnedDate: last, timeZone } = network.summary;
  if (!last) return network.learningStalled ? words.banners.notLearning : undefined;
  // Builds that no longer run cannot say so. A timetable that is not today's has its own remark.
  const isOld =
    !network.fictional &&
    !validityOf(network, now) &&
    weeksBetween(last, stampIn(timeZone, now)) > FRESH_WEEKS;
  return network.learningStalled || isOld
    ? say(words.banners.oldHistory, { date: longDate(last) })
    : undefined;
}
