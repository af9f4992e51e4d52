import { shownTrip, store } from "../app/state.ts";
import { promiseOf } from "../journeys/card.ts";
import { assuranceOf, lineOf, ridesOf, thereBy } from "../journeys/legs.ts";
import { steps } from "../journeys/steps.ts";
import { sentence } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, html, setText } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { newestOnly } from "../lib/newest.ts";
import { MINUTE, Minute } from "../lib/time.ts";
import { explain } from "../site/explain.ts";
import type { Sheet } from "../site/sheet.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { instructionOf } from "./instruction.ts";
import { afterBreach, afterMiss, endangered, refreshed } from "./onward.ts";
import { doneBy, freshPosition, type Progress, progressOf } from "./progress.ts";
import { positionSwitch, screenSwitch } from "./senses.ts";
import { keepTrip, nowOf, type Trip } from "./trip.ts";

const VIBRATION = [300, 150, 300, 150, 300];

/** Your trip: the next thing to do, the odds, and what to do when it goes wrong. */
export class TripView {
  private readonly region = byId("trip");
  private readonly title = html("h2", { tabindex: -1, "aria-live": "assertive" });
  private readonly countdown = html("p", { class: "countdown" });
  private readonly details = html("div", { class: "details" });
  private readonly promise = html("p", { class: "promise" });
  private readonly note = html("p", { class: "trip-note", "aria-live": "polite" });
  private readonly breach = html("p", { "aria-live": "assertive" });
  private readonly planOn = button(
    { class: "action primary" },
    () => this.replan(afterBreach),
    words.trip.planOn,
  );
  private readonly missed = button(
    { class: "action" },
    () => this.replan(afterMiss),
    words.trip.missed,
  );
  private readonly steps = html("div");
  private readonly refresh = newestOnly(() => this.recheck().catch(() => undefined));
  /** What the details and the steps were last drawn from, and where the rider was last told to get off. */
  private readonly last: {
    details?: string | null;
    steps?: string | null;
    alighting?: string;
    index?: number;
  } = {};

  constructor(
    private readonly planner: OpenPlanner,
    sheet: Sheet,
  ) {
    const { region } = this;
    const fold = (isTripFolded: boolean) => () => store.set({ isTripFolded });
    const unfold = button(
      { id: "unfold", class: "action primary" },
      fold(false),
      icon("go"),
      words.trip.unfold,
    );
    const end = button({ class: "action" }, () => store.set({ trip: undefined }), words.trip.end);
    keepTrip();
    region.ariaLabel = words.trip.name;
    region.before(unfold);
    region.append(
      html("div", { class: "next" }, this.title, this.countdown, this.details),
      html("div", { class: "broken" }, this.breach, this.planOn),
      this.promise,
      this.note,
      html(
        "div",
        { class: "actions" },
        this.missed,
        end,
        button({ class: "action" }, fold(true), words.trip.fold),
      ),
      html("div", { class: "choices" }, positionSwitch(), screenSwitch()),
      html("details", {}, html("summary", {}, words.trip.all, icon("chevron")), this.steps),
    );

    let wasShown = shownTrip(store.state) !== undefined;
    store.watch(["trip", "isTripFolded", "position"], (state) => {
      const isShown = shownTrip(state) !== undefined;
      region.hidden = !isShown;
      unfold.hidden = isShown || !state.trip;
      document.body.classList.toggle("travelling", isShown);
      this.draw();
      if (isShown === wasShown) return;
      wasShown = isShown;
      this.note.textContent = "";
      sheet.raise();
      byId("sheet-body").scrollTop = 0;
      (isShown ? this.title : byId("sheet-body")).focus();
    });
    store.watch(["network", "heard"], this.refresh);
    setInterval(() => this.draw(), 1000);
    document.addEventListener("visibilitychange", () => this.draw());
  }

  private draw(): void {
    const [{ trip }, here] = [store.state, freshPosition(store.state)];
    if (!trip) return;
    const now = nowOf(trip);
    const done = here ? doneBy(trip, now, here) : trip.done;
    if (done !== trip.done) return void store.set({ trip: { ...trip, done } });
    const progress = progressOf(trip, now, here);
    const { title, countdown, details, isGettingOff } = instructionOf(trip, progress, now);
    setText(this.title, title);
    setText(this.countdown, countdown);
    this.region.classList.toggle("getting-off", isGettingOff);
    if (isGettingOff && this.last.alighting !== title) navigator.vibrate?.(VIBRATION);
    if (isGettingOff) this.last.alighting = title;
    this.put("details", html("div", {}, ...details));
    if (progress.index !== this.last.index) void this.refresh();
    this.last.index = progress.index;
    this.put("steps", steps(trip.journey, trip.request));
    this.drawOutlook(trip, progress);
  }

  private drawOutlook(trip: Trip, progress: Progress): void {
    const lost = endangered(trip, progress);
    const due = lost && Minute.departure(lost.departure).clock;
    const breach =
      trip.breach ?? (lost && due && say(words.live.breaches.missed, { line: lineOf(lost), due }));
    setText(this.breach, breach ? say(words.live.broken, { breach }) : "");
    this.planOn.hidden = !breach;
    const hasRides = ridesOf(trip.journey).length > 0;
    this.missed.hidden = !hasRides;
    // A position that lags moves the arrival only where no later ride takes the lag up.
    const isLast = trip.journey.legs.slice(progress.index + 1).every((leg) => leg.mode === "walk");
    const lag = isLast ? Math.max(0, Math.round(progress.lag / MINUTE)) : 0;
    const usual = assuranceOf(trip.journey);
    const promise =
      lag > 0 ? usual && { ...usual, by: usual.by.plus(lag) } : promiseOf(trip.journey);
    setText(
      this.promise,
      breach || !hasRides || progress.phase === "arrived" ? "" : thereBy(trip.journey, promise),
    );
    const time = trip.lead !== 0 && Minute.departure(trip.journey.departure).clock;
    if (time && !this.note.textContent) this.note.textContent = say(words.trip.rehearsal, { time });
  }

  /** A part that says the same stays, with the focus and whatever is unfolded in it. */
  private put(part: "details" | "steps", fresh: HTMLElement): void {
    if (fresh.textContent !== this.last[part]) this[part].replaceChildren(fresh);
    this.last[part] = fresh.textContent;
  }

  private async recheck(): Promise<void> {
    const { trip, network } = store.state;
    if (!trip || trip.network !== network?.name) return;
    const fresh = await refreshed(
      this.planner,
      trip,
      progressOf(trip, nowOf(trip), freshPosition(store.state)),
    );
    if (trip === store.state.trip) store.set({ trip: fresh });
  }

  private async replan(how: typeof afterMiss): Promise<void> {
    const [{ trip, network }, here] = [store.state, freshPosition(store.state)];
    if (!trip) return;
    try {
      const next =
        trip.network === network?.name &&
        (await how(this.planner, trip, progressOf(trip, nowOf(trip), here), here));
      this.note.textContent = next ? words.trip.replanned : words.trip.stuck;
      this.last.alighting = undefined;
      if (next && store.state.trip) store.set({ trip: next });
      this.title.focus();
    } catch (error) {
      this.note.textContent = sentence(explain(error));
    }
  }
}
