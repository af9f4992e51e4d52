import { MINUTE } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { banner } from "../ui/notice.ts";
import type { Status } from "./sw.ts";

/** A page that stays open looks for a new timetable this often. */
const CHECK_MS = 60 * MINUTE;

/** Keeps the site on the device. Without HTTPS or storage, the page works online all the same. */
export async function keepOffline(): Promise<void> {
  const { serviceWorker } = navigator;
  const note = byId("device").appendChild(html("span"));
  serviceWorker.onmessage = ({ data }: MessageEvent<Status>) => {
    note.textContent = data.isKept ? words.device.ready : "";
    showUpdate(data);
    // The service worker writes the site's title into the manifest, so it is read again.
    const manifest = document.querySelector("link[rel=manifest]");
    manifest?.replaceWith(manifest.cloneNode());
  };
  // The connection may be lost between the page's first file and this one.
  while (!(await serviceWorker.register("sw.js").catch(unlessOffline)))
    await new Promise((done) => addEventListener("online", done, { once: true }));
  const registration = await serviceWorker.ready;
  const ask = (question: "status" | "check") => registration.active?.postMessage(question);
  ask("status");
  serviceWorker.addEventListener("controllerchange", () => ask("status"));
  addEventListener("online", () => ask("check"));

  let checked = Date.now();
  const checkIfDue = () => {
    if (document.hidden || Date.now() - checked < CHECK_MS) return;
    checked = Date.now();
    ask("check");
  };
  document.addEventListener("visibilitychange", checkIfDue);
  setInterval(checkIfDue, MINUTE);
}

function unlessOffline(error: unknown): undefined {
  if (navigator.onLine) throw error;
}

function showUpdate({ isKept, isOutdated, badFile }: Status): void {
  const reload = button({ class: "action" }, () => location.reload(), words.banners.reload);
  if (isOutdated) banner("update", words.banners.updated, reload);
  else banner("update", isKept && badFile && say(words.banners.badUpdate, { file: badFile }));
}

/** Where the browser lets a page offer this itself. */
export function offerInstall(event: Event): void {
  const install = () => {
    offer.remove();
    Object(event).prompt();
  };
  const offer = byId("device").appendChild(
    button({ id: "install", class: "action" }, install, words.device.install),
  );
}
