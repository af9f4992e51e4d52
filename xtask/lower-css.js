// Rewrites `(width < 40rem)` in built style sheets as `(max-width: 39.999rem)`. esbuild would write
// `not (min-width: 40rem)`, and Safari reads that, like the original, only from 16.4.

import { readFileSync, writeFileSync } from "node:fs";
import minMax from "@csstools/postcss-media-minmax";
import postcss from "postcss";

for (const path of process.argv.slice(2)) {
  writeFileSync(path, postcss(minMax()).process(readFileSync(path), { from: path }).css);
}
