// What the device can add to a trip, each with its switch where the browser has it.

import { store } from "../app/state.ts";
import { words } from "../languages/words.ts";
import { type Child, tickBox } from "../lib/dom.ts";
import { WISHES } from "../lib/here.ts";
import { newestOnly } from "../lib/newest.ts";

/** In metres. A vaguer position would only mislead. */
const VAGUEST = 200;

/** It is on from the start if the rider has allowed it before. */
export function positionSwitch(): Child {
  if (!isSecureContext || !navigator.geolocation) return undefined;
  let watch: number | undefined;
  const element = tickBox(words.trip.follow, false, () => update());
  const box = element.firstChild as HTMLInputElement;
  const seen = ({ coords }: GeolocationPosition) => {
    if (coords.accuracy <= VAGUEST)
      store.set({ position: { lat: coords.latitude, lon: coords.longitude, time: Date.now() } });
  };
  const failed = ({ code, PERMISSION_DENIED }: GeolocationPositionError) => {
    if (code !== PERMISSION_DENIED) return;
    box.checked = false;
    update();
  };
  const update = () => {
    // A preview is not where the rider is.
    element.hidden = store.state.trip?.lead !== 0;
    const isWanted = box.checked && !element.hidden;
    if (isWanted) watch ??= navigator.geolocation.watchPosition(seen, failed, WISHES);
    if (isWanted || watch === undefined) return;
    navigator.geolocation.clearWatch(watch);
    watch = undefined;
    store.set({ position: undefined });
  };
  let wasOn = false;
  store.watch(["trip"], async ({ trip }) => {
    const isNew = trip && !wasOn;
    wasOn = trip !== undefined;
    if (isNew)
      box.checked =
        (await navigator.permissions?.query({ name: "geolocation" }).catch(() => undefined))
          ?.state === "granted";
    update();
  });
  return element;
}

export function screenSwitch(): Child {
  if (!("wakeLock" in navigator)) return undefined;
  let lock: WakeLockSentinel | undefined;
  const update = newestOnly(async () => {
    const isWanted = box.checked && store.state.trip !== undefined && !document.hidden;
    // The browser lets go of it whenever the page is hidden.
    if (isWanted && lock?.released !== false) {
      lock = await navigator.wakeLock.request("screen").catch(() => undefined);
      box.checked = lock !== undefined;
    } else if (!isWanted && lock?.released === false) await lock.release();
  });
  const element = tickBox(words.trip.awake, false, update);
  const box = element.firstChild as HTMLInputElement;
  document.addEventListener("visibilitychange", update);
  store.watch(["trip"], update);
  return element;
}
