/** Text from feeds and file names must not steer the terminal. */
export function say(text: string): void {
  console.error(text.replace(/[^\P{Cc}\n]/gu, "\uFFFD"));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs a whole command. A fault ends it with one line and this exit status. */
export async function attempt<T>(work: () => T | Promise<T>, status = 1): Promise<T> {
  try {
    return await work();
  } catch (error) {
    say(`error: ${messageOf(error)}`);
    return process.exit(status);
  }
}

/** Shows how far some work has come, in place. A log gets none of it. */
export function progress(): (share: number) => void {
  let shown = 0;
  return (share) => {
    const percent = Math.floor(100 * share);
    if (!process.stderr.isTTY || percent <= shown) return;
    shown = percent;
    process.stderr.write(`  ${percent} %${percent < 100 ? "\r" : "\n"}`);
  };
}

/** A flag's number, which must lie within these bounds. */
export function numberOf(flag: string, text: string, least: number, most: number): number {
  if (text.trim() && +text >= least && +text <= most) return +text;
  throw new Error(`--${flag} must be a number from ${least} to ${most}`);
}

// Nobody may be reading, and that is no reason to stop.
process.stderr.on("error", () => undefined);
