#!/usr/bin/env node

import { version } from "../../package.json";
import { attempt, say } from "../lib/terminal.ts";
import { build } from "./build.ts";
import { HELP, parseFlags } from "./flags.ts";
import { checkServed } from "./served.ts";

/** The exit status of a build that has published its site, which nonetheless needs its host. */
const STALLED = 3;

const job = await attempt(() => parseFlags(process.argv.slice(2)), 2);
if (job === "help") {
  console.log(HELP);
} else if (job === "version") {
  console.log(`surehop-site ${version}`);
} else if ("address" in job) {
  await attempt(() => checkServed(job));
} else {
  const faults = await attempt(() => build(job));
  say(`The site is in ${job.output}. Serve that folder from any static host.`);
  for (const fault of faults) say(`error: it has stopped learning: ${fault}`);
  if (faults.length > 0) process.exitCode = STALLED;
}
