/** The files of one network. */
export interface Downloads {
  snapshot: string;
  /** Its timetables for earlier or later days. Each holds until the next begins. */
  otherSnapshots?: string[];
  /** `snapshot` is also there as a base and so many pieces, which the page fetches instead. */
  pieces?: number;
}

/** The base has the number 0. */
export function pieceOf(snapshot: string, number: number): string {
  return snapshot.replace(/(\.surehop)?$/, `.${number}.surehop`);
}

/** The one to open comes first. */
export function downloadsOf({
  snapshot,
  otherSnapshots = [],
  pieces = 0,
}: Downloads): [string, ...string[]] {
  const rest = Array.from({ length: pieces }, (_, index) => pieceOf(snapshot, index + 1));
  return pieces > 0 ? [pieceOf(snapshot, 0), ...rest] : [snapshot, ...otherSnapshots];
}
