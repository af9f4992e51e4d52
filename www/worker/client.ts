import { Fault } from "../lib/fault.ts";
import type { Call, Methods, Reply, Report } from "./main.ts";

const WORKER = "worker.js";

/** Why a call has no result when its worker was closed first. It is no fault. */
export class Closed extends Error {}

/** A worker of its own for one network's planner, or for one run of the compiler. */
export class WasmWorker {
  private readonly worker = new Worker(WORKER);
  private readonly waiting = new Map<number, (outcome: Reply | Error) => void>();
  private calls = 0;
  private ended?: Error;

  constructor(onProgress?: (report: Report) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<Reply | Report>) =>
      "id" in data ? this.waiting.get(data.id)?.(data) : onProgress?.(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.end(new Fault("unreachable", { file: WORKER }));
    };
  }

  call<Name extends keyof Methods>(method: Name, ...args: Parameters<Methods[Name]>) {
    type Value = Awaited<ReturnType<Methods[Name]>>;
    return new Promise<Value>((resolve, reject) => {
      if (this.ended) return reject(this.ended);
      const id = this.calls++;
      this.waiting.set(id, (outcome) => {
        this.waiting.delete(id);
        if (outcome instanceof Error) reject(outcome);
        else if ("fault" in outcome) reject(Object.assign(new Error(outcome.fault), outcome));
        else resolve(outcome.value as Value);
      });
      this.worker.postMessage({ id, method, args } satisfies Call);
    });
  }

  close(): void {
    this.end(new Closed());
  }

  private end(reason: Error): void {
    this.ended = reason;
    this.worker.terminate();
    for (const settle of this.waiting.values()) settle(reason);
  }
}
