import type { Journey, Location, Request, RideLeg, WalkStep } from "../../pkg/surehop.js";
import { distance, duration, nameOf, odds } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, type Child, html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { isRide, type StreetLeg } from "../lib/journey.ts";
import { type End, point } from "../lib/place.ts";
import { bookingBox } from "./booking.ts";
import { badge, isTightChange, stayOf } from "./legs.ts";
import { liveNotes } from "./marks.ts";
import { dockRisksOf, lengthOf, parkingOf } from "./street.ts";

/**
 * A journey from top to bottom: each place with its time, and the way from it to the next. One that
 * is broken shows no odds.
 */
export function steps(journey: Journey, request: Request, isBroken = false): HTMLElement {
  const rows = journey.legs.flatMap((leg, index) => {
    const [before, after] = [journey.legs[index - 1], journey.legs[index + 1]];
    const start = place(Minute.departure(leg.departure), leg.from, "from");
    const end = place(arrivalOf(journey, index), leg.to, "to");
    // A ride names both its places. Between two other legs lies a dock or a car park.
    if (!isRide(leg)) {
      const hints = [parkingOf(leg, journey, request), ...(isBroken ? [] : dockRisksOf(leg))];
      return [!(before && isRide(before)) && start, street(leg, hints), !after && end];
    }

    const isChangeOnTheSpot = before && isRide(before) && !leg.staySeated && !before.stay;
    const staysOn = after && isRide(after) && after.staySeated;
    const beThere = Minute.departure(journey.departure);
    const mayLeaveEarly =
      !before && !leg.onDemand?.pickUpUntil && Minute.departure(leg.departure).since(beThere) > 0;
    return [
      mayLeaveEarly &&
        html("p", { class: "step-early" }, say(words.steps.early, { time: beThere.clock })),
      isChangeOnTheSpot && wait(before.arrival, leg.departure),
      start,
      ride(leg, request, !isBroken && boarding(leg, isTightChange(journey, leg))),
      !staysOn && end,
      leg.stay !== undefined && stay(leg.stay),
    ];
  });
  return html("div", { class: "steps" }, ...rows);
}

/** Arrivals are rounded and departures rounded down, but no time may follow a later one. */
function arrivalOf({ legs }: Journey, index: number): Minute {
  const arrives = Minute.arrival(legs[index]?.arrival ?? "");
  const next = legs.slice(index + 1).find((leg, between) => isRide(leg) || between > 0);
  const leaves = next ? Minute.departure(next.departure) : arrives;
  return leaves.since(arrives) === -1 ? leaves : arrives;
}

/** A point that has no name but its coordinates is called after its end of the journey. */
export function placeName(location: Location, end: End): string {
  return location.stopId === undefined && location.name === point(location.lat, location.lon).name
    ? words.steps.points[end]
    : nameOf(location);
}

function place(time: Minute, location: Location, end: End): HTMLElement {
  const name = placeName(location, end);
  const platform =
    location.platform && html("small", {}, say(words.steps.platform, { code: location.platform }));
  const where = html("span", {}, name, platform);
  return html("div", { class: "step-place" }, html("time", {}, time.clock), where);
}

function way(kind: string, ...lines: Child[]): HTMLElement {
  return html("div", { class: `step-way ${kind}` }, ...lines);
}

function street(leg: StreetLeg, hints: (string | undefined)[]): HTMLElement {
  const turns = leg.steps.length > 1 ? leg.steps : [];
  return way(
    leg.mode === "walk" ? "on-foot" : "on-wheels",
    ...unfolding([icon(leg.mode), lengthOf(leg)], turns, "directions", (step) => [direction(step)]),
    leg.isEstimated && html("p", { class: "note" }, words.steps.estimated),
    ...hints.map((hint) => hint && html("p", {}, hint)),
  );
}

function wait(arrival: string, departure: string): HTMLElement {
  const minutes = Math.max(0, Minute.departure(departure).since(Minute.arrival(arrival)));
  return way("on-foot", html("p", {}, say(words.steps.wait, { duration: duration(minutes) })));
}

function stay(seconds: number): HTMLElement {
  const text = say(words.steps.stay, { duration: stayOf(seconds) });
  return way("on-foot", html("p", {}, html("strong", {}, text)));
}

