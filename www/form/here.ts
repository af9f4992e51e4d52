import { type Place, point } from "../place.ts";
import { words } from "../words.ts";

const WISHES = { enableHighAccuracy: true, timeout: 15_000, maximumAge: 30_000 };

/** Where the device is. It is named by its coordinates, which stay true in a link. */
export function locate(): Promise<Place> {
  return new Promise((resolve, reject) => {
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve(point(coords.latitude, coords.longitude)),
      ({ code, PERMISSION_DENIED }) =>
        reject(new Error(words.places[code === PERMISSION_DENIED ? "refused" : "notFound"])),
      WISHES,
    );
  });
}
