// Links to one journey. Each of its rides is a `ride` field.

import type { ChosenRide, RideLeg } from "../../pkg/surehop.js";
import { words } from "../languages/words.ts";
import { byId } from "../lib/dom.ts";
import { ridesOf } from "../lib/journey.ts";
import type { Link } from "../state/link.ts";
import { isSameButForSliders, onClock } from "../state/query.ts";
import { chosenOf, entryOf, store } from "../state/state.ts";
import { banner } from "../ui/notice.ts";
import type { OpenPlanner } from "../worker/planner.ts";

/** Fixes what would differ for whoever opens a link: "now", and the journey. */
export function pinned(link: Link): Link {
  const entry = chosenOf(store.state);
  if (!entry) return link;
  const { at = "", arriveBy, last } = entry.request;
  const zone = store.state.network?.summary.timeZone ?? "UTC";
  link.set("at", onClock(at, zone));
  link.set("arriveBy", arriveBy);
  link.set("last", last);
  link.set("ride", ridesOf(entry.journey).map(written));
  link.set("onFoot", ridesOf(entry.journey).length === 0);
  return link;
}

/** Opens the journey that a link names, once its request has been answered. */
export async function openShared(link: Link, planner: OpenPlanner): Promise<void> {
  const [rides, { request }] = [link.all("ride"), store.state.result];
  if ((rides.length === 0 && !link.flag("onFoot")) || !request) return;
  const find = async () => (await planner.call("recheck", request, rides.map(read))).journey;
  const journey = await find().catch(() => undefined);
  const { result } = store.state;
  if (!result.request || !isSameButForSliders(result.request, request)) return;
  if (!journey) return void banner("link", words.banners.goneLink);
  const entry = entryOf(journey, result.request);
  const isListed = result.entries.some(({ key }) => key === entry.key);
  store.set({
    result: isListed ? result : { ...result, entries: [...result.entries, entry] },
    chosen: entry.key,
  });
  const card = byId("journeys").querySelector("[aria-current=true] > details");
  card?.setAttribute("open", "");
  card?.scrollIntoView({ block: "start" });
}

function written(ride: RideLeg): string {
  const { tripId, serviceDate, from, to, scheduledDeparture, scheduledArrival, staySeated } = ride;
  const parts = [tripId, serviceDate, from.stopId, to.stopId, scheduledDeparture, scheduledArrival];
  return [
    ...parts.map((part) => part?.replace(/%/g, "%25").replace(/\*/g, "%2A")),
    +staySeated,
    ...(ride.onDemand ? ["booked"] : []),
  ].join("*");
}

function read(text: string): ChosenRide {
  const [
    tripId = "",
    serviceDate = "",
    from,
    to,
    scheduledDeparture = "",
    scheduledArrival = "",
    seated,
    booked,
  ] = text.split("*").map(decodeURIComponent);
  return {
    tripId,
    serviceDate,
    from: { stopId: from },
    to: { stopId: to },
    scheduledDeparture,
    scheduledArrival,
    staySeated: seated === "1",
    onDemand: booked ? {} : undefined,
  };
}
