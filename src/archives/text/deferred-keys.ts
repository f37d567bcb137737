// Deferred values all land in one node, where their names repeat, and `JSON.parse` keeps only the last
// of equal keys. So a repeat is numbered, after a NUL: C++ ends a name there, and still finds it.

export const REPEAT_MARK = "\0#";

/** The key of the `count`th deferred value of this name in its node. */
export function repeatKey(name: string, count: number): string {
  return name + REPEAT_MARK + count;
}

/** Gives the deferred values of one node keys of their own. */
export class DeferredKeys {
  /** For each name in use, how many deferred values have it. */
  private readonly counts = new Map<string, number>();

  constructor(namesInUse: Iterable<string>) {
    for (const name of namesInUse) this.counts.set(name, 0);
  }

  /** The node holds `unnamedCount` unnamed values so far. */
  named(name: string, unnamedCount: number): string {
    const index = /^value(0|[1-9]\d*)$/.exec(name)?.[1];
    const isInUse = this.counts.has(name) || Number(index) < unnamedCount;
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return isInUse ? repeatKey(name, count) : name;
  }

  /** An unnamed value clashes only with a value that was given such a name; it is number 0. */
  unnamed(index: number): string {
    const name = `value${index}`;
    return this.counts.has(name) ? repeatKey(name, 0) : name;
  }
}