function ride(leg: RideLeg, request: Request, chances: Child): HTMLElement {
  const minutes = Minute.arrival(leg.arrival).since(Minute.departure(leg.departure));
  const heading = leg.headsign !== "" && say(words.steps.towards, { headsign: leg.headsign });
  const element = way(
    "on-board",
    html("p", { class: "heading" }, badge(leg), heading),
    trainNumber(leg),
    otherLines(leg),
    ...liveNotes(leg),
    bookingBox(leg),
    ...unfolding(
      [
        say(leg.onDemand ? words.booking.ride : words.steps.ride, {
          n: leg.stops,
          duration: duration(minutes),
        }),
      ],
      leg.stopsAlong ?? [],
      "passed",
      ({ stop, arrival }) => [html("time", {}, Minute.arrival(arrival).clock), stop.name],
    ),
    ...notes(leg, request).map((note) => note && html("p", { class: "note" }, note)),
    leg.staySeated ? html("p", {}, words.steps.staySeated) : chances,
  );
  return styled(element, { line: leg.color });
}

export function trainNumber({
  tripShortName: number,
  routeName,
}: Pick<RideLeg, "tripShortName" | "routeName">): Child {
  return number && number !== routeName && html("p", {}, say(words.steps.number, { number }));
}

/** Another run of the same line needs no word: any rider would take it. */
export function otherLines({ routeName, alsoBy = [] }: RideLeg): Child {
  const names = new Set(alsoBy.map((other) => other.routeName));
  names.delete(routeName);
  return (
    names.size > 0 &&
    html(
      "p",
      { class: "note" },
      say(words.steps.alsoBy, { lines: [...names].join(", "), n: names.size }),
    )
  );
}

/** A leg's length, which unfolds into its stops or its turns. Most are never looked at. */
function unfolding<T>(
  length: Child[],
  items: T[],
  kind: string,
  row: (item: T) => Child[],
): HTMLElement[] {
  if (items.length === 0) return [html("p", {}, ...length)];
  const rows = html("div", { class: kind, hidden: "" });
  const unfold = () => {
    rows.replaceChildren(...items.map((item) => html("p", {}, ...row(item))));
    toggle.ariaExpanded = `${!rows.toggleAttribute("hidden")}`;
  };
  const toggle = button(
    { class: "plain", "aria-expanded": "false" },
    unfold,
    ...length,
    icon("chevron"),
  );
  return [toggle, rows];
}

/** Such as "Turn left, Mill Lane, 120 m". */
export function direction({
  turn,
  heading,
  entrance,
  by,
  lift,
  street,
  level,
  sign,
  isPushed,
  distance: metres,
}: WalkStep): string {
  const said = words.directions;
  const parts = [
    heading ? say(said.heading, { way: said.compass[heading] }) : said.turns[turn],
    entrance,
    by && said.by[by],
    lift,
    street,
    level && say(said.level, { level }),
    sign && say(said.sign, { sign }),
    isPushed && words.miles.pushed,
    metres > 0 && distance(metres),
  ];
  return parts.filter(Boolean).join(", ");
}

function notes(ride: RideLeg, { wheelchair, bikeOnBoard }: Request) {
  const { headway, boarding, alighting, stepFree, onDemand, bikesAllowed } = ride;
  return [
    headway !== undefined &&
      say(words.steps.headway, { duration: duration(Math.max(1, Math.round(headway / 60))) }),
    bikeOnBoard && words.miles[bikesAllowed ? "bikesAllowed" : "bikesUnknown"],
    !onDemand && boarding && words.steps.boarding[boarding],
    !onDemand && alighting && words.steps.alighting[alighting],
    wheelchair && !stepFree && words.journey.access.unknown,
  ];
}

function boarding(leg: RideLeg, isTight: boolean): HTMLElement {
  const caught = say(words.steps.caught, { odds: odds(leg.catchChance) });
  return html(
    "div",
    { class: isTight ? "boarding tight" : "boarding" },
    leg.catchChance < 0.99 && html("p", {}, isTight && icon("warning"), caught),
    !leg.onDemand && html("p", {}, planB(leg)),
  );
}

function planB({ planB, walkInstead, from, departure }: RideLeg): string {
  if (walkInstead) {
    const length = { distance: distance(walkInstead.distance) };
    const arrives = Minute.arrival(walkInstead.arrival).clock;
    if (!walkInstead.mode) return say(words.steps.walkInstead, { ...length, arrives });
    const way = say(words.miles.lengths[walkInstead.mode], length);
    return say(words.miles.instead, { way, arrives });
  }
  if (!planB) return words.steps.noPlanB;
  const leaves = Minute.departure(planB.departure);
  return say(planB.from.name === from.name ? words.steps.planB : words.steps.planBFrom, {
    line: planB.routeName,
    leaves: leaves.seenFrom(Minute.departure(departure).date),
    stop: planB.from.name,
    arrives: Minute.arrival(planB.arrival).seenFrom(leaves.date),
  });
}
