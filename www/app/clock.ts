import { MINUTE } from "../languages/time.ts";
import { byId } from "../lib/dom.ts";
import { store } from "../state/state.ts";
import type { Planning } from "./planning.ts";

/** The cards stay as they are for this long after they were touched. */
const HANDS_OFF_MS = 4000;

/** Keeps Leave now at the present, also after the phone has slept. */
export function followClock(planning: Planning, isReading: () => boolean): void {
  let [touched, isPressed, isBehind] = [Number.NEGATIVE_INFINITY, false, false];
  const touch = () => {
    touched = performance.now();
  };
  for (const event of ["pointermove", "scroll"])
    byId("sheet-body").addEventListener(event, touch, { passive: true });
  for (const event of ["pointerdown", "pointerup", "pointercancel"]) {
    addEventListener(event, () => {
      isPressed = event === "pointerdown";
      touch();
    });
  }
  const isFree = () => !isPressed && performance.now() - touched > HANDS_OFF_MS && !isReading();
  const tick = () => {
    if (document.hidden) return;
    if (Math.floor(Date.now() / MINUTE) !== Math.floor(store.state.now / MINUTE)) {
      isBehind = true;
      store.set({ now: Date.now() });
    }
    if (!isBehind || store.state.query.at !== undefined || !isFree()) return;
    planning.run(() => {
      isBehind = !isFree();
      return !isBehind;
    });
    isBehind &&= store.state.result.request !== undefined;
  };
  setInterval(tick, 1000);
  document.addEventListener("visibilitychange", () => {
    isPressed = false;
    tick();
  });
}
