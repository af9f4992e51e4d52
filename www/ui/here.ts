import { words } from "../languages/words.ts";
import { type Place, type Position, point } from "../lib/place.ts";

export const WISHES = { enableHighAccuracy: true, timeout: 15_000, maximumAge: 30_000 };

/** Where the device is. */
export function locate(): Promise<Place & Position> {
  return new Promise((resolve, reject) => {
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve(point(coords.latitude, coords.longitude)),
      ({ code, PERMISSION_DENIED }) =>
        reject(new Error(words.places[code === PERMISSION_DENIED ? "refused" : "notFound"])),
      WISHES,
    );
  });
}
