// Whether text can tell two members of a `t.oneOf` apart.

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

class Comparison {
  /** The pairs under way. A recursive type that meets itself again adds nothing new. */
  private readonly open: [UnknownType, UnknownType][] = [];

  constructor(private readonly isPlain: boolean) {}

  /** `undefined` stands for any value. */
  types(a: UnknownType | undefined, b: UnknownType | undefined): Overlap {
    if (!a || !b) return Overlap.Ambiguous;
    const { open, isPlain } = this;
    if (a === b || open.some((pair) => pair[0] === a && pair[1] === b)) return Overlap.Harmless;
    // That a member's own hook made an array is checked on saving.
    const forms = (type: UnknownType): Form[] =>
      formsOf(type, isPlain).filter(({ rare }) => open.length > 1 || rare !== "sized");
    open.push([a, b]);
    const overlaps = forms(a).flatMap((one) => forms(b).map((other) => this.forms(one, other)));
    open.pop();
    return worst(overlaps);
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

export function overlapOf(a: UnknownType, b: UnknownType, isPlain: boolean): Overlap {
  return new Comparison(isPlain).types(a, b);
}
