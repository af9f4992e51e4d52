// A release's folder in tests/released, and today's page hosted with its files.

import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test as base, expect } from "./rider.ts";

export const PROGRAM = resolve(process.env.SUREHOP_BIN ?? "target/debug/surehop");

export const lost = (released: string[], today: string[]) =>
  released.filter((it) => !today.includes(it));

interface Fixtures {
  /** Follows a link on today's page, which is hosted with the release's settings and files. */
  open: (link: string) => Promise<void>;
  /** Puts back what the release's page had stored, or only the values with these names. */
  restore: (...names: string[]) => Promise<void>;
}

/** The page's clock stands at `now`. */
export function release(name: string, hosted: string[], now: string) {
  const folder = resolve("tests/released", name);
  const read = (name: string) => readFileSync(join(folder, name));
  const json = (name: string) => JSON.parse(String(read(name)));
  const test = base.extend<Fixtures>({
    open: async ({ host, rider }, use) => {
      for (const name of ["site.json", ...hosted]) host.files.set(name, read(name));
      await rider.page.clock.setFixedTime(now);
      await use(async (link) => {
        await rider.page.goto(`${host.url}#${link}`);
      });
      await expect(rider.page.getByText("Part of this link")).toHaveCount(0);
    },
    restore: async ({ host, page }, use) => {
      await use(async (...names) => {
        // The release's site stood at the root of its host.
        const entries = Object.entries<string>(json("storage.json"))
          .filter(([key]) => names.length === 0 || names.some((it) => key.endsWith(`:${it}`)))
          .map(
            ([key, value]) =>
              [key.replace(":/:", `:${new URL(host.url).pathname}:`), value] as const,
          );
        await page.addInitScript((entries) => {
          for (const entry of entries) localStorage.setItem(...entry);
        }, entries);
      });
    },
  });
  return { folder, read, json, test };
}
