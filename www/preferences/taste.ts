import type { Sliders } from "../../pkg/surehop.js";
import type { JourneyList } from "../journeys/list.ts";
import { words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import { SLIDERS } from "../state/query.ts";
import { ask, store } from "../state/state.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { Memory } from "./memory.ts";
import { Pick } from "./pick.ts";
import { showProfile } from "./profile.ts";
import { quiz } from "./quiz.ts";

const PRESETS: Record<keyof typeof words.presets, Sliders> = {
  balanced: { reliability: 1, transfers: 1, walking: 1 },
  fastest: { reliability: 0, transfers: 0, walking: 0 },
  safest: { reliability: 5, transfers: 1, walking: 1 },
  fewestChanges: { reliability: 1, transfers: 5, walking: 1 },
  leastWalking: { reliability: 1, transfers: 1, walking: 5 },
};

/** The menu beside the sliders: presets, and the ways to learn a rider's own setting. */
export class Taste {
  private readonly pick: Pick;
  private readonly menu = html("div", { id: "presets", hidden: "" });
  private readonly opener = button(
    {
      class: "action",
      "aria-controls": "presets",
      "aria-expanded": "false",
      "aria-label": words.taste.menu,
    },
    () => this.setOpen(this.opener.ariaExpanded !== "true"),
    icon("sliders"),
    html("span", {}, words.taste.menu),
  );
  private readonly memory: Memory;

  constructor(
    private readonly planner: OpenPlanner,
    list: JourneyList,
  ) {
    this.memory = new Memory(planner);
    this.pick = new Pick(this.memory, this.apply, list);
    byId("sliders").append(this.opener, this.menu);
    // A popover would do this, but needs Safari 17.
    for (const event of ["pointerdown", "focusin"]) {
      addEventListener(
        event,
        ({ target }) =>
          [this.menu, this.opener].some((it) => target instanceof Node && it.contains(target)) ||
          this.setOpen(false),
      );
    }
    addEventListener("keydown", ({ key }) => {
      if (key !== "Escape" || this.menu.hidden) return;
      this.setOpen(false);
      this.opener.focus();
    });
  }

  private readonly apply = ({ reliability, transfers, walking }: Sliders): void => {
    // The button that was pressed is about to go.
    this.opener.focus();
    const step = (weight: number) => Math.round(weight * 10) / 10;
    ask(
      { reliability: step(reliability), transfers: step(transfers), walking: step(walking) },
      "step",
    );
  };

  private setOpen(isOpen: boolean): void {
    if (isOpen) this.fill();
    this.menu.hidden = !isOpen;
    this.opener.ariaExpanded = `${isOpen}`;
  }

  private fill(): void {
    const item = (name: string, action: () => void) => {
      const act = () => {
        this.setOpen(false);
        this.opener.focus();
        this.pick.startOver();
        action();
      };
      return button({}, act, name);
    };
    const preset = (name: string, setting: Sliders) => {
      const element = item(name, () => this.apply(setting));
      const isSet = SLIDERS.every((name) => setting[name] === store.state.query[name]);
      element.ariaCurrent = `${isSet}`;
      if (isSet) element.append(icon("tick"));
      return element;
    };
    const [rule, names] = [html("hr"), Object.keys(PRESETS) as (keyof typeof PRESETS)[]];
    this.menu.replaceChildren(
      ...names.map((name) => preset(words.presets[name], PRESETS[name])),
      rule,
      item(words.quiz.title, () => quiz(this.planner, this.memory, this.apply)),
      item(words.profile.title, () => showProfile(this.memory, this.apply)),
    );
    if (this.memory.isEmpty) return;
    this.memory.recall().then(
      ({ choices, sliders }) => choices > 0 && rule.before(preset(words.taste.mine, sliders)),
      () => undefined,
    );
  }
}
