import type { Journey, Location, Request, RideLeg, WalkLeg } from "../../pkg/surehop.js";
import { button, type Child, html, styled } from "../dom.ts";
import { icon } from "../icons.ts";
import { liveNotes } from "../live/marks.ts";
import type { End } from "../place.ts";
import { Minute, secondsBetween } from "../time.ts";
import { words } from "../words.ts";
import { badge, isTightChange } from "./legs.ts";

/** A journey from top to bottom: each place with its time, and the way from it to the next. */
export function steps(journey: Journey, request: Request): HTMLElement {
  const rows = journey.legs.flatMap((leg, index) => {
    const [before, after] = [journey.legs[index - 1], journey.legs[index + 1]];
    const start = place(Minute.departure(leg.departure), leg.from, "from");
    const end = place(Minute.arrival(leg.arrival), leg.to, "to");
    if (leg.mode === "walk") return [!before && start, walk(leg), !after && end];

    const isChangeOnTheSpot = before && before.mode !== "walk" && !leg.staySeated;
    const staysOn = after && after.mode !== "walk" && after.staySeated;
    const beThere = Minute.departure(journey.departure);
    const mayLeaveEarly = !before && Minute.departure(leg.departure).since(beThere) > 0;
    return [
      mayLeaveEarly && html("p", { class: "step-early" }, words.steps.early(beThere.clock)),
      isChangeOnTheSpot && wait(before.arrival, leg.departure),
      start,
      ride(leg, isTightChange(journey, leg), request),
      !staysOn && end,
    ];
  });
  return html("div", { class: "steps" }, ...rows);
}

function place(time: Minute, location: Location, end: End): HTMLElement {
  const name =
    location.stopId === undefined && !/\p{L}/u.test(location.name)
      ? words.steps.points[end]
      : location.name;
  const platform = location.platform && html("small", {}, words.steps.platform(location.platform));
  const where = html("span", {}, name, platform);
  return html("div", { class: "step-place" }, html("time", {}, time.clock), where);
}

function way(kind: string, ...lines: Child[]): HTMLElement {
  return html("div", { class: `step-way ${kind}` }, ...lines);
}

function walk(leg: WalkLeg): HTMLElement {
  const minutes = Math.max(1, Math.round(secondsBetween(leg.departure, leg.arrival) / 60));
  return way("on-foot", html("p", {}, icon("walk"), words.steps.walk(minutes, leg.distance)));
}

function wait(arrival: string, departure: string): HTMLElement {
  const minutes = Math.max(0, Minute.departure(departure).since(Minute.arrival(arrival)));
  return way("on-foot", html("p", {}, words.steps.wait(minutes)));
}

function ride(leg: RideLeg, isTight: boolean, request: Request): HTMLElement {
  const minutes = Minute.arrival(leg.arrival).since(Minute.departure(leg.departure));
  const heading = leg.headsign !== "" && words.steps.towards(leg.headsign);
  const element = way(
    "on-board",
    html("p", { class: "heading" }, badge(leg), heading),
    otherLines(leg),
    ...liveNotes(leg),
    ...stopsAlong(leg, words.steps.ride(leg.stops, minutes)),
    ...notes(leg, request).map((note) => note && html("p", { class: "note" }, note)),
    leg.staySeated ? html("p", {}, words.steps.staySeated) : boarding(leg, isTight),
  );
  return styled(element, { line: leg.color });
}

/** Another run of the same line needs no word: any rider would take it. */
function otherLines({ routeName, alsoBy = [] }: RideLeg): Child {
  const names = new Set(alsoBy.map((other) => other.routeName));
  names.delete(routeName);
  return names.size > 0 && html("p", { class: "note" }, words.steps.alsoBy([...names]));
}

/** The ride's length, which unfolds into the stops that it passes. */
function stopsAlong({ stopsAlong = [] }: RideLeg, length: string): HTMLElement[] {
  if (stopsAlong.length === 0) return [html("p", {}, length)];
  const passed = html("div", { class: "passed", hidden: "" });
  const unfold = () => {
    const rows = stopsAlong.map(({ stop, arrival }) =>
      html("p", {}, html("time", {}, Minute.arrival(arrival).clock), stop.name),
    );
    passed.replaceChildren(...rows);
    toggle.ariaExpanded = `${!passed.toggleAttribute("hidden")}`;
  };
  const toggle = button(
    { class: "plain", "aria-expanded": "false" },
    unfold,
    length,
    icon("chevron"),
  );
  return [toggle, passed];
}

function notes({ headway, boarding, alighting, stepFree }: RideLeg, { wheelchair }: Request) {
  return [
    headway !== undefined && words.steps.headway(Math.max(1, Math.round(headway / 60))),
    boarding && words.steps.boarding[boarding],
    alighting && words.steps.alighting[alighting],
    wheelchair && !stepFree && words.steps.stepFreeUnknown,
  ];
}

function boarding(leg: RideLeg, isTight: boolean): HTMLElement {
  const caught = words.steps.caught(leg.catchChance);
  return html(
    "div",
    { class: isTight ? "boarding tight" : "boarding" },
    leg.catchChance < 0.99 && html("p", {}, isTight && icon("warning"), caught),
    html("p", {}, planB(leg)),
  );
}

function planB({ planB, walkInstead, from, departure }: RideLeg): string {
  if (walkInstead) {
    return words.steps.walkInstead(walkInstead.distance, Minute.arrival(walkInstead.arrival).clock);
  }
  if (!planB) return words.steps.noPlanB;
  const leaves = Minute.departure(planB.departure);
  return words.steps.planB(
    planB.routeName,
    leaves.seenFrom(Minute.departure(departure).date),
    planB.from.name === from.name ? undefined : planB.from.name,
    Minute.arrival(planB.arrival).seenFrom(leaves.date),
  );
}
