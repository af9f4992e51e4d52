import type { Guidance, TripEvent } from "../../pkg/surehop.js";
import { cautionsOf, promiseOf, thereBy } from "../journeys/legs.ts";
import { steps } from "../journeys/steps.ts";
import { explain } from "../languages/explain.ts";
import { sentence } from "../languages/format.ts";
import { Minute } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, html, setText } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { ridesOf } from "../lib/journey.ts";
import type { Network } from "../state/settings.ts";
import type { Trip } from "../state/state.ts";
import { shownTrip, store } from "../state/state.ts";
import type { Sheet } from "../ui/sheet.ts";
import { Closed } from "../worker/client.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { Answers } from "./answers.ts";
import { Guide, NetworkGone } from "./guide.ts";
import { instructionOf, troubleOf } from "./instruction.ts";
import { Bell, positionSwitch, screenSwitch } from "./senses.ts";

/** Your trip: the next thing to do, the odds, and what to do when it goes wrong. */
export class TripView {
  private readonly region = byId("trip");
  private readonly title = html("h2", { tabindex: -1, "aria-live": "assertive" });
  private readonly countdown = html("p", { class: "countdown" });
  private readonly details = html("div", { class: "details" });
  private readonly promise = html("p", { class: "promise" });
  private readonly note = html("p", { class: "trip-note", "aria-live": "polite" });
  private readonly trouble = html("p", { "aria-live": "assertive" });
  /** What cannot wait, while the planner has the page. */
  private readonly urgent = html("p", { "aria-live": "assertive" });
  private readonly steps = html("div");
  private readonly answers = new Answers((event) => this.tell(event));
  private readonly bell = new Bell();
  private readonly guide: Guide;
  /** Why there is no fresh guidance. */
  private fault?: string;

  constructor(planner: OpenPlanner, networks: () => Network[], sheet: Sheet) {
    const { region, answers } = this;
    this.guide = new Guide(planner, networks, (error) => this.fail(error));
    const fold = (isTripFolded: boolean) => () => store.set({ isTripFolded });
    const unfold = button({ class: "action primary" }, fold(false), icon("go"), words.trip.unfold);
    const bar = html("div", { id: "trip-bar" }, this.urgent, unfold);
    const end = button({ class: "action" }, () => store.set({ trip: undefined }), words.trip.end);
    region.ariaLabel = words.trip.name;
    region.before(bar);
    region.append(
      html("div", { class: "next" }, this.title, this.countdown, this.details),
      html("div", { class: "broken" }, this.trouble, answers.planOn),
      this.promise,
      html("div", { class: "actions" }, answers.missed, answers.boarded, answers.undo),
      answers.question,
      this.note,
      html("div", { class: "choices" }, positionSwitch(), screenSwitch(), this.bell.element),
      html("small", {}, words.trip.inSight),
      html(
        "div",
        { class: "actions" },
        button({ class: "action" }, fold(true), words.trip.fold),
        end,
      ),
      html("details", {}, html("summary", {}, words.trip.all, icon("chevron")), this.steps),
    );

    let wasShown = shownTrip(store.state) !== undefined;
    store.watch(["guidance"], () => {
      if (this.fault) this.note.textContent = "";
      this.fault = undefined;
    });
    store.watch(["trip", "guidance", "isTripFolded"], (state) => {
      const isShown = shownTrip(state) !== undefined;
      region.hidden = !isShown;
      bar.hidden = isShown || !state.trip;
      document.body.classList.toggle("travelling", isShown);
      if (isShown !== wasShown) this.note.textContent = "";
      this.draw();
      if (isShown === wasShown) return;
      wasShown = isShown;
      sheet.raise();
      byId("sheet-body").scrollTop = 0;
      (isShown ? this.title : byId("sheet-body")).focus();
    });
  }

  private draw(): void {
    const { trip } = store.state;
    const guidance = this.fault ? undefined : store.state.guidance;
    this.answers.show(guidance, trip !== undefined && ridesOf(trip.journey).length > 0);
    if (!trip) return;
    const { title, countdown, details } = guidance
      ? instructionOf(trip, guidance)
      : { title: this.fault ? words.trip.name : say(words.site.loading, { name: trip.network }) };
    const trouble = guidance && troubleOf(guidance);
    const call = guidance?.step === "getOff" ? title : undefined;
    setText(this.title, title);
    setText(this.countdown, countdown ?? "");
    setText(this.trouble, trouble ?? "");
    setText(this.urgent, call ?? trouble ?? "");
    setText(this.promise, guidance ? outlookOf(guidance) : "");
    this.region.classList.toggle("getting-off", call !== undefined);
    put(this.details, html("div", {}, ...(details ?? [])));
    put(this.steps, steps(trip.journey, trip.request, Boolean(trouble)));
    if (guidance) this.bell.ring({ call: call && guidance.place.name, trouble });
    if (this.fault) setText(this.note, this.fault);
    else if (!this.note.textContent) setText(this.note, remarkOn(trip));
  }

  private async tell(event: TripEvent): Promise<Guidance | undefined> {
    try {
      const guidance = await this.guide.tell(event);
      if (!guidance || guidance.whichMissed) return guidance;
      const isStuck = guidance.trouble?.hasNoWayOn;
      const isNew = event.did === "missed" || event.did === "replan";
      const outcome = isStuck ? words.trip.stuck : words.trip.replanned;
      this.note.textContent = isNew && guidance.journey ? outcome : "";
      this.title.focus();
      return guidance;
    } catch (error) {
      this.note.textContent = sentence(explain(error));
      return undefined;
    }
  }

  /** An old step would be a wrong one, so none is shown. */
  private fail(error: unknown): void {
    if (error instanceof Closed) return;
    this.fault =
      error instanceof NetworkGone
        ? say(words.trip.networkGone, { name: error.message })
        : sentence(explain(error));
    this.draw();
  }
}

function outlookOf({ step, journey, trouble, isLate }: Guidance): string {
  if (!journey || trouble || step === "stranded" || ridesOf(journey).length === 0) return "";
  const promise = isLate ? words.live.breaches.late : thereBy(journey, promiseOf(journey));
  return [promise, ...cautionsOf(journey)].filter(Boolean).join(" · ");
}

function remarkOn({ lead, started, journey, breach }: Trip): string {
  const shift = (Date.parse(started) - Date.parse(journey.arrival)) / 1000;
  const time = Minute.arrival(journey.arrival, shift).clock;
  if (breach) return say(words.live.broken, { breach });
  return lead === 0 ? "" : say(words.trip.rehearsal, { time });
}

/** A part that says the same stays, with the focus and whatever is unfolded in it. */
function put(part: HTMLElement, fresh: HTMLElement): void {
  const text = fresh.textContent ?? "";
  if (part.dataset.text !== text) part.replaceChildren(fresh);
  part.dataset.text = text;
}
