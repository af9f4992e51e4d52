import { expectAccessible } from "./accessibility.ts";
import { village } from "./feeds.ts";
import { expect, test } from "./rider.ts";

test("a browser that is too old is told so", async ({ host, page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(window, "WebAssembly"));
  await page.goto(host.url);
  await expect(page.locator("body")).toHaveText(/^This browser is too old/);
});

test.describe("in Finland", () => {
  test.use({ locale: "fi-FI" });

  test("a site has its own face, language, sliders and view", async ({ host, page }) => {
    host.offer(village());
    host.files.set("logo.svg", `${host.files.get("icon.svg")}`);
    const links = [{ text: "Fares <b>", url: "https://example.org/fares" }];
    host.change({
      logo: "logo.svg",
      links,
      notice: "Streik <i>",
      language: "de",
      sliders: { walking: 3 },
      view: { lat: 50.04, lon: 8.5, zoom: 16 },
      tiles: null,
    });
    await page.goto(host.url);
    await expect(page.getByRole("slider", { name: "Fußweg" })).toHaveValue("3");
    await expect(page.getByText("Streik <i>")).toBeVisible();
    await expect(page.getByRole("link", { name: "Fares <b>" })).toHaveAttribute(
      "href",
      "https://example.org/fares",
    );
    await expect(page.locator(".label-network")).toHaveText(["Вокзал"]);
    expect(host.requested).toContain("logo.svg");
    await expectAccessible(page);

    host.change({ links: [{ text: "x", url: "javascript:alert(1)" }] });
    await page.reload();
    await expect(page.getByRole("status")).toContainText("links[0].url");
  });
});

test("the form that another site embeds opens the planner on its destination", async ({
  host,
  page,
  context,
}) => {
  host.offer(village());
  host.change({ tiles: null });
  host.files.set(
    "venue.html",
    '<iframe title="Plan" src="embed.html#to=stop:C&toName=Our+hall&at=2024-03-06T07:55"></iframe>',
  );
  await page.goto(`${host.url}venue.html`);
  const form = page.frameLocator("iframe");
  await form.getByLabel("From").fill("arzte");
  await form.getByRole("option", { name: "Ärztehaus" }).click();
  const opened = context.waitForEvent("page");
  await form.getByRole("link", { name: "Plan my journey" }).click();
  await expect((await opened).getByRole("combobox", { name: "To", exact: true })).toHaveValue(
    "Our hall",
  );
  await expect((await opened).locator("#journeys > li").first()).toBeVisible();
});
