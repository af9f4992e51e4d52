import type { Journey } from "../../pkg/surehop.js";
import { words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";
import { download } from "../lib/download.ts";
import { icon } from "../lib/icons.ts";
import type { Link } from "../state/link.ts";
import { planReturn } from "./back.ts";
import { calendarFile } from "./calendar.ts";
import { titleOf } from "./legs.ts";
import { pinned } from "./shared.ts";

/** What a card asks of the rest of the page. */
export interface Services {
  /** The page's present request. */
  link(): Link;
  startTrip(): void;
}

/** Ways to take a journey along. */
export function actions(journey: Journey, { link, startTrip }: Services): HTMLElement {
  const address = () => new URL(`#${pinned(link())}`, location.href).href;
  const outcome = html("p", { "aria-live": "polite" });
  const share = async () => {
    outcome.textContent = await shared(titleOf(journey), address());
  };
  const keep = () => download(calendarFile(journey, address()));
  const tool = (action: () => void, name: "back" | "share" | "calendar" | "print") =>
    button(
      { class: "action", "aria-label": words.actions[name], title: words.actions[name] },
      action,
      icon(name),
    );
  return html(
    "div",
    { class: "actions" },
    button({ class: "action primary" }, startTrip, icon("go"), words.trip.start),
    tool(() => planReturn(journey), "back"),
    tool(share, "share"),
    tool(keep, "calendar"),
    tool(() => print(), "print"),
    outcome,
  );
}

/** Returns what the rider still needs to be told. */
async function shared(title: string, url: string): Promise<string> {
  try {
    if (navigator.share) return await navigator.share({ title, url }).then(() => "");
    await navigator.clipboard.writeText(url);
    return words.actions.copied;
  } catch (error) {
    return Object(error).name === "AbortError" ? "" : words.actions.notCopied;
  }
}
