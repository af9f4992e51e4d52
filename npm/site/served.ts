// Checks that a host serves the build that is in a folder. A host may report success and keep the old files.

import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { get } from "../lib/http.ts";
import { say } from "../lib/terminal.ts";
import { Folder } from "./folder.ts";

/** Hosts may rewrite pages and images on their way. */
const COMPARED = /\.(json|js|css|wasm|surehop)$/;
const LONGEST_PAUSE_S = 30;
const PATIENCE_S = 60;

export interface Check {
  address: string;
  output: string;
  /** How long the host may take to change over, in seconds. */
  wait: number;
}

export async function checkServed({ address, output, wait }: Check): Promise<void> {
  const files = [...new Folder(output).builtFiles()].filter(([name]) => COMPARED.test(name));
  if (files.length === 0) throw new Error(`there is no site in ${output}: build it first`);
  // Small files first, so that a host that is still behind costs little.
  files.sort(([, a], [, b]) => a.length - b.length);
  const site = new URL(address);
  site.pathname = site.pathname.replace(/\/(index\.html)?$|$/, "/");
  const shown = site.origin + site.pathname;
  const deadline = Date.now() + wait * 1000;
  let pause = 1;
  for (const [name, bytes] of files) {
    const ask = () => whyNotServed(new URL(encodeURIComponent(name), site), bytes);
    for (let fault = await ask(); fault; fault = await ask()) {
      if (Date.now() + pause * 1000 > deadline)
        throw new Error(`${shown} does not serve the site in ${output}: ${name} ${fault}`);
      say(`${name} ${fault}; trying again in ${pause} s`);
      await sleep(pause * 1000);
      pause = Math.min(2 * pause, LONGEST_PAUSE_S);
    }
  }
  say(`${shown} serves the site in ${output}.`);
}

async function whyNotServed(url: URL, bytes: Buffer): Promise<string | undefined> {
  const reply = await get(url.href, { bytes: 2 ** 31, seconds: PATIENCE_S, onProgress() {} });
  if ("fault" in reply) return `cannot be fetched (${reply.fault})`;
  // Some hosts unpack a snapshot in transit.
  const isUnpacked = () => bytes[0] === 0x1f && gunzipSync(bytes).equals(reply.body);
  return bytes.equals(reply.body) || isUnpacked() ? undefined : "differs";
}
