import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const SITE = process.env.SUREHOP_SITE ?? "dist";
const SUB_PATH = "/some/sub path/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};

/** A plain file server with a copy of the built site under a sub-path. A test may change both. */
export class Host {
  readonly files = new Map<string, Buffer | string>(
    readdirSync(SITE).map((name) => [name, readFileSync(join(SITE, name))]),
  );
  /** Further headers, by file. */
  readonly headers = new Map<string, Record<string, string>>();
  /** Files that never arrive. */
  readonly stalled = new Set<string>();
  /** Files of which only the first half arrives. */
  readonly cutOff = new Set<string>();
  readonly requested: string[] = [];
  /** Answers for a missing file with the page, as hosts of single-page sites do. */
  hidesMissingFiles = false;
  url = "";

  private readonly server = createServer((request, response) => {
    const path = decodeURI(request.url ?? "").replace(/\?lang=\w+$/, "");
    let name = path.startsWith(SUB_PATH) ? path.slice(SUB_PATH.length) || "index.html" : path;
    this.requested.push(name);
    if (this.stalled.has(name)) return;
    if (this.hidesMissingFiles && !this.files.has(name)) name = "index.html";
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    const headers = { "content-type": type, ...this.headers.get(name) };
    const bytes = Buffer.from(this.files.get(name) ?? "");
    response.writeHead(this.files.has(name) ? 200 : 404, {
      ...headers,
      "content-length": bytes.length,
    });
    if (this.cutOff.has(name)) response.write(bytes.subarray(0, bytes.length / 2));
    else response.end(bytes);
  });

  async start(): Promise<void> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    const { port } = this.server.address() as AddressInfo;
    this.url = `http://127.0.0.1:${port}${encodeURI(SUB_PATH)}`;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  get settings() {
    return JSON.parse(String(this.files.get("site.json")));
  }

  change(settings: object): void {
    this.files.set("site.json", JSON.stringify({ ...this.settings, ...settings }));
  }

  /** Changes one of the page's own files, as a new build would. */
  rebuild(name: string, text: string): void {
    const build = JSON.parse(String(this.files.get("build.json")));
    build.files[name] = createHash("sha256").update(text).digest("hex");
    this.files.set(name, text).set("build.json", JSON.stringify(build));
  }

  /** Makes this the site's only network, in the file city.surehop. */
  offer(snapshot: Buffer, network: object = {}): void {
    this.files.set("city.surehop", snapshot);
    this.change({ networks: [{ name: "Testing", snapshot: "city.surehop", ...network }] });
  }
}
