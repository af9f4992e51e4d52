#!/usr/bin/env node

import { version } from "../../package.json";
import { build } from "./build.ts";
import { HELP, parseFlags } from "./flags.ts";
import { attempt, say } from "./terminal.ts";

const job = attempt(() => parseFlags(process.argv.slice(2)), 2);
if (job === "help") {
  console.log(HELP);
} else if (job === "version") {
  console.log(`surehop-site ${version}`);
} else {
  attempt(() => build(job));
  say(`The site is in ${job.output}. Serve that folder from any static host.`);
}
