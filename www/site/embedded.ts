import { PlaceField, type PlaceSource } from "../form/place-field.ts";
import { language, words } from "../languages/words.ts";
import { byId, html } from "../lib/dom.ts";
import type { Place } from "../lib/place.ts";
import { Link } from "../state/link.ts";
import { networkCalled } from "../state/network.ts";
import type { Network, Settings } from "../state/settings.ts";
import { applyColor } from "../ui/color.ts";
import { WasmWorker } from "../worker/client.ts";

const SUGGESTIONS = 7;

/** A field for the start, the destination that the frame's address gives, and a link to the page. */
export function showEmbedded(site?: Settings): void {
  if (site?.color) applyColor(site.color);
  const link = new Link(location.hash.slice(1));
  const networks = site?.networks ?? [];
  const source = sourceOf(networkCalled(link.text("network"), networks) ?? networks[0], link);
  const go = html(
    "a",
    { class: "action primary", target: "_blank", rel: "noopener" },
    words.site.plan,
  );
  const aim = (from?: Place) => {
    link.setPlace("from", from);
    go.href = `./${location.search}#${link}`;
  };
  const from = new PlaceField("from", source, aim);
  aim();
  from.element.addEventListener("input", ({ target }) => {
    const text = (target as HTMLInputElement).value.trim();
    aim(text ? { name: text, place: text } : undefined);
  });
  // In an open list, Enter takes a suggestion. Otherwise the page reads the text.
  const onKey = ({ key, isComposing, target }: KeyboardEvent) => {
    const isChoosing = (target as Element).hasAttribute("aria-activedescendant");
    if (key === "Enter" && !isComposing && !isChoosing) go.click();
  };
  from.element.addEventListener("keydown", onKey, true);
  const to = html(
    "p",
    { class: "place end-to" },
    html("span", {}, words.form.places.to),
    html("strong", {}, link.place("to")?.name ?? ""),
  );
  byId("embedded").append(html("div", { class: "ends" }, from.element, to), go);
}

/** The timetable is fetched only once the field is used. Without it there are just no suggestions. */
function sourceOf(network: Network | undefined, link: Link): PlaceSource {
  let opened: Promise<WasmWorker> | undefined;
  const open = async () => {
    const worker = new WasmWorker();
    await worker.call("open", network ?? { snapshot: "" }, language);
    return worker;
  };
  return {
    search(text) {
      opened ??= open();
      const found = opened.then((it) =>
        it.call("searchStops", text, SUGGESTIONS, link.place("to")),
      );
      return found.catch(() => []);
    },
  };
}
