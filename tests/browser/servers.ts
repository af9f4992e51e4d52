import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { delimiter, join } from "node:path";

/** The path of the first of these programs that is installed. */
export function installed(...names: string[]): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

type Serve = (program: string, folder: string, port: number) => ChildProcess;

/** Each serves `folder`/www on loopback. */
export const SERVERS: Record<string, Serve> = {
  python3: (program, folder, port) =>
    spawn(program, ["-m", "http.server", "-b", "127.0.0.1", "-d", join(folder, "www"), `${port}`], {
      stdio: "ignore",
    }),

  // With gzip in transit, no type for wasm, no sniffing, and the page for any missing file.
  nginx: (program, folder, port) =>
    nginx(
      program,
      folder,
      `types { text/html html; text/css css; text/javascript js; image/svg+xml svg; }
      gzip on; gzip_types *; gzip_vary on;
      add_header X-Content-Type-Options nosniff;
      server { listen 127.0.0.1:${port}; root www; try_files $uri $uri/ /city/index.html; }`,
    ),
};

/** Runs it in `folder`, with these lines in its `http` block. */
export function nginx(program: string, folder: string, http: string): ChildProcess {
  mkdirSync(join(folder, "tmp"));
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
  const settings = `
    daemon off; master_process off; pid nginx.pid; events {}
    http {
      access_log off; ${scratch.map((kind) => `${kind}_temp_path tmp;`).join(" ")}
      ${http}
    }`;
  writeFileSync(join(folder, "nginx.conf"), settings);
  return spawn(program, ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { stdio: "inherit" });
}
