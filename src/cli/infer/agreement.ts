// Whether two shapes could be one type.

import type { Call, Scalar, Shape, Struct } from "./model.js";

/** Scalars of one family may have one type: `int32` and `uint64`, say, whose widths are guesses. */
function family({ type, items }: Scalar, isLenient: boolean): string {
  const isNumber = /int|float/.test(type);
  if (items[0].sample.format !== "xml") return isNumber ? type.replace(/^u|\d+/g, "") : type;
  // XML writes a whole float as it does an integer, and a string may look like either.
  return isNumber || isLenient ? "text" : type;
}

/** An empty vector may be a map, and a null polymorphic pointer may be unique. */
function mayBe({ name, args: [held] }: Call, other: Call): boolean {
  if (name === "vector") return held.kind === "unknown" && other.name.endsWith("map");
  return held.kind === "subclasses" && !held.exact && !held.named[0] && other.name === "unique";
}

function withoutNull(shape: Shape): Shape {
  return shape.kind === "call" && shape.name === "nullable" ? shape.args[0] : shape;
}

export class Agreement {
  /** The structs that must then be one type too. The list grows as the caller compares their fields. */
  readonly pairs: [Struct, Struct][] = [];
  private readonly seen = new Map<Struct, Set<Struct>>();

  /** With `isLenient`, a version tag or a pointer already suggests one type, so XML strings match numbers. */
  constructor(private readonly isLenient: boolean) {}

  holds(first: Shape, second: Shape): boolean {
    const [a, b] = [withoutNull(first), withoutNull(second)];
    if (a === b || a.kind === "unknown" || b.kind === "unknown") return true;
    if (a.kind === "scalar" && b.kind === "scalar") {
      if (a.isSettled && b.isSettled) return a.type === b.type;
      return family(a, this.isLenient) === family(b, this.isLenient);
    }
    if (a.kind === "subclasses" && b.kind === "subclasses")
      return !a.exact || !b.exact || this.holds(a.exact, b.exact);
    if (a.kind === "call" && b.kind === "call") return this.holdsForCalls(a, b);
    if (a.kind !== "struct" || b.kind !== "struct") return false;
    const seen = this.seen.get(a) ?? new Set();
    if (!seen.has(b)) this.pairs.push([a, b]);
    this.seen.set(a, seen.add(b));
    return true;
  }

  private holdsForCalls(a: Call, b: Call): boolean {
    if (a.name.replace("multi", "") !== b.name.replace("multi", ""))
      return mayBe(a, b) || mayBe(b, a);
    if (a.length !== b.length || (a.name !== "variant" && a.args.length !== b.args.length))
      return false;
    return a.args.every((arg, index) => !b.args[index] || this.holds(arg, b.args[index]));
  }
}
