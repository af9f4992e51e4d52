import type { Dilemma, Journey, Sliders } from "../../pkg/surehop.js";
import { factsOf } from "../journeys/card.ts";
import { glance } from "../journeys/glance.ts";
import { scaleOf } from "../journeys/list.ts";
import { explain } from "../languages/explain.ts";
import { sentence } from "../languages/format.ts";
import { clockOf } from "../languages/time.ts";
import { say, words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";
import { Dialog } from "../ui/dialog.ts";
import type { OpenPlanner } from "../worker/planner.ts";
import type { Memory } from "./memory.ts";
import { offer } from "./offer.ts";

const QUESTIONS = 6;

/** "Find my settings": either-or questions from real journeys, and then the setting that fits. */
export async function quiz(
  planner: OpenPlanner,
  memory: Memory,
  apply: (sliders: Sliders) => void,
) {
  const dialog = new Dialog(words.quiz.title);
  dialog.show(html("p", {}, words.quiz.thinking));
  try {
    // New answers take the place of the last ones, but only once all are given.
    let study = await planner.call("study", (await memory.recall()).profile, undefined, true);
    let asked = 0;
    for (; asked < QUESTIONS; asked++) {
      const dilemma = await planner.call("dilemma", study.profile);
      if (!dilemma) break;
      const chosen = await ask(dialog, dilemma, asked + 1);
      dialog.wait();
      const others = dilemma.journeys.map((journey) => journey.terms);
      study = await planner.call("study", study.profile, {
        chosen: chosen.terms,
        others,
        isAnswer: true,
      });
    }
    if (asked > 0) memory.keep(study);
    const take = () => {
      dialog.close();
      apply(study.sliders);
    };
    if (asked === 0) dialog.show(html("p", {}, words.quiz.nothingToAsk));
    else
      dialog.show(
        html("p", {}, say(words.taste.fits, { n: study.choices })),
        offer(study.sliders, take),
      );
  } catch (error) {
    dialog.show(html("p", {}, sentence(explain(error))));
  }
}

function ask(dialog: Dialog, { from, to, request, journeys }: Dilemma, number: number) {
  // The planner puts its own favourite first, which would lead the rider.
  const byArrival = [...journeys].sort((a, b) => a.terms.time - b.terms.time);
  const context = { request, ...scaleOf(journeys) };
  return new Promise<Journey>((resolve) => {
    dialog.show(
      html("small", {}, say(words.quiz.progress, { n: number, all: QUESTIONS })),
      html(
        "p",
        {},
        say(words.quiz.question, { from: from.name, to: to.name, time: clockOf(request.at ?? "") }),
      ),
      ...byArrival.map((journey) =>
        button(
          { class: "either" },
          () => resolve(journey),
          ...glance(journey, context),
          factsOf(journey),
        ),
      ),
    );
  });
}
