import { words } from "./words.ts";
import type { Call, Methods, Reply } from "./worker.ts";

const WORKER = "worker.js";

/** Why a call has no result when its planner was closed first. It is no fault. */
export class Closed extends Error {}

/** One network's planner, in a worker of its own. */
export class PlannerWorker {
  private readonly worker = new Worker(WORKER);
  private readonly waiting = new Map<number, (outcome: Reply | Error) => void>();
  private calls = 0;
  private ended?: Error;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.get(data.id)?.(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.end(new Error(words.faults.unreachable(WORKER)));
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
        else if ("fault" in outcome) reject(new Error(outcome.fault));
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

/**
 * Never runs `task` twice at once. Calls that come while it runs make one more run between them,
 * so a dragged slider builds no queue, and the last run sees the newest state.
 */
export function newestOnly(task: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let isWanted = false;
  const run = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await task();
      }
    } finally {
      running = undefined;
    }
  };
  return () => {
    isWanted = true;
    running ??= run();
    return running;
  };
}
