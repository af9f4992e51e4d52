export type Header = [name: string, value: string];

/** Reads the text of `--header`. The fault does not repeat it, since it may hold a key. */
export function parseHeader(text: string): Header {
  const [, name, value] = /^\s*([\w-]+)\s*:([ -~]*)$/.exec(text) ?? [];
  if (!name || value === undefined) throw new Error("--header must be a name, a colon and a value");
  return [name, value.trim()];
}
