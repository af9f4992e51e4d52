import type { Journey, Request } from "../../pkg/surehop.js";
import { metresOnFoot } from "../journeys/legs.ts";
import { Minute } from "../time.ts";
import { words } from "../words.ts";

const NOTABLE_METRES = 50;
/** Seconds of the risk term. */
const NOTABLE_RISK = 30;

/** Such as "6 min later, one change fewer, 400 m less on foot". Empty if nothing sets it apart. */
export function tradeOf(journey: Journey, best: Journey, { arriveBy }: Request): string {
  const { trade } = words;
  const leaves = Minute.departure(journey.departure).since(Minute.departure(best.departure));
  const arrives = Minute.arrival(journey.arrival).since(Minute.arrival(best.arrival));
  const changes = journey.changes - best.changes;
  const metres = metresOnFoot(journey) - metresOnFoot(best);
  const risk = journey.terms.risk - best.terms.risk;
  const parts = [
    arriveBy ? leaves !== 0 && trade.leaves(leaves) : arrives !== 0 && trade.arrives(arrives),
    changes !== 0 && trade.changes(changes),
    Math.abs(metres) >= NOTABLE_METRES && trade.walking(metres),
    Math.abs(risk) >= NOTABLE_RISK && (risk < 0 ? trade.surer : trade.lessSure),
  ];
  return trade.all(parts.filter((part) => part !== false));
}
