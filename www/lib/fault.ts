export type FaultCode =
  | "badSetting"
  | "compilerCrashed"
  | "crashed"
  | "damaged"
  | "missing"
  | "needsServer"
  | "newerSettings"
  | "notJson"
  | "refused"
  | "unreachable"
  | "unreadable";

/** An error that the page words in the rider's language: by its code, as it does the planner's. */
export class Fault extends Error {
  constructor(
    readonly code: FaultCode,
    readonly values: Record<string, string | number> = {},
  ) {
    super([code, ...Object.values(values)].join(": "));
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
