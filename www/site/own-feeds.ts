import { explain } from "../languages/explain.ts";
import { sentence } from "../languages/format.ts";
import { say, words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { icon } from "../lib/icons.ts";
import type { Network } from "../state/settings.ts";
import { Closed, WasmWorker } from "../worker/client.ts";
import type { Given } from "../worker/main.ts";

/** Turns files that the visitor drops or chooses into a network, on the device. */
export class OwnFeeds {
  private readonly title = html("h2", { id: "own-title" });
  private readonly progress = html("progress", { max: 100, "aria-labelledby": this.title.id });
  private readonly note = html("p", { role: "alert" });
  private readonly dismiss = button({}, () => this.dialog.close());
  private readonly dialog = html("dialog", { "aria-labelledby": this.title.id });
  private compiler?: WasmWorker;

  constructor(private readonly onNetwork: (network: Network) => void) {
    this.dialog.append(this.title, this.progress, this.note, this.dismiss);
    this.dialog.addEventListener("close", () => this.dialog.open || this.compiler?.close());
  }

  /** Adds the button to the header, and lets the whole page take a drop. */
  offer(): void {
    const input = html("input", {
      type: "file",
      accept: ".zip,.surehop,.pbf,.csv,.tsv,.txt,.gz,.pb",
      multiple: "",
      hidden: "",
    });
    input.addEventListener("change", () => {
      void this.open([...(input.files ?? [])]);
      // Otherwise the same file, chosen again after a repair, would be no change.
      input.value = "";
    });
    const attributes = { id: "open", "aria-label": words.own.open, title: words.own.open };
    const choose = button(attributes, () => input.click(), icon("open"));
    byId("picker").after(choose, input);

    const invitation = [
      html("strong", {}, words.own.drop),
      `${words.own.extras} ${words.own.private}`,
    ];
    const target = html("div", { id: "drop", hidden: "" }, ...invitation);
    document.body.append(target, this.dialog);
    const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
    addEventListener("dragover", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      target.hidden = this.dialog.open;
    });
    target.addEventListener("dragleave", () => {
      target.hidden = true;
    });
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      target.hidden = true;
      void this.open([...(event.dataTransfer?.files ?? [])]);
    });
  }

  private async open(files: File[]): Promise<void> {
    const [first] = files;
    if (!first) return;
    this.compiler?.close();
    const given = sorted(files);
    const name =
      given.feeds.map((file) => file.name.replace(/\.(zip|surehop)$/i, "")).join(" + ") ||
      first.name;
    const add = (snapshot: Blob, warnings: string[] = [], notes: string[] = []) => {
      this.dialog.close();
      const address = URL.createObjectURL(snapshot);
      this.onNetwork({
        id: name,
        name,
        snapshot: address,
        fictional: false,
        own: { warnings, notes },
      });
    };
    if (files.length === 1 && /\.surehop$/i.test(first.name)) return add(first);

    this.show(say(words.own.reading, { name }), words.own.private, true);
    const compiler = new WasmWorker(({ percent = 0 }) => {
      this.progress.value = percent;
    });
    this.compiler = compiler;
    try {
      const { snapshot, warnings, notes } = await compiler.call("compile", given);
      add(new Blob([snapshot], { type: "application/octet-stream" }), warnings, notes);
    } catch (error) {
      if (error instanceof Closed) return;
      this.show(say(words.own.failed, { name }), sentence(explain(error)), false);
    } finally {
      compiler.close();
    }
  }

  private show(title: string, note: string, isWorking: boolean): void {
    this.title.textContent = title;
    this.note.textContent = note;
    this.progress.removeAttribute("value");
    this.progress.hidden = !isWorking;
    this.dismiss.textContent = isWorking ? words.own.cancel : words.site.close;
    if (!this.dialog.open) this.dialog.showModal();
  }
}

/** Beside a zip, a table or a message is history, and so is a zip that says so by its name. */
function sorted(files: File[]): Given {
  const osm = files.find(({ name }) => /\.pbf$/i.test(name));
  const isHistory = ({ name }: File) =>
    /\.(csv|tsv|txt|gz|pb)$|history|observed|recorded|tides|visits/i.test(name);
  const rest = files.filter((file) => file !== osm);
  const feeds = rest.every(isHistory) ? rest : rest.filter((file) => !isHistory(file));
  return { feeds, observed: rest.filter((file) => !feeds.includes(file)), osm };
}
