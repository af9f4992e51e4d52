import type { Sliders } from "../../pkg/surehop.js";
import { explain } from "../languages/explain.ts";
import { sentence } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { button, html } from "../lib/dom.ts";
import { download } from "../lib/download.ts";
import { Dialog } from "../ui/dialog.ts";
import type { Memory } from "./memory.ts";
import { offer } from "./offer.ts";

/** Several times the largest profile. */
const MOST_BYTES = 2 ** 20;

/** Shows what has been learned of the rider, to export, import or erase. */
export function showProfile(memory: Memory, apply: (sliders: Sliders) => void): void {
  const said = words.profile;
  const dialog = new Dialog(said.title);
  const run = (change: () => Promise<string | undefined>) => {
    dialog.wait();
    change()
      .then(show)
      .catch((error) => dialog.show(html("p", {}, sentence(explain(error)))));
  };
  const erase = async () => {
    memory.erase();
    return said.erased;
  };

  async function show(news?: string): Promise<void> {
    const { profile, choices, sliders } = await memory.recall();
    const take = () => {
      dialog.close();
      apply(sliders);
    };
    const file = new File([JSON.stringify(profile)], "surehop-profile.json");
    const picker = html("input", { type: "file", accept: ".json,application/json", hidden: "" });
    picker.addEventListener("change", () => run(() => importInto(memory, picker.files?.[0])));
    dialog.show(
      news && html("p", { class: "news" }, news),
      memory.trouble && html("p", { class: "caution" }, said[memory.trouble]),
      html("p", {}, choices > 0 ? say(words.taste.fits, { n: choices }) : said.empty),
      choices > 0 && offer(sliders, take),
      html("small", {}, said.privacy),
      html(
        "div",
        { class: "choices" },
        choices > 0 && button({ class: "action" }, () => download(file), said.export),
        button({ class: "action" }, () => picker.click(), said.import),
        !memory.isEmpty && button({ class: "action" }, () => run(erase), said.erase),
        picker,
      ),
    );
  }
  run(async () => undefined);
}

/** Returns what the rider is told. */
async function importInto(memory: Memory, file?: File): Promise<string | undefined> {
  if (!file) return undefined;
  const { imported, tooLarge, notJson } = words.profile;
  const refusal = (cause: string) => say(words.profile.notImported, { file: file.name, cause });
  if (file.size > MOST_BYTES) return refusal(tooLarge);
  try {
    await memory.replace(Object(JSON.parse(await file.text())));
    return imported;
  } catch (error) {
    return refusal(error instanceof SyntaxError ? notJson : explain(error));
  }
}
