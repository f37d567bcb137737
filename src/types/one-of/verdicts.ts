/**
 * Remembers whether a type takes a value. Each level of a recursive type asks about all the levels
 * below it, so without this the work would grow much faster than the value.
 */
export class Verdicts {
  private readonly known = new Map<object, Map<unknown, boolean>>();
  /** Where each verdict is kept, oldest first. */
  private readonly entries: [Map<unknown, boolean>, unknown][] = [];

  get count(): number {
    return this.entries.length;
  }

  of(type: object, subject: unknown, judge: () => boolean): boolean {
    let verdicts = this.known.get(type);
    if (!verdicts) this.known.set(type, (verdicts = new Map()));
    let verdict = verdicts.get(subject);
    if (verdict === undefined) {
      verdicts.set(subject, (verdict = judge()));
      this.entries.push([verdicts, subject]);
    }
    return verdict;
  }

  /** Forgets all but the oldest `count`. */
  keep(count: number): void {
    while (this.entries.length > count) {
      const [verdicts, subject] = this.entries.pop()!;
      verdicts.delete(subject);
    }
  }
}

const byArchive = /* @__PURE__ */ new WeakMap<object, Verdicts>();

export function verdictsOf(ar: object): Verdicts {
  let verdicts = byArchive.get(ar);
  if (!verdicts) byArchive.set(ar, (verdicts = new Verdicts()));
  return verdicts;
}
