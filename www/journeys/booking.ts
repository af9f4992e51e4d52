// What a rider must know of a ride that runs only when it is booked.

import type { Journey, RideLeg } from "../../pkg/surehop.js";
import { MINUTE, Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { type Child, html } from "../lib/dom.ts";
import { ridesOf } from "../lib/journey.ts";
import { PRESENT_HOURS } from "../state/query.ts";
import { store } from "../state/state.ts";

/** Such as "Book by 07:30". */
export function deadlineToBook(ride: RideLeg): string | undefined {
  const { onDemand, departure } = ride;
  if (!onDemand?.bookBy) return onDemand && words.booking.needed;
  const time = Minute.departure(onDemand.bookBy).seenFrom(Minute.departure(departure).date);
  return say(words.booking[isBookingClosed(ride) ? "closed" : "by"], { time });
}

/** A ride of days gone by is shown as it could have been booked then. */
export function isBookingClosed({ onDemand, departure }: RideLeg): boolean {
  const { now } = store.state;
  const isPresent = now - Date.parse(departure) < PRESENT_HOURS * 60 * MINUTE;
  return isPresent && Date.parse(onDemand?.bookBy ?? "") < now;
}

/** The two times between which it comes, if it does not keep to one. */
export function windowOf({ onDemand, departure }: RideLeg) {
  if (!onDemand?.pickUpUntil) return undefined;
  return {
    first: Minute.departure(departure).clock,
    last: Minute.promise(onDemand.pickUpUntil).clock,
  };
}

/** The end of the pick-up window of a journey that has no timed ride, as by `Date.now()`. */
export function flexibleUntil(journey: Journey): number | undefined {
  const ends = ridesOf(journey).map((ride) => ride.onDemand?.pickUpUntil);
  return ends[0] && ends.every(Boolean) ? Date.parse(ends[0]) : undefined;
}

export function bookingBox(ride: RideLeg): Child {
  if (!ride.onDemand) return undefined;
  const [{ url, message }, window] = [ride.onDemand, windowOf(ride)];
  const elsewhere = { target: "_blank", rel: "noopener noreferrer" };
  return html(
    "div",
    { class: "booking" },
    html("strong", {}, deadlineToBook(ride)),
    window && html("p", {}, say(words.booking.window, window)),
    message && html("p", {}, message),
    phoneOf(ride),
    url &&
      /^https?:\/\//i.test(url) &&
      html("a", { href: url, ...elsewhere }, words.booking.online),
  );
}

export function phoneOf({ onDemand }: RideLeg): Child {
  const phone = onDemand?.phone;
  if (!phone) return undefined;
  const call = say(words.booking.call, { phone });
  // Letters, a second number or an extension would be dialled wrongly.
  const digits = /^\+?[\d\s().-]+$/.test(phone) && phone.replace(/\(0\)|[^+\d]/g, "");
  return digits ? html("a", { href: `tel:${digits}` }, call) : html("p", {}, call);
}

/** What the box says, for where there are no links. */
export function bookingText(ride: RideLeg): string[] {
  const [{ phone, url, message } = {}, window] = [ride.onDemand, windowOf(ride)];
  return [
    deadlineToBook(ride),
    window && say(words.booking.window, window),
    message,
    phone && say(words.booking.call, { phone }),
    url,
  ].flatMap((line) => line || []);
}
