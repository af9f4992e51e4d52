// A journey as an iCalendar event (RFC 5545).

import type { Journey, Leg } from "../../pkg/surehop.js";
import { distance, duration } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { Minute } from "../lib/time.ts";
import { assuranceOf, cautionsOf, lineOf, thereBy, titleOf } from "./legs.ts";

const LINE_BYTES = 75;

export function calendarFile(journey: Journey, link: string): File {
  const [leaves, arrives] = [Minute.departure(journey.departure), Minute.arrival(journey.arrival)];
  const odds = [thereBy(journey, assuranceOf(journey)), ...cautionsOf(journey)];
  const description = [...journey.legs.map(describe), ...odds].filter(Boolean).join("\n");
  const [from, to] = [journey.legs[0]?.from, journey.legs.at(-1)?.to];
  const start = stamp(leaves.stamp);
  const lines = [
    "BEGIN:VCALENDAR",
    "VERSION:2.0",
    "PRODID:-//Surehop//Journey//EN",
    "BEGIN:VEVENT",
    // The same journey, added twice, is one event.
    `UID:surehop_${[start, from?.lat, from?.lon, to?.lat, to?.lon].join("_")}`,
    `DTSTAMP:${stamp(new Date().toISOString())}`,
    `DTSTART:${start}`,
    `DTEND:${stamp(arrives.plus(arrives.since(leaves) > 0 ? 0 : 1).stamp)}`,
    `SUMMARY:${escaped(titleOf(journey))}`,
    `LOCATION:${escaped(from?.name ?? "")}`,
    `DESCRIPTION:${escaped(description)}`,
    `URL:${link}`,
    "END:VEVENT",
    "END:VCALENDAR",
  ];
  const name = `${leaves.date}-${journey.departure.slice(11, 16).replace(":", "")}.ics`;
  return new File(lines.map(folded), name, { type: "text/calendar" });
}

function describe(leg: Leg): string {
  const [leaves, arrives] = [Minute.departure(leg.departure), Minute.arrival(leg.arrival)];
  const platform = leg.from.platform
    ? ` (${say(words.steps.platform, { code: leg.from.platform })})`
    : "";
  const way =
    leg.mode === "walk"
      ? say(words.steps.walk, {
          duration: duration(Math.max(1, arrives.since(leaves))),
          distance: distance(leg.distance),
        })
      : `${lineOf(leg)} ${say(words.steps.towards, { headsign: leg.headsign })}`;
  return `${leaves.clock} ${leg.from.name}${platform} – ${arrives.clock} ${leg.to.name}: ${way}`;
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
