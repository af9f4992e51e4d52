// How `cargo xtask` builds a site: with a job as JSON, since the demo has settings that are no flags.

import { build } from "./build.ts";
import { attempt } from "./terminal.ts";

attempt(() => build(JSON.parse(process.argv[2] ?? "")));
