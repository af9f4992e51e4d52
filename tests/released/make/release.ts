// A built checkout of a release, and the folder for its fixtures. See ../README.md.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium, type Page } from "@playwright/test";
import { fieldsOf, fieldsOfCommands } from "../fields.ts";

export const [checkout = "", release = ""] = process.argv.slice(2).map((path) => resolve(path));
export const program = join(checkout, "target/release/surehop");
export const surehop = await import(join(checkout, "npm/node/planner.js"));
const compiler = await import(join(checkout, "npm/node/compiler.js"));
const scratch = fs.mkdtempSync(join(tmpdir(), "surehop-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));

export const kept = (name: string) => join(release, name);
export const temporary = (name: string) => join(scratch, name);
export const run = (command: string, ...args: string[]) => execFileSync(command, args);
export const readJson = (path: string) => JSON.parse(fs.readFileSync(path, "utf8"));
export const keep = (name: string, value: unknown, indent?: number) =>
  fs.writeFileSync(kept(name), `${JSON.stringify(value, null, indent)}\n`);

/** Lets `visit` use the site that has been written to the temporary folder `site`. */
export async function browse(visit: (page: Page) => Promise<void>): Promise<void> {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  const page = await browser.newPage({ serviceWorkers: "block", locale: "en-GB" });
  await page.context().route("**", (route) => {
    const path = temporary(`site${new URL(route.request().url()).pathname}`);
    return fs.existsSync(path) ? route.fulfill({ path }) : route.abort();
  });
  await visit(page).finally(() => browser.close());
}

/** `unpromised` matches the fields whose presence depends on the delay model. */
export async function recordFields(unpromised: RegExp): Promise<void> {
  const { run } = await import(kept("program.js"));
  const promised = (fields: string[]) => fields.filter((field) => !unpromised.test(field));
  const commands = promised(fieldsOfCommands(program, release, temporary("output")));
  keep("fields.json", { commands, program: promised(fieldsOf(await run(surehop, compiler))) }, 2);
}
