// The contenders' side of the exchange that benches/speed/contender.rs describes.

import { existsSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

/** On Linux: the thread's own time, without the compiler and collector that nobody waits for. */
const THREAD = "/proc/thread-self/schedstat";
const knowsThread = existsSync(THREAD);

function processorMilliseconds() {
  // Asking for this also has the kernel bring the thread's count up to date.
  const { user, system } = process.cpuUsage();
  if (!knowsThread) return (user + system) / 1e3;
  return Number.parseInt(readFileSync(THREAD, "utf8"), 10) / 1e6;
}

function timed(work) {
  const start = processorMilliseconds();
  const outcome = work();
  return [processorMilliseconds() - start, outcome];
}

/** `load` returns a function from two stop ids and a second of the day to a journey's seconds. */
export async function serve(load) {
  const [loading, plan] = timed(load);
  console.log(`${loading}`);
  for await (const line of createInterface({ input: process.stdin })) {
    const [from, to, second] = line.split("\t");
    const [time, length] = timed(() => plan(from, to, Number(second)));
    console.log(`${time} ${length ?? ""}`);
  }
}
