import { words } from "../languages/words.ts";
import { button, byId, html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { ENDS, type End } from "../lib/place.ts";
import { ask, store } from "../state/state.ts";
import { locate } from "../ui/here.ts";
import type { Sheet } from "../ui/sheet.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { options } from "./options.ts";
import { PlaceField, type PlaceSource } from "./place-field.ts";
import { whenRow } from "./when.ts";

const SUGGESTIONS = 7;

/** The two ends, the time and the options. */
export function showForm(planner: OpenPlanner, sheet: Sheet): void {
  const field = (id: End | "via") => {
    const field = new PlaceField(id, placesOf(planner), (place) => {
      sheet.raise();
      ask({ [id]: place }, "step");
    });
    store.watch(["query"], ({ query }) => field.show(query[id]));
    return field;
  };
  const [from, to] = [field("from"), field("to")];
  const swap = async () => {
    await Promise.all([from.accept(), to.accept()]);
    ask({ from: store.state.query.to, to: store.state.query.from }, "step");
  };
  const name = words.form.swap;
  const ends = html(
    "div",
    { class: "ends" },
    from.element,
    to.element,
    button({ "aria-label": name, title: name }, swap, icon("swap")),
  );
  byId("ends").append(
    styled(ends, { letters: Math.max(...ENDS.map((end) => words.form.places[end].length)) }),
  );
  byId("timing").append(whenRow(), options(field("via")));
  byId("timing").addEventListener("submit", (event) => event.preventDefault());
  store.watch(["network"], ({ network }) => {
    for (const id of ["ends", "timing", "sliders"]) byId(id).toggleAttribute("inert", !network);
  });
}

/** Places near the trip come first. */
export function placesOf(planner: OpenPlanner): PlaceSource {
  const near = () => store.state.position ?? store.state.query.from ?? store.state.query.to;
  return {
    // A planner that cannot search cannot plan either, and says why then.
    search: (text) => planner.call("searchStops", text, SUGGESTIONS, near()).catch(() => []),
    locate: async () => planner.named(await locate()),
  };
}
