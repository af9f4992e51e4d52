// A journey as an iCalendar event (RFC 5545).

import type { Journey, Leg } from "../../pkg/surehop.js";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { isRide, ridesOf } from "../lib/journey.ts";
import { bookingText } from "./booking.ts";
import { cautionsOf, lineOf, promiseOf, thereBy, titleOf } from "./legs.ts";
import { dockRisksOf, lengthOf } from "./street.ts";

const LINE_BYTES = 75;

export function calendarFile(journey: Journey, link: string): File {
  const [leaves, arrives] = [Minute.departure(journey.departure), Minute.arrival(journey.arrival)];
  const odds = [thereBy(journey, promiseOf(journey)), ...cautionsOf(journey)];
  const steps = journey.legs.flatMap(describe);
  const description = [...steps, ...odds.filter((it) => it && !steps.includes(it))].join("\n");
  const lines = [
    "BEGIN:VCALENDAR",
    "VERSION:2.0",
    "PRODID:-//Surehop//Journey//EN",
    "BEGIN:VEVENT",
    `UID:surehop_${identityOf(journey)}`,
    `DTSTAMP:${stamp(new Date().toISOString())}`,
    `DTSTART:${stamp(leaves.stamp)}`,
    `DTEND:${stamp(arrives.plus(arrives.since(leaves) > 0 ? 0 : 1).stamp)}`,
    `SUMMARY:${escaped(titleOf(journey))}`,
    `LOCATION:${escaped(journey.legs[0]?.from.name ?? "")}`,
    `DESCRIPTION:${escaped(description)}`,
    `URL:${link}`,
    "END:VEVENT",
    "END:VCALENDAR",
  ];
  const name = `${leaves.date}-${journey.departure.slice(11, 16).replace(":", "")}.ics`;
  return new File(lines.map(folded), name, { type: "text/calendar" });
}

/** The same journey, added twice, is one event, though a forecast may have moved its times. */
function identityOf(journey: Journey): string {
  const [from, to] = [journey.legs[0]?.from, journey.legs.at(-1)?.to];
  const rides = ridesOf(journey).map((it) => [it.tripId, it.scheduledDeparture, it.to.stopId]);
  const way = rides.length > 0 ? rides.flat() : [journey.departure];
  return encodeURIComponent([from?.lat, from?.lon, to?.lat, to?.lon, ...way].join("_"));
}

function describe(leg: Leg, index: number, legs: Leg[]): string[] {
  const [leaves, next] = [Minute.departure(leg.departure), legs[index + 1]];
  // An arrival may be rounded up and a departure never is, yet the one comes before the other.
  const overlap = next ? Minute.arrival(leg.arrival).since(Minute.departure(next.departure)) : 0;
  const arrives = Minute.arrival(leg.arrival).plus(-Math.max(0, overlap));
  const platform = leg.from.platform
    ? ` (${say(words.steps.platform, { code: leg.from.platform })})`
    : "";
  const heading =
    isRide(leg) && leg.headsign && say(words.steps.towards, { headsign: leg.headsign });
  const way = isRide(leg)
    ? [lineOf(leg), heading].filter(Boolean).join(" ")
    : lengthOf(leg, Math.max(1, arrives.since(leaves)));
  return [
    `${leaves.clock} ${leg.from.name}${platform} – ${arrives.clock} ${leg.to.name}: ${way}`,
    ...(isRide(leg) ? bookingText(leg) : dockRisksOf(leg)),
  ];
}

function stamp(utc: string): string {
  return `${utc.slice(0, 16).replace(/[-:]/g, "")}00Z`;
}

/** A name from a feed must not end the line, or begin a property of its own. */
function escaped(text: string): string {
  return text
    .replace(/[\\;,]/g, "\\$&")
    .replace(/\r?\n/g, "\\n")
    .replace(/\p{Cc}/gu, " ");
}

/** Breaks a line by its bytes, but never within a letter. */
function folded(line: string): string {
  let [text, room] = ["", LINE_BYTES];
  for (const letter of line) {
    const bytes = new TextEncoder().encode(letter).length;
    if (bytes > room) [text, room] = [`${text}\r\n `, LINE_BYTES - 1];
    [text, room] = [text + letter, room - bytes];
  }
  return `${text}\r\n`;
}
