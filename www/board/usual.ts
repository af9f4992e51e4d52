import type { Departure, LineWay } from "../../pkg/surehop.js";
import { howLate, restingOn } from "../languages/lateness.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { timeOf } from "../state/query.ts";
import { store } from "../state/state.ts";

/** How late a way usually is at the rider's stop, or else at its end. Empty where history is silent. */
export function usualDelay(way: LineWay, tapped?: Departure): string {
  const call = ownCall(way, tapped);
  const lateness = way.lateness?.[call];
  if (!lateness) return "";
  const figures = say(words.lateness.atStop, {
    stop: way.stops[call]?.name ?? "",
    time: Minute.departure(lateness.around).seenFrom(timeOf(store.state).slice(0, 10)),
    typical: howLate(lateness.typical),
    bad: howLate(lateness.p90),
  });
  return `${figures} ${restingOn(lateness.runs, store.state.network?.fictional)}`;
}

/** A loop calls at a stop twice, and the way back calls at another stop of the same name. */
function ownCall({ stops, lateness }: LineWay, tapped?: Departure): number {
  const name = (tapped?.from ?? store.state.board?.stop)?.name;
  const calls = [...stops.keys()].filter((it) => stops[it]?.name === name);
  const isTapped = (call: number) =>
    tapped && lateness?.[call]?.around === tapped.scheduledDeparture;
  return calls.find(isTapped) ?? calls[0] ?? stops.length - 1;
}
