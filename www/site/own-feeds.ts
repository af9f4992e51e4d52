import { explain } from "../languages/explain.ts";
import { sentence } from "../languages/format.ts";
import { language, say, words } from "../languages/words.ts";
import { button, byId, html } from "../lib/dom.ts";
import { readFile } from "../lib/files.ts";
import { icon } from "../lib/icons.ts";
import type { Network } from "../state/settings.ts";
import { Closed, WasmWorker } from "../worker/client.ts";
import { keep, kept, type OwnNetwork } from "./own-store.ts";

/** What unzipped tables are called, until their agency is known. */
const TABLES = "GTFS";

/** Turns files that the visitor drops or chooses into a network, on the device. */
export class OwnFeeds {
  private readonly title = html("h2", { id: "own-title" });
  private readonly progress = html("progress", { max: 100, "aria-labelledby": this.title.id });
  private readonly note = html("p", { role: "alert" });
  private readonly dismiss = button({}, () => this.dialog.close());
  private readonly dialog = html("dialog", { "aria-labelledby": this.title.id });
  private compiler?: WasmWorker;

  constructor(
    private readonly sites: Network[],
    private readonly onNetwork: (network: Network) => void,
  ) {
    this.dialog.append(this.title, this.progress, this.note, this.dismiss);
    this.dialog.addEventListener("close", () => this.dialog.open || this.compiler?.close());
  }

  /** The networks that were opened in this tab before it was reloaded. */
  async restore(): Promise<Network[]> {
    return (await kept()).filter(({ name }) => !this.isTaken(name)).map(networkOf);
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
    if (files.length === 0) return;
    this.compiler?.close();
    const name = titleOf(files.map((file) => file.name));
    this.show(say(words.own.reading, { name }), words.own.private, true);
    const compiler = new WasmWorker(({ percent = 0 }) => {
      this.progress.value = percent;
    });
    this.compiler = compiler;
    try {
      const own = await read(files, compiler);
      // The site's own networks keep their names, which links and stored trips go by.
      while (this.isTaken(own.name)) own.name += " (2)";
      if (!(await keep(own))) own.notes.push(words.own.notKept);
      if (this.compiler !== compiler || !this.dialog.open) return;
      this.dialog.close();
      this.onNetwork(networkOf(own));
    } catch (error) {
      if (error instanceof Closed) return;
      this.show(say(words.own.failed, { name }), sentence(explain(error)), false);
    } finally {
      compiler.close();
    }
  }

  private isTaken(name: string): boolean {
    return this.sites.some((network) => [network.id, network.name].includes(name));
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

async function read(files: File[], worker: WasmWorker): Promise<OwnNetwork> {
  const [lone] = files;
  const asItIs = files.length === 1 && lone && (await snapshotIn(lone));
  const [{ snapshot, warnings, notes }, sources] = asItIs
    ? [{ snapshot: asItIs, warnings: [], notes: [] }, [lone.name]]
    : await worker.call("compile", files);
  // On trial, so that a network that cannot be opened never takes the place of one that is.
  const { agencies } = await worker.call("open", snapshot, language);
  const name = sources.map(stemOf).join(" + ") || agencies[0] || TABLES;
  return { name, bytes: snapshot.buffer, warnings, notes };
}

/** A snapshot may have any name and may be unpacked. One that is damaged is known by its name. */
async function snapshotIn(file: File): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const start = String.fromCharCode(...(await readFile(file, 16)));
  const isOne = start.startsWith("\x1f\x8b") || start.endsWith("surehop");
  const isNamedSo = /\.surehop$/i.test(file.name) && !start.startsWith("PK");
  return isOne || isNamedSo ? readFile(file) : undefined;
}

function networkOf({ name, bytes, ...own }: OwnNetwork): Network {
  const snapshot = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  return { id: name, name, snapshot, fictional: false, own };
}

function titleOf(names: string[]): string {
  const whole = names.filter((name) => names.length === 1 || stemOf(name) !== name);
  return whole.map(stemOf).join(" + ") || TABLES;
}

function stemOf(name: string): string {
  return name.replace(/(.)\.(zip|surehop)$/i, "$1");
}
