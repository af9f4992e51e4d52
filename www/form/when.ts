import { odds } from "../languages/format.ts";
import { stampIn, zoneName } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { html, select, setText } from "../lib/dom.ts";
import { hasSeveralClocks, timeOf, zoneOf } from "../state/query.ts";
import { ask, store } from "../state/state.ts";
import { numberChoice } from "./labelled.ts";

/** When to leave; when to arrive, and how surely; or on which day to take the last way there. */
export function whenRow(): HTMLElement {
  const said = words.form;
  const direction = select({ "aria-label": said.direction }, [
    ["now", said.leaveNow],
    ["leave", said.leaveAt],
    ["arrive", said.arriveBy],
    ["last", said.last],
  ]);
  const time = html("input", { type: "time", "aria-label": said.time });
  const date = html("input", { type: "date", "aria-label": said.date });
  const confidence = numberChoice("confidence", [0, 0.9, 0.95, 0.99], (it) =>
    it ? odds(it) : said.typically,
  );
  const clock = html("p", { class: "whose-clock" });

  for (const control of [direction, time, date]) {
    control.addEventListener("input", () => {
      const isNow = control === direction && direction.value === "now";
      const last = direction.value === "last";
      // The small hours belong to the day before, but a date that the rider picks means itself.
      const hour = last && control === date ? "12:00" : time.value;
      const at = date.value && hour && `${date.value}T${hour}`;
      ask({ at: isNow ? undefined : at, arriveBy: direction.value === "arrive", last });
    });
  }
  // Setting a field, even to what it holds, would disturb a rider who is typing in it.
  const put = (field: HTMLInputElement, name: "value" | "min" | "max", value = "") => {
    if (field[name] !== value) field[name] = value;
  };
  store.watch(["query", "now", "network"], (state) => {
    const [{ query, network }, at] = [state, timeOf(state)];
    const timed = query.at === undefined ? "now" : query.arriveBy ? "arrive" : "leave";
    direction.value = query.last ? "last" : timed;
    time.hidden = query.last;
    confidence.hidden = !query.arriveBy;
    put(date, "min", network?.summary.firstDate);
    put(date, "max", network?.summary.lastDate);
    const [zone, place] = [zoneOf(state), query[query.arriveBy ? "to" : "from"]?.name];
    const own = Intl.DateTimeFormat().resolvedOptions().timeZone ?? zone;
    const isForeign = network && stampIn(zone, state.now) !== stampIn(own, state.now);
    const whose =
      place && hasSeveralClocks(state) && say(said.clockAt, { place, zone: zoneName(zone) });
    setText(clock, whose || (isForeign ? say(said.clock, { zone: zoneName(zone) }) : ""));
    if (!at || !network) return;
    put(date, "value", at.split("T")[0]);
    put(time, "value", at.split("T")[1]?.slice(0, 5));
  });
  return html("div", { class: "when" }, direction, time, date, clock, confidence);
}
