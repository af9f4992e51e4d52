// These functions are sent as text, so they can use nothing from outside themselves.

import type { Call } from "../../www/worker/main.ts";

declare global {
  var probe: {
    /** For each input, the milliseconds until a frame shows a journey that takes it into account. */
    paints: number[];
    /** The same until a frame shows the slider itself moved, which no planner could better. */
    thumbs: number[];
    longTasks: number[];
    frames: number[];
    planner?: Worker;
  };
  var wasmMemories: WebAssembly.Memory[];
}

export function probePage(): void {
  globalThis.probe = { paints: [], thumbs: [], longTasks: [], frames: [] };
  const inputs: number[] = [];
  const afterPaint = (then: () => void) => requestAnimationFrame(() => setTimeout(then));
  const onInput = ({ timeStamp }: Event) => {
    inputs.push(timeStamp);
    afterPaint(() => probe.thumbs.push(performance.now() - timeStamp));
  };
  addEventListener("input", onInput, { capture: true });

  // The list is busy from an input until it has the newest answer.
  new MutationObserver(() => {
    if (document.getElementById("journeys")?.ariaBusy !== "false") return;
    const covered = inputs.splice(0);
    afterPaint(() => probe.paints.push(...covered.map((input) => performance.now() - input)));
  }).observe(document, { subtree: true, attributeFilter: ["aria-busy"] });

  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (this: Worker, call: Call) {
    if (call.method === "plan") probe.planner = this;
    post.call(this, call);
  };

  new PerformanceObserver((tasks) => {
    probe.longTasks.push(...tasks.getEntries().map((task) => task.duration));
  }).observe({ type: "longtask" });

  let lastFrame = 0;
  requestAnimationFrame(function onFrame(now) {
    probe.frames.push(now - lastFrame);
    lastFrame = now;
    requestAnimationFrame(onFrame);
  });
}

/** Chromium slows only the main thread, so a worker holds each plan back for as long as it would take. */
export function probeWorker(slowdown: number): void {
  globalThis.wasmMemories = [];
  for (const name of ["instantiate", "instantiateStreaming"] as const) {
    const instantiate = WebAssembly[name];
    Reflect.set(WebAssembly, name, async (...args: unknown[]) => {
      const made = await Reflect.apply(instantiate, WebAssembly, args);
      wasmMemories.push((made.instance ?? made).exports.memory);
      return made;
    });
  }

  let started: number | undefined;
  addEventListener("message", ({ data }: MessageEvent<Call>) => {
    started = data.method.startsWith("plan") ? performance.now() : undefined;
  });
  const post = postMessage;
  Reflect.set(globalThis, "postMessage", (...args: unknown[]) => {
    const due = started === undefined ? 0 : started + (performance.now() - started) * slowdown;
    while (performance.now() < due);
    Reflect.apply(post, globalThis, args);
  });
}

/** The same 1,000 plans each time: 50 trips, each with a slider at 20 settings. */
export async function planThousand(at: string): Promise<void> {
  const { planner } = probe;
  if (!planner) throw new Error("the page has not planned yet");
  // The page's own calls count up from 0.
  const id = -1;
  const call = (method: string, ...args: unknown[]) =>
    new Promise<unknown>((resolve, reject) => {
      planner.addEventListener("message", function onReply({ data }) {
        if (data.id !== id) return;
        planner.removeEventListener("message", onReply);
        if ("fault" in data) reject(new Error(data.fault));
        else resolve(data.value);
      });
      planner.postMessage({ id, method, args });
    });
  const stops = (await call("stopsAround", { lat: 0, lon: 0 }, Infinity)) as { place: string }[];
  const place = (index: number) => stops[(index * 7919) % stops.length]?.place;
  for (let trip = 0; trip < 50; trip++) {
    const slider = `${["reliability", "transfers", "walking"][trip % 3]}`;
    for (let step = 0; step < 20; step++) {
      const ends = { from: place(2 * trip), to: place(2 * trip + 1) };
      await call("plan", { ...ends, at, [slider]: step / 10, alternatives: step === 0 ? 3 : 0 });
    }
  }
}
