import type { Answer, Request, Sliders } from "../../pkg/surehop.js";
import type { Downloads } from "../lib/downloads.ts";
import { Closed, WasmWorker } from "./client.ts";
import type { Methods, Report } from "./main.ts";

/** A step that is not yet foreseen waits behind so many answers. */
const FORESEEN_AT_ONCE = 7;

/** The planner of whichever network is open. */
export class OpenPlanner {
  /** A call may then have to wait for a download. */
  lacksPieces = false;
  private worker?: WasmWorker;
  /** For one slider of one request, by each setting's request as JSON. */
  private foreseen?: { subject: string; answers: Map<string, Answer> };

  open(onProgress: (report: Report) => void): void {
    this.worker = new WasmWorker((report) => {
      if (report.percent === 100 && report.isOfPieces) this.lacksPieces = false;
      onProgress(report);
    });
  }

  load({ snapshot, otherSnapshots, pieces }: Downloads, language: string) {
    this.lacksPieces = Boolean(pieces);
    return this.call("open", { snapshot, otherSnapshots, pieces }, language, Date.now());
  }

  close(): void {
    this.worker?.close();
    this.worker = undefined;
    this.foreseen = undefined;
  }

  async call<Name extends keyof Methods>(method: Name, ...args: Parameters<Methods[Name]>) {
    if (!this.worker) throw new Closed();
    return this.worker.call(method, ...args);
  }

  async plan(request: Request): Promise<Answer> {
    return this.foreseen?.answers.get(JSON.stringify(request)) ?? this.call("plan", request);
  }

  /** Fetches a slider's answers before it moves, since a worker's reply would miss the frame. */
  async foresee(request: Request, slider: keyof Sliders, values: number[]): Promise<void> {
    const distance = (value: number) => Math.abs(value - (request[slider] ?? 1));
    const nearestFirst = [...values].sort((a, b) => distance(a) - distance(b));
    const requests = nearestFirst.map((value) => ({ ...request, [slider]: value }));
    const subject = JSON.stringify({ ...request, [slider]: null });
    // The paper's engine searches anew at each setting.
    if (request.engine === "paper" || this.foreseen?.subject === subject) return;
    const foreseen = { subject, answers: new Map<string, Answer>() };
    this.foreseen = foreseen;
    while (requests.length > 0 && this.foreseen === foreseen) {
      const batch = requests.splice(0, FORESEEN_AT_ONCE);
      // What is wrong with a request is said when it is planned.
      const answers = await this.call("planAll", batch).catch(() => []);
      for (const [index, answer] of answers.entries()) {
        foreseen.answers.set(JSON.stringify(batch[index]), answer);
      }
    }
  }

  /** Gives it a source's message, or without one makes it forget the last. */
  async hear(source: string, message: Uint8Array | undefined, now: number) {
    this.foreseen = undefined;
    return this.worker?.call("hear", source, message, now);
  }
}
