import type { PresentAlert } from "../../pkg/surehop.js";
import { alertBox } from "../journeys/marks.ts";
import { say, words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { store } from "../state/state.ts";
import { Dialog } from "../ui/dialog.ts";
import type { OpenPlanner } from "../worker/planner.ts";

/** A button that lists the network's present alerts, while there are any. */
export function alertsButton(planner: OpenPlanner): HTMLElement {
  let alerts: PresentAlert[] = [];
  const item = ({ alert, lines, stops }: PresentAlert) =>
    html("section", {}, html("small", {}, [...lines, ...stops].join(" · ")), alertBox(alert));
  const element = button({ class: "action", hidden: "" }, () =>
    new Dialog(element.textContent ?? "", "alerts").show(...alerts.map(item)),
  );
  store.watch(["heard", "network"], async ({ heard }) => {
    alerts = heard > 0 ? await planner.call("alerts").catch(() => []) : [];
    element.hidden = alerts.length === 0;
    element.replaceChildren(icon("warning"), say(words.board.alerts, { n: alerts.length }));
  });
  return element;
}
