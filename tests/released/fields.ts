// What a program can rely on in an output: the names and types of its fields.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** Each field once, as in `journeys[].cost: number`. */
export function fieldsOf(value: unknown, path = ""): string[] {
  if (value === undefined || value === null) return [];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  const fields = Array.isArray(value)
    ? [`${path}: list`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))]
    : Object.entries(value).flatMap(([name, it]) => fieldsOf(it, path ? `${path}.${name}` : name));
  return [...new Set(fields)].sort();
}

/** Runs a release's `commands.txt` with `program`, and gives the JSON fields of each subcommand. */
export function fieldsOfCommands(program: string, release: string, scratchFile: string) {
  const outputs: Record<string, unknown[]> = {};
  for (const line of readFileSync(join(release, "commands.txt"), "utf8").trim().split("\n")) {
    const [name = "", ...flags] = line.split(" ").map((it) => (it === "$OUT" ? scratchFile : it));
    const text = execFileSync(program, [name, ...flags], {
      cwd: release,
      stdio: "pipe",
    }).toString();
    if (text.startsWith("{")) outputs[name] = [...(outputs[name] ?? []), JSON.parse(text)];
  }
  return fieldsOf(outputs);
}
