// What the device can add to a trip, each with its switch where the browser has it.

import { words } from "../languages/words.ts";
import { type Child, tickBox } from "../lib/dom.ts";
import { newestOnly } from "../lib/newest.ts";
import { store } from "../state/state.ts";
import { WISHES } from "../ui/here.ts";

/** A watch may tell only of movement. A new one also tells that the rider has not moved. */
const ASKS_EVERY_MS = 20_000;
/** Some browsers count a position's time from another year. */
const OLDEST_MS = 3_600_000;
const VIBRATIONS = { call: [300, 150, 300, 150, 300], trouble: [600] };
const CHIME_HZ = [880, 660, 880];
const NOTE_SECONDS = 0.3;

/** It is on from the start if the rider has allowed it before. */
export function positionSwitch(): Child {
  if (!isSecureContext || !navigator.geolocation) return undefined;
  let watch: number | undefined;
  const element = tickBox(words.trip.follow, false, () => update());
  const box = element.firstChild as HTMLInputElement;
  const seen = ({ coords, timestamp }: GeolocationPosition) => {
    const { latitude: lat, longitude: lon, accuracy } = coords;
    const at = new Date(Math.abs(Date.now() - timestamp) < OLDEST_MS ? timestamp : Date.now());
    if (watch !== undefined) store.set({ position: { lat, lon, accuracy, at: at.toISOString() } });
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
  setInterval(() => {
    if (watch === undefined) return;
    navigator.geolocation.clearWatch(watch);
    watch = navigator.geolocation.watchPosition(seen, failed, WISHES);
  }, ASKS_EVERY_MS);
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

/** Calls the rider's attention, once for each thing. */
export class Bell {
  /** The switch for sound, since many devices cannot vibrate. */
  readonly element = tickBox(words.trip.sound, false, (isOn) => this.turn(isOn));
  /** A browser lets it sound only if a tap has made it. */
  private audio?: AudioContext;
  private readonly rung: { call?: string; trouble?: string } = {};

  ring(news: { call?: string; trouble?: string }): void {
    for (const kind of ["trouble", "call"] as const) {
      if (news[kind] && news[kind] !== this.rung[kind]) {
        navigator.vibrate?.(VIBRATIONS[kind]);
        this.chime();
      }
      this.rung[kind] = news[kind];
    }
  }

  private turn(isOn: boolean): void {
    void this.audio?.close();
    this.audio = isOn ? new AudioContext() : undefined;
    this.chime();
  }

  private chime(): void {
    const { audio } = this;
    if (!audio) return;
    void audio.resume();
    for (const [index, frequency] of CHIME_HZ.entries()) {
      const start = audio.currentTime + index * NOTE_SECONDS;
      const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
      volume.gain
        .setValueAtTime(0.5, start)
        .exponentialRampToValueAtTime(0.01, start + NOTE_SECONDS);
      tone.connect(volume).connect(audio.destination);
      tone.start(start);
      tone.stop(start + NOTE_SECONDS);
    }
  }
}
