import { Closed, WasmWorker } from "./client.ts";
import type { Methods } from "./main.ts";

/**
 * A second planner on the open network, for work that must never hold up an answer. A search cannot
 * be interrupted, so it needs a thread of its own. It starts when it is first needed.
 */
export class Spare {
  private main?: WasmWorker;
  private worker?: WasmWorker;
  private opened?: Promise<void>;
  /** What it has yet to hear of each live source. */
  private readonly news = new Map<string, [message: Uint8Array | undefined, now: number]>();

  open(main: WasmWorker): void {
    this.main = main;
  }

  close(): void {
    this.worker?.close();
    this.main = this.worker = this.opened = undefined;
    this.news.clear();
  }

  async call<Name extends keyof Methods>(method: Name, ...args: Parameters<Methods[Name]>) {
    if (!this.main) throw new Closed();
    this.worker ??= new WasmWorker();
    const { worker } = this;
    this.opened ??= this.main.call("parts").then((parts) => worker.call("assemble", parts));
    await this.opened;
    const told = [...this.news].map(([source, news]) => worker.call("hear", source, ...news));
    this.news.clear();
    await Promise.all(told);
    return worker.call(method, ...args);
  }

  /** Gives both planners a source's message, or without one makes them forget its last. */
  async broadcast(source: string, message: Uint8Array | undefined, now: number) {
    this.news.set(source, [message, now]);
    return this.main?.call("hear", source, message, now);
  }
}
