import { byId } from "./dom.ts";
import { words } from "./words.ts";

/** The one line above the journeys. A hint asks or informs; a problem says what went wrong. */
export function notify(kind: "hint" | "problem", text = ""): void {
  const notice = byId("notice");
  const sentence = text && kind === "problem" ? words.sentence(text) : text;
  notice.className = kind;
  // A screen reader would announce the same words again.
  if (notice.textContent !== sentence) notice.textContent = sentence;
}
