// How `cargo xtask` builds a site: with a job as JSON, since the demo has settings that are no flags.

import { attempt } from "../lib/terminal.ts";
import { build } from "./build.ts";

await attempt(() => build(JSON.parse(process.argv[2] ?? "")));
