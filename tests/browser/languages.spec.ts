import { readdirSync, readFileSync } from "node:fs";
import { IntlMessageFormat } from "intl-messageformat";
import { expectAccessible } from "./accessibility.ts";
import { expect, TRIP, test } from "./rider.ts";

const FOLDER = "www/languages";

function phrasesOf(file: string): Map<string, string> {
  const flat = (value: unknown, path: string): [string, string][] =>
    typeof value === "string"
      ? [[path, value]]
      : Object.entries(value as object).flatMap(([key, it]) => flat(it, `${path}.${key}`));
  return new Map(flat(JSON.parse(readFileSync(`${FOLDER}/${file}`, "utf8")), ""));
}

for (const file of readdirSync(FOLDER).filter((name) => name.endsWith(".json"))) {
  test(`${file} has every phrase, and asks for no value that English lacks`, () => {
    const [own, english] = [phrasesOf(file), phrasesOf("words.en.json")];
    expect([...own.keys()]).toEqual([...english.keys()]);
    for (const [path, phrase] of own) {
      const names = [...`${english.get(path)}`.matchAll(/\{(\w+)/g)].map(([, name]) => [name, 5]);
      const format = new IntlMessageFormat(phrase, file.split(".")[1]);
      expect(format.format(Object.fromEntries(names)), path).not.toMatch(/[{}#]/);
    }
  });
}

test.describe("in Japan", () => {
  test.use({ locale: "ja-JP" });

  test("only the rider's language is fetched", async ({ rider, host, page }) => {
    await rider.follow(TRIP);
    await expect(page.getByRole("list", { name: "経路" })).toContainText("乗換なし");
    expect(host.requested.filter((name) => name.startsWith("words."))).toEqual(["words.ja.json"]);
  });
});

test.describe("in Israel", () => {
  test.use({ locale: "he-IL", viewport: { width: 390, height: 844 } });

  test("a host's one file adds a language, from right to left, with English for the rest", async ({
    rider,
    host,
    page,
  }) => {
    const phrases = {
      form: { places: { from: "מוצא" } },
      journey: { changes: "{n, plural", badDay: 7 },
      modes: null,
    };
    host.files.set("words.he.json", JSON.stringify(phrases));
    await rider.follow(`${TRIP}&transfers=5`);
    await expect(page.locator("html")).toHaveAttribute("dir", "rtl");
    await expect(rider.best).toContainText(/Direct.*Bad day/);
    const starts = (parts: string) =>
      rider.best.locator(parts).evaluateAll((all) => all.map((it) => it.getBoundingClientRect().x));
    const [leaves = 0, arrives = 0] = await starts("summary .times span");
    expect(leaves).toBeGreaterThan(arrives);
    await rider.unfold();
    const [label, field] = await Promise.all(
      [page.getByText("מוצא"), page.getByLabel("מוצא")].map((it) => it.boundingBox()),
    );
    expect(label?.x).toBeGreaterThan(field?.x ?? Infinity);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await expectAccessible(page);
  });
});
