// Playwright drives only its own build of WebKit. This drives the system's, through WebDriver.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "@playwright/test";
import { freePort, installed } from "./servers.ts";

const [DRIVER, XVFB] = [installed("WebKitWebDriver"), installed("Xvfb")];
export const hasWebKit = Boolean(DRIVER && XVFB);
export const KEYS = { enter: "\uE007", end: "\uE010", selectAll: "\uE009a" };

export class WebKit {
  constructor(private readonly session: string) {}

  async visit(url: string): Promise<void> {
    await send(`${this.session}/url`, { url });
  }

  /** The function runs in the page, so it sees nothing but its argument. */
  evaluate<T>(work: (text: string) => T, text = ""): Promise<T> {
    const script = `return (${work})(arguments[0])`;
    return send(`${this.session}/execute/sync`, { script, args: [text] });
  }

  /** A selector is CSS, or XPath if it starts with a slash. */
  click(selector: string): Promise<void> {
    return this.act(selector, "click", {});
  }

  type(selector: string, text: string): Promise<void> {
    return this.act(selector, "value", { text });
  }

  private act(value: string, action: string, body: object): Promise<void> {
    return expect(async () => {
      const using = value.startsWith("/") ? "xpath" : "css selector";
      const [id] = Object.values(await send<object>(`${this.session}/element`, { using, value }));
      await send(`${this.session}/element/${id}/${action}`, body);
    }).toPass({ timeout: 30_000 });
  }
}

/** In a window of a desktop's size, on a screen of its own. */
export async function inWebKit(use: (browser: WebKit) => Promise<void>): Promise<void> {
  const flags = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x900x24"];
  const screen = spawn(`${XVFB}`, flags, { stdio: ["ignore", "pipe", "ignore"] });
  const [[display], port] = await Promise.all([once(screen.stdout, "data"), freePort()]);
  const driver = spawn(`${DRIVER}`, ["--host=127.0.0.1", `--port=${port}`], {
    stdio: "ignore",
    // None of the machine's language, proxy or desktop.
    env: {
      PATH: process.env.PATH,
      HOME: test.info().outputDir,
      DISPLAY: `:${Number(`${display}`)}`,
      LANG: "C.UTF-8",
      NO_AT_BRIDGE: "1",
      // With no graphics card, compositing only costs time.
      WEBKIT_DISABLE_COMPOSITING_MODE: "1",
    },
  });
  try {
    const root = `http://127.0.0.1:${port}`;
    await expect(() => fetch(`${root}/status`)).toPass({ timeout: 30_000 });
    const { sessionId } = await send<{ sessionId: string }>(`${root}/session`, {
      capabilities: {},
    });
    const session = `${root}/session/${sessionId}`;
    try {
      await send(`${session}/window/rect`, { width: 1280, height: 900 });
      await use(new WebKit(session));
    } finally {
      await fetch(session, { method: "DELETE" });
    }
  } finally {
    driver.kill();
    screen.kill();
  }
}

async function send<T>(url: string, body: object): Promise<T> {
  const response = await fetch(url, { method: "POST", body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}
