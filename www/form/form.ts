import { words } from "../languages/words.ts";
import { button, byId, html, styled } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { ENDS, type End } from "../lib/place.ts";
import { ask, store } from "../state/state.ts";
import type { Sheet } from "../ui/sheet.ts";
import { foldForm } from "./fold.ts";
import { milesChoice, parkedRow } from "./miles.ts";
import { options } from "./options.ts";
import { PlaceField } from "./place-field.ts";
import type { Places } from "./places.ts";
import { whenRow } from "./when.ts";

/** The two ends, the time and the options. */
export function showForm(places: Places, sheet: Sheet): void {
  const field = (role: End | "via") => {
    const field = new PlaceField(role, places, (place) => {
      sheet.raise();
      return places.set({ [role]: place });
    });
    store.watch(["query"], ({ query }) => field.show(query[role]));
    return field;
  };
  const [from, to] = [field("from"), field("to")];
  const swap = async () => {
    await Promise.all([from.accept(), to.accept()]);
    const { query } = store.state;
    // Back on the way out, the bike or car is at the start again.
    const out = query.parkedAt && {
      access: query.egress,
      egress: query.access,
      parkedAt: undefined,
    };
    ask({ from: query.to, to: query.from, ...out }, "step");
  };
  const name = words.form.swap;
  const swapButton = () =>
    button({ class: "swap", "aria-label": name, title: name }, swap, icon("swap"));
  const ends = html("div", { class: "ends" }, from.element, to.element, swapButton());
  byId("ends").append(
    styled(ends, { letters: Math.max(...ENDS.map((end) => words.form.places[end].length)) }),
  );
  const miles = milesChoice();
  byId("timing").append(
    whenRow(),
    miles,
    parkedRow(() => miles.focus()),
    options(field("via")),
  );
  byId("timing").addEventListener("submit", (event) => event.preventDefault());
  foldForm(swapButton());
  store.watch(["network"], ({ network }) => {
    for (const id of ["ends", "timing", "sliders"]) byId(id).toggleAttribute("inert", !network);
  });
}
