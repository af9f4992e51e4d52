import type { Leg, RideLeg } from "../../pkg/surehop.js";
import { badge, nameOf } from "../journeys/legs.ts";
import { direction, otherLines, trainNumber } from "../journeys/steps.ts";
import { duration, odds } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { type Child, html } from "../lib/dom.ts";
import { MINUTE, Minute, secondsBetween } from "../lib/time.ts";
import { alertBox, liveNotes } from "../live/marks.ts";
import type { Progress } from "./progress.ts";
import type { Trip } from "./trip.ts";

/** The last hop of a ride may be long. The call to get off comes no sooner than this. */
const WARNING_MS = 3 * MINUTE;
const LONGEST_COUNTDOWN = 12 * 60;

/** The next thing to do. */
export interface Instruction {
  title: string;
  countdown: string;
  details: Child[];
  isGettingOff: boolean;
}

export function instructionOf(
  { journey, to }: Trip,
  { phase, index, until, ahead }: Progress,
  now: number,
): Instruction {
  const leg = journey.legs[index];
  if (!leg)
    return {
      title: say(words.trip.arrived, { place: to.name }),
      countdown: "",
      details: [],
      isGettingOff: false,
    };
  const after = journey.legs.slice(index + 1);
  const next = after.find((it) => it.mode !== "walk");
  // The end of the ride is where the rider leaves the vehicle, whatever trips it makes.
  const seated = phase === "ride" ? takeSeated(after) : [];
  const end = seated.at(-1) ?? leg;
  const stops = seated.reduce((sum, it) => sum + it.stops, Math.max(1, ahead.length));
  const left = until + secondsBetween(leg.arrival, end.arrival) * 1000 - now;
  const isGettingOff = phase === "ride" && stops === 1 && left <= WARNING_MS;
  const place =
    phase === "board"
      ? leg.from.name
      : end === journey.legs.at(-1) && end.mode === "walk"
        ? to.name
        : nameOf(end.to);
  const onward =
    seated.length > 0 ? after.slice(seated.length).find((it) => it.mode !== "walk") : next;
  const details = [
    leg.mode !== "walk" && boardingOf(leg, phase === "board"),
    phase === "ride" &&
      html(
        "p",
        { class: "to-go" },
        say(words.trip.stops, { n: stops }),
        end.to.platform && ` · ${say(words.steps.platform, { code: end.to.platform })}`,
      ),
    leg.mode === "walk" &&
      html(
        "div",
        { class: "directions" },
        ...leg.steps.map((step) => html("p", {}, direction(step))),
      ),
    onward &&
      phase !== "board" &&
      html(
        "div",
        { class: "then" },
        html("small", {}, `${words.trip.then}: ${onward.from.name}`),
        boardingOf(onward, true),
      ),
  ];
  const minutes = Math.floor(left / MINUTE);
  const start = Minute.departure(leg.departure);
  const isUnderWay = phase === "walk" || (phase === "ride" && !isGettingOff);
  const countdown =
    minutes < 1
      ? words.trip.now
      : minutes > LONGEST_COUNTDOWN && phase !== "ride"
        ? `${start.day} ${start.clock}`
        : say(words.trip[isUnderWay ? "left" : "in"], { duration: duration(minutes) });
  return {
    title: say(words.trip[isGettingOff ? "getOff" : phase], { place }),
    countdown,
    details,
    isGettingOff,
  };
}

function takeSeated(legs: Leg[]): RideLeg[] {
  const end = legs.findIndex((leg) => leg.mode === "walk" || !leg.staySeated);
  return legs.slice(0, end < 0 ? undefined : end) as RideLeg[];
}

function boardingOf(ride: RideLeg, isToCome: boolean): HTMLElement {
  const heading = html(
    "p",
    { class: "heading" },
    badge(ride),
    ride.headsign && say(words.steps.towards, { headsign: ride.headsign }),
  );
  if (!isToCome) return html("div", {}, heading, ...(ride.alerts ?? []).map(alertBox));
  const platform = ride.from.platform && say(words.steps.platform, { code: ride.from.platform });
  const when = html(
    "p",
    { class: "to-go" },
    [Minute.departure(ride.departure).clock, platform].filter(Boolean).join(" · "),
  );
  const risk =
    ride.catchChance < 0.95 &&
    html("p", {}, say(words.steps.caught, { odds: odds(ride.catchChance) }));
  return html(
    "div",
    {},
    heading,
    when,
    trainNumber(ride),
    otherLines(ride),
    risk,
    ...liveNotes(ride),
  );
}
