import { say, words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { recall } from "../state/habits.ts";
import { ask, store } from "../state/state.ts";

/** The rider's last trips, while the form lacks an end. */
export function showRecentTrips(): void {
  store.watch(["network", "result"], ({ network, query }) => {
    const trips =
      query.from && query.to ? [] : recall().trips.filter((it) => it.network === network?.name);
    const rows = trips.map(({ from, to }) => {
      const take = () => {
        byId("sheet-body").focus();
        ask({ from, to }, "step");
      };
      return button(
        { class: "action" },
        take,
        icon("clock"),
        say(words.journey.title, { from: from.name, to: to.name }),
      );
    });
    byId("recent").replaceChildren(
      ...(rows.length > 0 ? [html("h2", {}, words.device.recent), ...rows] : []),
    );
  });
}
