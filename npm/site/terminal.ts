/** Text from feeds and file names must not steer the terminal. */
export function say(text: string): void {
  console.error(text.replace(/[^\P{Cc}\n]/gu, "\uFFFD"));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs a whole command. A fault ends it with one line and this exit status. */
export function attempt<T>(work: () => T, status = 1): T {
  try {
    return work();
  } catch (error) {
    say(`error: ${messageOf(error)}`);
    return process.exit(status);
  }
}
