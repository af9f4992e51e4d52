import { odds } from "../languages/format.ts";
import { Minute, stampIn, zoneName } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { ENDS } from "../lib/place.ts";
import { isOnFoot } from "../state/miles.ts";
import { hasSeveralClocks, timeOf, zoneOf } from "../state/query.ts";
import { type State, store } from "../state/state.ts";
import { nameOfMiles, whereParked } from "./miles.ts";
import { optionsInUse } from "./options.ts";

/** Where room is short, a form that has both its ends folds to a line, which a tap unfolds. */
export function foldForm(swap: HTMLElement): void {
  const form = byId("form");
  const line = button({ "aria-expanded": "false" }, () => {
    form.classList.remove("folded");
    done.focus();
  });
  const fold = () => {
    const hadFocus = form.contains(document.activeElement);
    form.classList.toggle("folded", isComplete(store.state));
    if (hadFocus && line.offsetParent) line.focus();
  };
  const done = button({ class: "action done" }, fold, words.form.done);
  form.prepend(html("div", { id: "brief" }, line, swap));
  byId("timing").append(done);
  byId("journeys").addEventListener("click", fold);
  byId("sliders").addEventListener("input", fold);

  let last = store.state;
  store.watch(["query", "network", "now"], (state, move) => {
    line.replaceChildren(...briefOf(state));
    done.hidden = !isComplete(state);
    // A rider who has changed the start may go on to the destination.
    const isFinished =
      state.query.to !== last.query.to && (!move || state.query.from === last.query.from);
    if (isFinished || !isComplete(last) || !isComplete(state)) fold();
    last = state;
  });
}

function isComplete({ query }: State): boolean {
  return ENDS.every((end) => query[end]?.lat !== undefined);
}

function briefOf(state: State): Element[] {
  const { query } = state;
  const n = optionsInUse(query);
  const details = [
    ...whenOf(state),
    query.arriveBy && query.confidence && odds(query.confidence),
    whereParked(query) ?? (!isOnFoot(query) && nameOfMiles(query)),
    n > 0 && say(words.form.inUse, { n }),
  ];
  return [
    html("span", { class: "unseen" }, words.form.change),
    html(
      "strong",
      {},
      html("span", {}, query.from?.name),
      icon("onward"),
      html("span", {}, query.to?.name),
    ),
    html("span", { class: "parts" }, ...details.map((it) => (it ? html("span", {}, it) : ""))),
  ];
}

function whenOf(state: State): (string | false)[] {
  const [{ at, arriveBy, last }, said, zone] = [state.query, words.form, zoneOf(state)];
  if (at === undefined) return [last ? said.last : said.leaveNow];
  if (!timeOf(state)) return [words.prompts.at];
  const { clock, day } = Minute.departure(`${at}:00Z`);
  return [
    last ? said.last : say(arriveBy ? said.arriveByTime : said.leaveAtTime, { time: clock }),
    hasSeveralClocks(state) && zoneName(zone),
    !stampIn(zone, state.now).startsWith(at.slice(0, 10)) && day,
  ];
}
