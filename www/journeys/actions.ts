import type { Journey, Request } from "../../pkg/surehop.js";
import type { Link } from "../address.ts";
import { button, html } from "../dom.ts";
import { download } from "../download.ts";
import { icon } from "../icons.ts";
import { words } from "../words.ts";
import { calendarFile } from "./calendar.ts";
import { titleOf } from "./legs.ts";

/** Ways to take a journey away. `link` gives the page's present request. */
export function actions(journey: Journey, request: Request, link: () => Link): HTMLElement {
  const address = () => {
    // "Now" would be another time for whoever opens it.
    const fixed = link();
    fixed.set("at", request.at);
    return new URL(`#${fixed}`, location.href).href;
  };
  const outcome = html("p", { "aria-live": "polite" });
  const share = async () => {
    outcome.textContent = await shared(titleOf(journey), address());
  };
  const keep = () => download(calendarFile(journey, address()));
  return html(
    "div",
    { class: "actions" },
    button({ class: "action" }, share, icon("share"), words.actions.share),
    button({ class: "action" }, keep, icon("calendar"), words.actions.calendar),
    button({ class: "action" }, () => print(), icon("print"), words.actions.print),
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
