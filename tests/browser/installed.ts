// The package, as it comes out of `npm pack`, in a folder outside the checkout.

import { execFile, execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const TARBALL = "surehop-0.1.0.tgz";

/** A new folder with the package's file in it. */
export function packed(): string {
  const home = fs.mkdtempSync(join(tmpdir(), "surehop-"));
  // Packed from a copy without scripts, since some versions of npm would build it all again.
  const { scripts: _, ...manifest } = JSON.parse(fs.readFileSync("package.json", "utf8"));
  for (const folder of ["pkg", "npm"])
    fs.cpSync(folder, join(home, "source", folder), { recursive: true });
  fs.writeFileSync(join(home, "source/package.json"), JSON.stringify(manifest));
  execFileSync("npm", ["pack", "./source"], { cwd: home, stdio: "pipe" });
  fs.rmSync(join(home, "source"), { recursive: true });
  return home;
}

export function installed(): string {
  const home = packed();
  fs.writeFileSync(join(home, "package.json"), '{ "type": "module" }');
  execFileSync("npm", ["install", "--offline", "--no-audit", `./${TARBALL}`], {
    cwd: home,
    stdio: "pipe",
  });
  return home;
}

/** Does not block, so that the test's own servers can answer it. */
export function shell(
  cwd: string,
  script: string,
  variables: object = {},
): Promise<{ ok: boolean; said: string }> {
  const env = {
    ...process.env,
    NO_PROXY: "127.0.0.1",
    no_proxy: "127.0.0.1",
    npm_config_offline: "true",
    ...variables,
  };
  return new Promise((resolve) => {
    execFile("bash", ["-ec", script], { cwd, env }, (error, out, said) =>
      resolve({ ok: !error, said: out + said }),
    );
  });
}

/** For Node's `--import`: sets the clock going from this time. */
export function clockAt(time: string | number): string {
  return `data:text/javascript,const{now}=Date;Date.now=()=>now()+(${new Date(time).getTime() - Date.now()})`;
}
