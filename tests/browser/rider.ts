import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { village } from "./feeds.ts";
import { Host } from "./host.ts";

export const SLIDERS = ["Reliability", "Transfers", "Walking"] as const;
type Field = "From" | "To" | "Via" | "Stop";

/** A link to the trip that `travel` types in. */
export const TRIP = "v=1&from=Ärztehaus&to=Вокзал&at=2024-03-06T07:55";

/** The page, as a rider finds things on it: by their role and name. */
export class Rider {
  readonly list: Locator;
  readonly journeys: Locator;
  readonly best: Locator;
  readonly notice: Locator;
  readonly map: Locator;
  /** Every address outside the site that the page asked for. None is really fetched. */
  readonly outside: string[] = [];

  constructor(
    readonly page: Page,
    private readonly host: Host,
  ) {
    this.list = page.getByRole("list", { name: "Journeys" });
    this.journeys = this.list.getByRole("listitem");
    this.best = this.journeys.first();
    this.notice = page.getByRole("status");
    this.map = page.getByRole("region", { name: "Map" });
  }

  async visit(): Promise<void> {
    await this.page.goto(this.host.url);
  }

  /** Opens the village on a trip at 07:55. */
  async travel(from = "Ärztehaus", to = "Вокзал", otherFiles = {}): Promise<void> {
    this.host.offer(village(otherFiles));
    await this.visit();
    await expect(this.notice).toContainText("Where from?");
    await this.setTime("2024-03-06", "07:55");
    await this.choose("From", from);
    await this.choose("To", to);
  }

  /** Opens the village by a link, and waits for its answer. */
  async follow(link: string, otherFiles = {}): Promise<void> {
    this.host.offer(village(otherFiles));
    await this.page.goto(`${this.host.url}#${link}`);
    await expect(this.page.locator("#journeys")).toHaveAttribute("aria-busy", "false");
  }

  /** On a phone, where the form is folded. */
  async unfold(): Promise<void> {
    await this.page.locator("#brief > :first-child").click();
  }

  field(name: Field): Locator {
    return this.page.getByRole("combobox", { name, exact: true });
  }

  slider(name: string): Locator {
    return this.page.getByRole("slider", { name });
  }

  async choose(name: Field, text: string): Promise<void> {
    await this.field(name).fill(text);
    await this.field(name).press("Enter");
    await expect(this.page.locator("[role=listbox][aria-busy=true]")).toHaveCount(0);
    await expect(this.field(name)).toHaveAttribute("aria-expanded", "false");
  }

  async setTime(date: string, time: string): Promise<void> {
    await this.page.getByLabel("Date").fill(date);
    await this.page.getByLabel("Time", { exact: true }).fill(time);
  }

  async setSliders(reliability: number, transfers: number, walking: number): Promise<void> {
    const values = { Reliability: reliability, Transfers: transfers, Walking: walking };
    for (const name of SLIDERS) await this.slider(name).fill(`${values[name]}`);
  }

  /** The lines of the best journey, such as "Bus 1, Bus 2", once the answer is in. */
  async bestLines(): Promise<string> {
    await expect(this.list).toHaveAttribute("aria-busy", "false");
    const badges = this.best.locator("summary .strip").getByRole("img");
    return (await badges.evaluateAll((all) => all.map((badge) => badge.ariaLabel))).join(", ");
  }

  /** The colours of the rides that the map draws. */
  drawnColours(): Promise<(string | null)[]> {
    const rides = this.map.locator(".journey-ride");
    return rides.evaluateAll((all) => all.map((ride) => ride.getAttribute("stroke")));
  }
}

export const test = base.extend<{ host: Host; rider: Rider }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from here
  host: async ({}, use) => {
    const host = new Host();
    await host.start();
    await use(host);
    host.stop();
  },

  rider: async ({ page, host }, use) => {
    const rider = new Rider(page, host);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => {
      faults.push(`a script opened a dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    page.on("console", (message) => {
      if (/Content Security Policy|panicked/.test(message.text())) faults.push(message.text());
    });
    const isOutside = (url: URL) => url.hostname !== "127.0.0.1";
    await page.context().route(isOutside, (route) => {
      rider.outside.push(route.request().url());
      return route.abort();
    });
    await use(rider);
    expect(faults).toEqual([]);
  },
});

export { expect };
