import { button, byId, type Child, html } from "./dom.ts";
import { icon } from "./icons.ts";
import { words } from "./words.ts";

/** A slider that has rested this long has been let go, or may as well have been. */
const QUIET_MS = 700;

/** The one line above the journeys. A hint asks or informs; a problem says what went wrong. */
export function notify(kind: "hint" | "problem", text = ""): void {
  const notice = byId("notice");
  const sentence = text && kind === "problem" ? words.sentence(text) : text;
  notice.className = kind;
  setOnce(notice, sentence);
}

const banners = new Map<string, HTMLElement>();

/** A remark that outlasts an answer. It replaces the last on its topic; without text it ends it. */
export function banner(topic: string, text?: string | false, action?: Child): void {
  banners.get(topic)?.remove();
  if (!text) return;
  const dismiss = () => {
    element.remove();
    byId("sheet-body").focus();
  };
  const close = button(
    { class: "plain", "aria-label": words.banners.dismiss },
    dismiss,
    icon("close"),
  );
  const element = html("div", { class: "banner" }, html("p", {}, text), action, close);
  banners.set(topic, element);
  byId("banners").append(element);
}

let speech: number | undefined;

/** Tells a screen reader, once the answers have stopped coming. */
export function announce(text: string): void {
  clearTimeout(speech);
  speech = setTimeout(() => setOnce(byId("spoken"), text), QUIET_MS);
}

/** A screen reader would announce the same words again. */
function setOnce(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}
