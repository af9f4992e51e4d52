// The proxy of docs/live.md, as it is written there, in the real nginx.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { IncomingHttpHeaders } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@playwright/test";
import { Agency } from "./realtime.ts";
import { freePort, installed, nginx } from "./servers.ts";

const program = installed("nginx");
const note = program ? "" : " (skipped: nginx is not installed)";

test(`the documented proxy keeps to a quota through an outage and a redirect${note}`, async () => {
  test.skip(!program);
  const [agency, store, inner, port] = [
    new Agency(),
    new Agency(),
    await freePort(),
    await freePort(),
  ];
  await Promise.all([agency.start(), store.start()]);
  const blocks = [...readFileSync("docs/live.md", "utf8").matchAll(/```nginx\n(.*?)```/gs)];
  // Only addresses and times differ. nginx counts in whole seconds, so 1 s lasts for up to 2.
  const [http, site] = blocks.map(([, text = ""]) =>
    text
      .replace("/var/cache/nginx-live", "cache")
      .replace(/resolver .*/, "")
      .replaceAll(":8081", `:${inner}`)
      .replaceAll("https://example.org", new URL(agency.url).origin)
      .replace("^https://", "^http://")
      .replace(/(proxy_cache_valid \w+) \d+s/g, "$1 1s"),
  );
  const settings = `${http} server { listen 127.0.0.1:${port}; ${site} }`;
  const server = nginx(`${program}`, test.info().outputPath(), settings);
  const ended = once(server, "exit");
  const url = `http://127.0.0.1:${port}/live/updates.pb`;
  const headers = { cookie: "rider=1", "cache-control": "no-cache" };
  const ask = (index: number) => fetch(`${url}?t=${index}`, { headers, redirect: "manual" });
  const tenRiders = async () => {
    const bodies = [];
    for (let index = 0; index < 10; index++) bodies.push(await (await ask(index)).text());
    return [...new Set(bodies)];
  };
  const heard: (IncomingHttpHeaders & { url?: string })[] = [];
  try {
    await expect(() => fetch(new URL("/", url))).toPass();
    agency.answer = (response) => {
      heard.push({ ...response.req.headers, url: response.req.url });
      const own = { "cache-control": "no-store", "set-cookie": "id=1", vary: "*", expires: "0" };
      setTimeout(() => response.writeHead(200, own).end("first"), 50);
    };
    for (const reply of await Promise.all([1, 2, 3, 4].map(ask))) {
      const sent = ["access-control-allow-origin", "set-cookie"].map((it) => reply.headers.get(it));
      expect([await reply.text(), ...sent]).toEqual(["first", "*", null]);
    }
    expect((await fetch(url, { method: "POST" })).status).toBe(403);
    expect(heard).toMatchObject([{ url: "/trip-updates.pb", "x-api-key": "KEY" }]);
    expect(heard[0]?.cookie).toBeUndefined();

    agency.answer = (response) => response.writeHead(429).end("over quota");
    await sleep(2000);
    expect([await tenRiders(), agency.requests]).toEqual([["first"], 2]);

    agency.answer = (response) => response.writeHead(302, { location: `${store.url}?s=1` }).end();
    store.answer = (response) =>
      response.end(`${response.req.url} ${response.req.headers["x-api-key"]}`);
    await sleep(2000);
    expect([await tenRiders(), agency.requests, store.requests]).toEqual([
      ["/live.pb?s=1 undefined"],
      3,
      1,
    ]);
  } finally {
    server.kill();
    await ended;
    agency.stop();
    store.stop();
  }
});
