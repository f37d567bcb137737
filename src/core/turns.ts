/** Runs the work on each key in the order in which it was asked for. */
export class Turns<Key> {
  private readonly last = new Map<Key, Promise<void>>();

  /** Runs `work` once the earlier work on `key` has settled; at once, if there is none. */
  take<T>(key: Key, work: () => Promise<T>): Promise<T>;
  take<T>(key: Key, work: () => T | Promise<T>): T | Promise<T>;
  take<T>(key: Key, work: () => T | Promise<T>): T | Promise<T> {
    const earlier = this.last.get(key);
    const result = earlier ? earlier.then(work) : work();
    if (!isThenable(result)) return result;
    const leave = (): void => {
      if (this.last.get(key) === settled) this.last.delete(key);
    };
    const settled = result.then(leave, leave);
    this.last.set(key, settled);
    return result;
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}
