#!/usr/bin/env node

// As `surehop record`. What to make of each answer is decided by the same code, in the compiler's module.

import { existsSync, lstatSync, mkdirSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { initSync, Recorder } from "../../pkg/surehop_compiler.js";
import { writeWhole } from "../lib/files.ts";
import { get } from "../lib/http.ts";
import { packaged } from "../lib/package.ts";
import { attempt, say } from "../lib/terminal.ts";
import { type Job, parseFlags } from "./flags.ts";

const LARGEST = 16 * 2 ** 20;
/** A file takes whole blocks of a disk. */
const BLOCK = 4096;

async function record({
  url,
  output,
  every,
  timeout,
  maxSize,
  count,
  headers,
}: Job): Promise<void> {
  initSync({ module: packaged("surehop_compiler_bg.wasm") });
  mkdirSync(output, { recursive: true });
  const recorder = new Recorder(every * 1000, maxSize);
  let [used, saved] = [diskUse(output), 0];
  for (let number = 1; number <= count; number++) {
    const started = performance.now();
    const reply = await get(url, { bytes: LARGEST, seconds: timeout, headers });
    const [body, failure] = "body" in reply ? [reply.body] : [undefined, reply];
    const { message, note, warning, error, pause } = recorder.hear(
      Date.now(),
      number === count,
      body,
      failure?.fault,
      failure?.retryAfter,
    );
    if (error) throw new Error(error);
    if (note) say(note);
    if (warning) say(`warning: ${warning}`);
    const path = message && join(output, message[0]);
    if (message && path && !existsSync(path)) {
      const size = blocks(message[1].length);
      // Old days may have been removed meanwhile.
      used = size + (used + size > maxSize ? diskUse(output) : used);
      if (used > maxSize)
        throw new Error(
          `${output} is full after ${saved} messages: build with surehop-site --weeks 4 --prune, or raise --max-size`,
        );
      mkdirSync(dirname(path), { recursive: true });
      writeWhole(path, message[1]);
      saved++;
    }
    if (number < count) await sleep(Math.max(0, started + pause - performance.now()));
  }
  console.log(`Saved ${saved} messages in ${output}`);
}

function blocks(bytes: number): number {
  return BLOCK * Math.ceil(bytes / BLOCK);
}

/** Links are not followed. */
function diskUse(path: string): number {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  return entry?.isDirectory()
    ? readdirSync(path).reduce((sum, name) => sum + diskUse(join(path, name)), 0)
    : blocks(entry?.size ?? 0);
}

const job = await attempt(() => parseFlags(process.argv.slice(2)), 2);
if (typeof job === "string") console.log(job);
else await attempt(() => record(job));
