/** One plain value, and the views that are drawn from it. */
export class Store<State extends object, Cause> {
  private readonly views: { keys: (keyof State)[]; draw(state: State, cause?: Cause): void }[] = [];

  constructor(public state: Readonly<State>) {}

  /** Draws now, and whenever one of these fields gets another value. */
  watch(keys: (keyof State)[], draw: (state: State, cause?: Cause) => void): void {
    this.views.push({ keys, draw });
    draw(this.state);
  }

  set(changes: Partial<State>, cause?: Cause): void {
    const before = this.state;
    const after = { ...before, ...changes };
    this.state = after;
    for (const { keys, draw } of this.views) {
      // A view may have set more by now.
      if (keys.some((key) => before[key] !== after[key])) draw(this.state, cause);
    }
  }
}
