/** Runs the work on each key in the order in which it was asked for. */
export class Turns<Key> {
  private readonly last = new Map<Key, Promise<void>>();

  /** Runs `work` once the earlier work on `key` has settled; at once, if there is none. */
  take<T>(key: Key, work: () => Promise<T>): Promise<T>;
  take<T>(key: Key, work: () => T | Promise<T>): T | Promise<T>;
  take<T>(key: Key, work: () => T | Promise<T>): T | Promise<T> {
    const earlier = this.last.get(key);
    let letNextBegin!: () => void;
    // Taken before the work begins, since that may itself ask for a turn.
    const turn = new Promise<void>((resolve) => (letNextBegin = resolve));
    this.last.set(key, turn);
    const leave = (): void => {
      if (this.last.get(key) === turn) this.last.delete(key);
      letNextBegin();
    };
    let result: T | Promise<T> | undefined;
    try {
      return (result = earlier ? earlier.then(work) : work());
    } finally {
      if (isThenable(result)) result.then(leave, leave);
      else leave();
    }
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}
