import type { Sliders } from "../../pkg/surehop.js";
import { button, byId, html } from "../dom.ts";
import type { Slider } from "../form/slider.ts";
import { icon } from "../icons.ts";
import { words } from "../words.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import { Memory } from "./memory.ts";
import { NAMES } from "./offer.ts";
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
  readonly pick: Pick;
  private readonly menu = html("div", { id: "presets", popover: "" });
  private readonly opener = html(
    "button",
    { type: "button", class: "action", popovertarget: "presets", "aria-label": words.taste.menu },
    icon("sliders"),
    html("span", {}, words.taste.menu),
  );
  private readonly memory: Memory;

  constructor(
    private readonly sliders: Record<keyof Sliders, Slider>,
    private readonly planner: OpenPlanner,
    private readonly changed: () => void,
  ) {
    this.memory = new Memory(planner);
    this.pick = new Pick(this.memory, { now: () => this.setting, apply: this.apply });
    this.menu.addEventListener(
      "beforetoggle",
      () => this.menu.matches(":popover-open") || this.fill(),
    );
    byId("sliders").append(this.opener, this.menu);
  }

  private get setting(): Sliders {
    const { reliability, transfers, walking } = this.sliders;
    return { reliability: reliability.value, transfers: transfers.value, walking: walking.value };
  }

  private readonly apply = (setting: Sliders): void => {
    for (const name of NAMES) this.sliders[name].value = setting[name];
    // The button that was pressed is about to go.
    this.opener.focus();
    this.changed();
  };

  private fill(): void {
    const item = (name: string, action: () => void) => {
      const act = () => {
        this.menu.hidePopover();
        this.opener.focus();
        this.pick.startOver();
        action();
      };
      return button({}, act, name);
    };
    const preset = (name: string, setting: Sliders) => {
      const element = item(name, () => this.apply(setting));
      const isSet = NAMES.every((name) => setting[name] === this.setting[name]);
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
