import { button, byId, html } from "./dom.ts";
import { explain } from "./explain.ts";
import { icon } from "./icons.ts";
import type { Network } from "./settings.ts";
import { words } from "./words.ts";
import { Closed, WasmWorker } from "./worker/client.ts";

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
      accept: ".zip,.surehop",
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

    const invitation = [html("strong", {}, words.own.drop), words.own.private];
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
    const name = files.map((file) => file.name.replace(/\.(zip|surehop)$/i, "")).join(" + ");
    const add = (snapshot: Blob, warnings: string[]) => {
      this.dialog.close();
      const address = URL.createObjectURL(snapshot);
      this.onNetwork({ name, snapshot: address, fictional: false, own: { warnings } });
    };
    if (files.length === 1 && /\.surehop$/i.test(first.name)) return add(first, []);

    this.show(words.own.reading(name), words.own.private, true);
    const compiler = new WasmWorker(({ percent = 0 }) => {
      this.progress.value = percent;
    });
    this.compiler = compiler;
    try {
      const { snapshot, warnings } = await compiler.call("compile", files);
      add(new Blob([snapshot], { type: "application/octet-stream" }), warnings);
    } catch (error) {
      if (error instanceof Closed) return;
      this.show(words.own.failed(name), words.sentence(explain(error)), false);
    } finally {
      compiler.close();
    }
  }

  private show(title: string, note: string, isWorking: boolean): void {
    this.title.textContent = title;
    this.note.textContent = note;
    this.progress.removeAttribute("value");
    this.progress.hidden = !isWorking;
    this.dismiss.textContent = isWorking ? words.own.cancel : words.own.close;
    if (!this.dialog.open) this.dialog.showModal();
  }
}
