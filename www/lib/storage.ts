// A browser's storage may be refused, full, damaged or from a later Surehop. None of that throws here.

export interface Stored<T> {
  /** Nothing if there is no usable value. */
  load(): T | undefined;
  /** False if it could not be kept. */
  save(value: T): boolean;
  forget(): void;
  /** Tells of each change that another tab makes. */
  watch(onChange: (value: T | undefined) => void): void;
}

/** One named value of this site. `read` checks what this version or an earlier one left, and may throw. */
export function stored<T>(
  name: string,
  version: number,
  read: (value: unknown, version: number) => T,
): Stored<T> {
  // Several sites may share a host.
  const key = `surehop:${new URL(".", location.href).pathname}:${name}`;
  const found = () => attempt(() => JSON.parse(localStorage.getItem(key) ?? ""));
  return {
    load() {
      const entry = found();
      const isKnown = entry?.version >= 1 && entry.version <= version;
      return isKnown ? attempt(() => read(entry.value, entry.version)) : undefined;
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
    watch(onChange) {
      addEventListener("storage", (event) => event.key === key && onChange(this.load()));
    },
  };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
