import type { Journey } from "../../pkg/surehop.js";
import { button, byId } from "../dom.ts";
import { icon } from "../icons.ts";
import { Minute, secondsBetween } from "../time.ts";
import { words } from "../words.ts";
import { ridesOf } from "./legs.ts";

/** A walk can start at any time, so it steps by this many minutes. */
const WALK_STEP = 15;

/** Asks for journeys that arrive before the chosen one, or leave after it. */
export class Paging {
  private readonly element = byId("paging");
  private journey?: Journey;

  constructor(onPage: (time: Minute, arriveBy: boolean) => void) {
    const earlier = () => this.journey && onPage(before(this.journey), true);
    const later = () => this.journey && onPage(after(this.journey), false);
    this.element.append(
      button({ class: "action earlier" }, earlier, icon("chevron"), words.actions.earlier),
      button({ class: "action later" }, later, words.actions.later, icon("chevron")),
    );
  }

  show(journey?: Journey): void {
    this.journey = journey;
    this.element.hidden = !journey;
  }
}

function before(journey: Journey): Minute {
  return Minute.departure(journey.arrival).plus(ridesOf(journey).length > 0 ? -1 : -WALK_STEP);
}

/** Too late for the first ride, even without the time that `departure` keeps in hand. */
function after(journey: Journey): Minute {
  const [[ride], [first]] = [ridesOf(journey), journey.legs];
  if (!ride || !first) return Minute.departure(journey.departure).plus(WALK_STEP);
  const walk = first === ride ? 0 : secondsBetween(first.departure, first.arrival);
  return Minute.arrival(ride.departure, -walk).plus(1);
}
