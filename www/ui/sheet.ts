import { words } from "../languages/words.ts";
import { button, byId, styled } from "../lib/dom.ts";

/** The map's share of the room between the form and the sliders, where the sheet rests. */
const RESTS = { low: 0.88, half: 0.3, full: 0 };
/** The same, while a card is open. */
const READING = 0.19;
/** A pointer that moves fewer pixels has tapped. */
const TAP = 6;

/** On a phone, the journeys lie on a sheet that slides over the map. Elsewhere its grip is hidden. */
export class Sheet {
  private readonly sheet = byId("sheet");
  private readonly grip = button({ class: "grip" }, () => this.wasDragged || this.step());
  private share = RESTS.half;
  private wasDragged = false;
  private openCard: Element | null = null;

  constructor() {
    this.sheet.ariaLabel = words.sheet.name;
    this.sheet.prepend(this.grip);
    byId("sheet-body").tabIndex = -1;
    this.grip.addEventListener("pointerdown", (event) => this.drag(event));
    this.grip.addEventListener("keydown", () => {
      this.wasDragged = false;
    });
    // What has the focus must be in sight.
    byId("sheet-body").addEventListener("focusin", () => this.raise());
    byId("map-frame").addEventListener("focusin", () => this.share === 0 && this.rest(RESTS.half));
    // A slider in use shows its effect: the first cards, closed, and the map.
    const tune = (isTuning: boolean) => {
      document.body.classList.toggle("tuning", isTuning);
      if (!isTuning || !this.grip.offsetParent) return;
      this.rest(RESTS.half);
      byId("journeys").firstElementChild?.scrollIntoView({ block: "start" });
    };
    byId("sliders").addEventListener(
      "input",
      () => document.body.classList.contains("tuning") || tune(true),
    );
    byId("sliders").addEventListener("pointerdown", ({ target }) =>
      tune(target instanceof HTMLInputElement),
    );
    for (const event of ["click", "focusin"]) this.sheet.addEventListener(event, () => tune(false));
    byId("journeys").addEventListener("toggle", () => this.fitCard(), true);
    this.rest(RESTS.half);
  }

  /** Brings the journeys into view. */
  raise(): void {
    if (this.share > RESTS.half) this.rest(RESTS.half);
  }

  /** Gives the map all the room. */
  lower(): void {
    this.rest(RESTS.low);
  }

  /** An open card gets room for its steps, and gives it back. */
  private fitCard(): void {
    const card = byId("journeys").querySelector("li > [open]");
    if (document.body.classList.contains("tuning") || card === this.openCard) return;
    this.openCard = card;
    if (this.share === (card ? RESTS.half : READING)) this.rest(card ? READING : RESTS.half);
    card?.scrollIntoView({ block: this.grip.offsetParent ? "start" : "nearest" });
  }

  private step(): void {
    this.rest(
      this.share === RESTS.full ? RESTS.low : this.share === RESTS.low ? RESTS.half : RESTS.full,
    );
  }

  private drag(start: PointerEvent): void {
    const room =
      this.sheet.getBoundingClientRect().bottom - byId("form").getBoundingClientRect().bottom;
    const shareAt = (event: PointerEvent) =>
      Math.min(RESTS.low, Math.max(0, this.share + (event.clientY - start.clientY) / room));
    this.wasDragged = false;
    this.grip.setPointerCapture(start.pointerId);
    this.grip.onpointermove = (event) => {
      this.wasDragged ||= Math.abs(event.clientY - start.clientY) > TAP;
      if (this.wasDragged) this.show(shareAt(event));
    };
    this.grip.onpointerup = this.grip.onpointercancel = (event) => {
      this.grip.onpointermove = this.grip.onpointerup = this.grip.onpointercancel = null;
      if (!this.wasDragged) return;
      // Even a short pull moves on to the next rest.
      const share = shareAt(event);
      const ahead = Object.values(RESTS).filter(
        (rest) => (rest - this.share) * (share - this.share) > 0,
      );
      this.rest(ahead.sort((a, b) => Math.abs(a - share) - Math.abs(b - share))[0] ?? this.share);
    };
  }

  private rest(share: number): void {
    this.share = share;
    this.grip.ariaLabel = words.sheet[share === RESTS.full ? "shrink" : "grow"];
    this.show(share);
  }

  private show(share: number): void {
    styled(document.body, {
      "map-rows": `${share * 100}fr`,
      "sheet-rows": `${100 - share * 100}fr`,
    });
  }
}
