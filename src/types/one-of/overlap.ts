// Whether text can tell two members of a `t.oneOf` apart.

import { resolved } from "../../core/description.js";
import type { Traits } from "../../core/traits.js";
import type { UnknownType } from "../../core/type.js";
import { type Form, formsOf, hasText } from "./forms.js";

/** From best to worst. */
export const enum Overlap {
  /** Nothing that is stored fits both. */
  None,
  /** What fits both loads as the same value. */
  Harmless,
  /** Only a NaN or an infinity, which plain JSON quotes, could be taken for the other. */
  IfNotFinite,
  Ambiguous,
}

function worst(overlaps: readonly Overlap[]): Overlap {
  return overlaps.reduce((a, b) => Math.max(a, b), Overlap.None);
}

function shareText(a: Form, b: Form): boolean {
  if (a.texts) return a.texts.some((text) => hasText(b, text));
  if (b.texts) return shareText(b, a);
  // The strings that have a test are dates and digits.
  return (
    a.stored !== "string" ||
    !a.test ||
    !b.test ||
    a.test === b.test ||
    (a.loadsAs !== "date" && b.loadsAs !== "date")
  );
}

/** Two types that stand at the same place in two members. */
interface TypePair {
  readonly a: UnknownType;
  readonly b: UnknownType;
  overlap: Overlap;
  /** The pairs that hold this one. */
  readonly holders: Set<TypePair>;
}

/**
 * In recursive types a pair's overlap depends on itself. So each pair is kept once, starts as
 * harmless, and is corrected from the pairs inside it until nothing changes.
 */
export class OverlapFinder {
  private readonly pairs = new Map<UnknownType, Map<UnknownType, TypePair>>();
  /** The pairs whose overlap is not final yet. */
  private readonly unsettled = new Set<TypePair>();
  private current: TypePair | undefined = undefined;

  constructor(private readonly traits: Traits) {}

  members(a: UnknownType, b: UnknownType): Overlap {
    if (resolved(a) === resolved(b)) return Overlap.Harmless;
    // That a member's own hook made an array is checked on saving.
    const [one, other] = [a, b].map((type) =>
      formsOf(type, this.traits).filter(({ rare }) => rare !== "sized"),
    );
    // Comparing finds the pairs inside, and the loop reaches those that it adds.
    this.allForms(one, other);
    for (const pair of this.unsettled) this.compare(pair);
    // A clash counts only inside a pair that nothing tells apart, so the others are ruled out first.
    this.correct((found) => found === Overlap.None);
    this.correct(() => true);
    this.unsettled.clear();
    return this.allForms(one, other);
  }

  private correct(isTaken: (found: Overlap) => boolean): void {
    const pending = new Set([...this.unsettled].reverse());
    for (const pair of pending) {
      pending.delete(pair);
      if (pair.overlap === Overlap.None) continue;
      const found = this.compare(pair);
      if (found === pair.overlap || !isTaken(found)) continue;
      pair.overlap = found;
      for (const holder of pair.holders) pending.add(holder);
    }
  }

  private compare(pair: TypePair): Overlap {
    this.current = pair;
    const found = this.allForms(formsOf(pair.a, this.traits), formsOf(pair.b, this.traits));
    this.current = undefined;
    return found;
  }

  /** What is known of a pair so far. `undefined` stands for any value. */
  private types(one: UnknownType | undefined, other: UnknownType | undefined): Overlap {
    if (!one || !other) return Overlap.Ambiguous;
    const [a, b] = [resolved(one), resolved(other)];
    if (a === b) return Overlap.Harmless;
    let partners = this.pairs.get(a);
    if (!partners) this.pairs.set(a, (partners = new Map()));
    let pair = partners.get(b);
    if (!pair) {
      partners.set(b, (pair = { a, b, overlap: Overlap.Harmless, holders: new Set() }));
      this.unsettled.add(pair);
    }
    if (this.current) pair.holders.add(this.current);
    return pair.overlap;
  }

  private allForms(a: readonly Form[], b: readonly Form[]): Overlap {
    return worst(a.flatMap((one) => b.map((other) => this.forms(one, other))));
  }

  private forms(a: Form, b: Form): Overlap {
    if (a.stored !== b.stored) return Overlap.None;
    let overlap = Overlap.Harmless;
    if (a.stored === "array") overlap = this.arrays(a, b);
    else if (a.stored === "object") overlap = this.objects(a, b);
    else if (!shareText(a, b)) return Overlap.None;
    if (overlap === Overlap.None) return overlap;
    if (a.loadsAs !== b.loadsAs) {
      return a.rare === "notFinite" || b.rare === "notFinite"
        ? Overlap.IfNotFinite
        : Overlap.Ambiguous;
    }
    // One description on both sides is one type.
    return typeof a.loadsAs === "object" ? Overlap.Harmless : overlap;
  }

  private arrays(a: Form, b: Form): Overlap {
    const length = a.length ?? b.length;
    if (length !== (b.length ?? length)) return Overlap.None;
    const items = Array.from({ length: length ?? 1 }, (_, index) =>
      this.types(a.itemAt?.(index), b.itemAt?.(index)),
    );
    // With no fixed length, the empty array fits both.
    return length !== undefined && items.includes(Overlap.None)
      ? Overlap.None
      : worst([Overlap.Harmless, ...items]);
  }

  private objects(a: Form, b: Form): Overlap {
    if (!a.keys || !b.keys) return Overlap.Ambiguous;
    const overlaps = [
      a.rest && b.rest ? this.types(a.rest, b.rest) : Overlap.None,
      Overlap.Harmless,
    ];
    for (const name of new Set([...a.keys.keys(), ...b.keys.keys()])) {
      const [one, other] = [a.keys.get(name), b.keys.get(name)];
      const isShared = (one ?? a.rest) && (other ?? b.rest);
      const overlap = isShared
        ? this.types(one ? one.type : a.rest, other ? other.type : b.rest)
        : Overlap.None;
      if (overlap === Overlap.None && (one?.isAlwaysSaved || other?.isAlwaysSaved)) return overlap;
      overlaps.push(overlap);
    }
    return worst(overlaps);
  }
}
