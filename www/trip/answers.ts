// The buttons with which a rider says what has happened, and the questions that may follow.

import type { Guidance, OtherVehicle, RideLeg, RiderAction, TripEvent } from "../../pkg/surehop.js";
import { windowOf } from "../journeys/booking.ts";
import { badge } from "../journeys/legs.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, type Child, html } from "../lib/dom.ts";

/** The second tap of a double tap must not answer the question that the first has put under it. */
const SETTLES_MS = 500;

export class Answers {
  readonly question = html("div", { class: "question", role: "group", tabindex: -1 });
  readonly missed = button({ class: "action" }, () => this.miss(), words.trip.missed);
  readonly boarded = button({ class: "action" }, () => this.board(), words.trip.boarded);
  readonly undo = button({ class: "action" }, () => this.say({ did: "undo" }), words.trip.undo);
  readonly planOn = button(
    { class: "action primary" },
    () => this.say({ did: "replan" }),
    words.trip.planOn,
  );
  private mayBoard: OtherVehicle[] = [];
  private step?: Guidance["step"];
  /** That a booked ride may still come holds only while the rider waits for it. */
  private isAboutAWindow = false;
  private tapped = Number.NEGATIVE_INFINITY;

  constructor(private readonly tell: (event: TripEvent) => Promise<Guidance | undefined>) {
    // What a tap has just moved under the finger is not meant by the next.
    const guard = (event: MouseEvent) => {
      const isEcho = event.detail > 1 && event.timeStamp - this.tapped < SETTLES_MS;
      if (isEcho) event.stopPropagation();
      this.tapped = event.timeStamp;
    };
    byId("trip").addEventListener("click", guard, { capture: true });
  }

  show(guidance: Guidance | undefined, hasRides: boolean): void {
    this.mayBoard = guidance?.mayBoard ?? [];
    this.missed.hidden = !guidance || !hasRides;
    this.boarded.hidden = this.mayBoard.length === 0;
    this.undo.hidden = !guidance?.canUndo;
    this.planOn.hidden = !guidance?.trouble;
    const hasLapsed = this.isAboutAWindow && guidance?.step !== this.step;
    this.step = guidance?.step;
    if (!guidance || hasLapsed) this.question.replaceChildren();
  }

  private say(event: TripEvent): Promise<Guidance | undefined> {
    this.question.replaceChildren();
    return this.tell(event);
  }

  private async miss(): Promise<void> {
    const rides = (await this.say({ did: "missed" }))?.whichMissed ?? [];
    const [ride] = rides;
    const time = rides.length === 1 && ride && windowOf(ride)?.last;
    if (ride && time) {
      const { mayStillCome, giveUp, keepWaiting } = words.booking;
      const choice = { tripId: ride.tripId, label: [giveUp] };
      this.ask(say(mayStillCome, { time }), "missed", [choice], keepWaiting);
      this.isAboutAWindow = true;
    } else if (ride) this.ask(words.trip.whichMissed, "missed", rides.map(choiceOf));
  }

  private board(): void {
    const choices = this.mayBoard.map(({ tripId, routeName, departure }) => ({
      tripId,
      label: [`${routeName} · ${Minute.departure(departure).clock}`],
    }));
    if (choices.length > 1) this.ask(words.trip.whichBoarded, "boarded", choices);
    else void this.say({ did: "boarded" });
  }

  private ask(
    question: string,
    did: RiderAction,
    choices: Choice[],
    no = words.trip.neither,
  ): void {
    this.isAboutAWindow = false;
    this.question.ariaLabel = question;
    this.question.replaceChildren(
      html("p", {}, question),
      ...choices.map(({ tripId, label }) =>
        button({ class: "action" }, () => this.say({ did, tripId }), ...label),
      ),
      button({ class: "plain" }, () => this.question.replaceChildren(), no),
    );
    this.question.focus();
    this.question.scrollIntoView({ block: "nearest" });
  }
}

interface Choice {
  tripId: string;
  label: Child[];
}

function choiceOf(ride: RideLeg): Choice {
  const where = ` ${Minute.departure(ride.departure).clock} · ${ride.from.name}`;
  return { tripId: ride.tripId, label: [badge(ride), where] };
}
