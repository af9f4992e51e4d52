// What live data adds to a card, to its steps and to the map.

import type { Alert, Journey, RideLeg } from "../../pkg/surehop.js";
import { duration } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { type Child, html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { ridesOf } from "../lib/journey.ts";
import { badge, lineOf } from "./legs.ts";

/** For a closed card: the headers of its alerts. */
export function alertLine(journey: Journey): Child {
  const [first, ...rest] = new Set(
    ridesOf(journey).flatMap(({ alerts = [] }) => alerts.map((alert) => alert.header)),
  );
  const more = rest.length > 0 && html("span", {}, `+${rest.length}`);
  const attributes = { class: "caution alert-line" };
  return first && html("span", attributes, icon("warning"), html("span", {}, first), more);
}

export function liveFlag(journey: Journey): Child {
  const isLive = ridesOf(journey).some((ride) => ride.basis === "live");
  return isLive && html("span", { class: "live-flag good" }, words.board.live);
}

/** For a ride's step: how late it is, and its alerts in full. */
export function liveNotes(ride: RideLeg): Child[] {
  const due = Minute.departure(ride.scheduledDeparture);
  const late = Minute.departure(ride.departure).since(due);
  const lateness = say(words.live[late === 0 ? "onTime" : late > 0 ? "late" : "early"], {
    duration: duration(Math.abs(late)),
    due: due.clock,
  });
  return [
    ride.basis === "live" && html("p", { class: "live-note" }, lateness),
    ride.occupancy && html("p", {}, words.live.occupancy[ride.occupancy]),
    ...(ride.alerts ?? []).map(alertBox),
  ];
}

export function alertBox({ header, description, url, language }: Alert): HTMLElement {
  const lang = language && /^[a-z]{2,3}(-\w+)*$/i.test(language) ? { lang: language } : undefined;
  return html(
    "div",
    { class: "alert" },
    html("strong", lang, header),
    description && html("p", lang, description),
    url && html("a", { href: url, target: "_blank", rel: "noopener noreferrer" }, words.live.more),
  );
}

/** A sign for each of a journey's vehicles whose position is known. */
export function vehiclesOf(journey?: Journey) {
  return (journey ? ridesOf(journey) : []).flatMap((ride) => {
    if (!ride.vehicle) return [];
    const { lat, lon, bearing } = ride.vehicle;
    const nose = bearing !== undefined && styled(html("i"), { bearing: `${bearing}deg` });
    const name = {
      class: "vehicle",
      role: "img",
      "aria-label": say(words.live.vehicle, { line: lineOf(ride) }),
    };
    const sign = styled(html("span", name, nose, badge(ride)), { line: ride.color });
    return [{ lat, lon, sign }];
  });
}
