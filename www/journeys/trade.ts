import type { Journey, Request } from "../../pkg/surehop.js";
import { capitalised, distance, duration, odds } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { language, say, words } from "../languages/words.ts";
import { metresOnFoot } from "../lib/journey.ts";
import { hasBadDay } from "./legs.ts";

const NOTABLE_METRES = 50;

/**
 * Such as "6 min later, 9 min sooner on a bad day, one change fewer". Empty if nothing sets it apart.
 * Each part is a difference between figures that the two cards show.
 */
export function tradeOf(journey: Journey, other: Journey, { arriveBy }: Request): string {
  const { trade } = words;
  const gap = (time: (it: Journey) => Minute) => time(journey).since(time(other));
  const minutes = (gap: number, more: string, less: string) =>
    gap !== 0 && say(gap > 0 ? more : less, { duration: duration(Math.abs(gap)) });
  const arrives = gap((it) => Minute.arrival(it.arrival));
  const badDay = gap((it) => Minute.arrival(it.arrivalRange.badDay));
  const [chance = 1, otherChance = 1] = [journey.onTimeChance, other.onTimeChance];
  const changes = journey.changes - other.changes;
  const metres = metresOnFoot(journey) - metresOnFoot(other);
  const timing = arriveBy
    ? [
        minutes(
          gap((it) => Minute.departure(it.departure)),
          trade.leavesLater,
          trade.leavesEarlier,
        ),
        odds(chance) !== odds(otherChance) && (chance > otherChance ? trade.surer : trade.lessSure),
      ]
    : [
        minutes(arrives, trade.later, trade.sooner),
        [journey, other].every(hasBadDay) &&
          Math.abs(badDay - arrives) > 1 &&
          (minutes(badDay, trade.badDayLater, trade.badDaySooner) || trade.badDaySame),
      ];
  const parts = [
    ...timing,
    changes !== 0 &&
      say(changes > 0 ? trade.moreChanges : trade.fewerChanges, { n: Math.abs(changes) }),
    Math.abs(metres) >= NOTABLE_METRES &&
      say(metres > 0 ? trade.moreWalking : trade.lessWalking, {
        distance: distance(Math.abs(metres)),
      }),
  ];
  return capitalised(parts.filter(Boolean).join(language === "ja" ? "、" : ", "));
}
