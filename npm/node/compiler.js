// Node cannot fetch a file, so here the module is loaded on import. `init()` then does nothing.

import { readFileSync } from "node:fs";
import { initSync } from "../../pkg/surehop_compiler.js";

initSync({ module: readFileSync(new URL("../../pkg/surehop_compiler_bg.wasm", import.meta.url)) });

export * from "../../pkg/surehop_compiler.js";
export { default } from "../../pkg/surehop_compiler.js";
