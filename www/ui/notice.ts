import { sentence } from "../languages/format.ts";
import { words } from "../languages/words.ts";
import { button, byId, type Child, html, setText } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";

/** A slider that has rested this long has been let go, or may as well have been. */
const QUIET_MS = 700;

/** The one line above the journeys. A hint asks or informs; a problem says what went wrong. */
export function notify(kind: "hint" | "problem", text = ""): void {
  const notice = byId("notice");
  notice.className = kind;
  setText(notice, text && kind === "problem" ? sentence(text) : text);
}

const banners = new Map<string, HTMLElement>();

/** A remark that outlasts an answer. It replaces the last on its topic; without text it ends it. */
export function banner(
  topic: string,
  text?: string | false,
  action?: Child,
): HTMLElement | undefined {
  banners.get(topic)?.remove();
  if (!text) return undefined;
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
  return byId("banners").appendChild(element);
}

let speech: number | undefined;

/** Tells a screen reader, once the answers have stopped coming. */
export function announce(text: string): void {
  clearTimeout(speech);
  speech = setTimeout(() => setText(byId("spoken"), text), QUIET_MS);
}
