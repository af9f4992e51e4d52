// A browser's storage may be refused, full, damaged or from a later Surehop. None of that throws here.

export interface Stored<T> {
  /** Nothing if there is no usable value. */
  load(): T | undefined;
  /** False if it could not be kept. */
  save(value: T): boolean;
  forget(): void;
}

/** One named value of this site. `read` checks what was found, and may throw. */
export function stored<T>(name: string, version: number, read: (value: unknown) => T): Stored<T> {
  // Several sites may share a host.
  const key = `surehop:${new URL(".", location.href).pathname}:${name}`;
  const found = () => attempt(() => JSON.parse(localStorage.getItem(key) ?? ""));
  return {
    load() {
      const entry = found();
      return entry?.version === version ? attempt(() => read(entry.value)) : undefined;
    },
    save(value) {
      if (found()?.version > version) return false;
      const write = () => {
        localStorage.setItem(key, JSON.stringify({ version, value }));
        return true;
      };
      return attempt(write) ?? false;
    },
    forget: () => attempt(() => localStorage.removeItem(key)),
  };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
