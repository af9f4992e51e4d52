import { MINUTE } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { ENDS, type End } from "../lib/place.ts";
import { rememberTrip, tripsOn } from "../state/habits.ts";
import { store } from "../state/state.ts";
import type { Places } from "./places.ts";

/** A rider who changes both ends does so within this time. */
const ONE_EDIT_MS = 2 * MINUTE;

/** The rider's last trips, while the form lacks an end. */
export function showRecentTrips(places: Places): void {
  store.watch(["network", "result"], ({ network, query }) => {
    const trips = !network || (query.from && query.to) ? [] : tripsOn(network);
    const rows = trips.map(({ from, to }) => {
      const take = () => {
        byId("sheet-body").focus();
        void places.set({ from, to });
      };
      const title = say(words.journey.title, { from: from.name, to: to.name });
      return button({ class: "action" }, take, icon("clock"), title);
    });
    byId("recent").replaceChildren(
      ...(rows.length > 0 ? [html("h2", {}, words.device.recent), ...rows] : []),
    );
  });
}

/** Remembers each trip that the rider has set and that has a journey. */
export function rememberTrips(): void {
  let last = store.state.query;
  let isDue = false;
  /** The one end that is new since the last trip. It may be the first half of a change of both. */
  let half: { end: End; time: number; takeBack?: () => void } | undefined;
  let whole = last;
  store.watch(["query"], ({ query }, move) => {
    if (ENDS.every((end) => query[end] === last[end])) return;
    [last, isDue] = [query, move !== undefined];
    if (!query.from || !query.to) return;
    const [end, other] = ENDS.filter((it) => query[it]?.place !== whole[it]?.place);
    whole = query;
    const isOneEnd = isDue && end && !other;
    if (isOneEnd && half && half.end !== end && Date.now() - half.time < ONE_EDIT_MS) {
      half.takeBack?.();
      half = undefined;
    } else half = isOneEnd ? { end, time: Date.now() } : undefined;
  });
  store.watch(["result"], ({ network, query: { from, to }, result }) => {
    const isAnswered = result.request?.from === from?.place && result.request?.to === to?.place;
    if (!isDue || !isAnswered || !network || !from || !to || result.entries.length === 0) return;
    isDue = false;
    const takeBack = network.own ? undefined : rememberTrip({ network: network.id, from, to });
    if (half) half.takeBack = takeBack;
  });
  // Whoever opens a journey has meant this trip.
  byId("journeys").addEventListener("click", () => {
    half = undefined;
  });
}
