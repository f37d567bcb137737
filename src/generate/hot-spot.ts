import type { Dialect } from "./dialect.js";

// Compiling and warming up a function costs about as much as this many uses of its closure.
const HOT_USES = 256;

/** Counts the uses of a closure, and holds its compiled forms, one for each dialect. */
export class HotSpot<F> {
  private uses = 0;
  private lastDialect: Dialect | undefined = undefined;
  private last: F | undefined = undefined;
  private compiled: WeakMap<Dialect, F | undefined> | undefined = undefined;

  constructor(private readonly compile: (dialect: Dialect) => F | undefined) {}

  /** The compiled form, once the closure is hot. */
  get(
    { codeDialect: dialect }: { readonly codeDialect: Dialect | undefined },
    uses = 1,
  ): F | undefined {
    if (dialect === this.lastDialect) return this.last;
    if (!dialect || (this.uses < HOT_USES && (this.uses += uses) < HOT_USES)) return undefined;
    this.last = this.force(dialect);
    this.lastDialect = dialect;
    return this.last;
  }

  force(dialect: Dialect): F | undefined {
    this.compiled ??= new WeakMap();
    if (!this.compiled.has(dialect)) this.compiled.set(dialect, this.compile(dialect));
    return this.compiled.get(dialect);
  }
}
