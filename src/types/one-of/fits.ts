// Which member of a `t.oneOf` loads what JSON or name = value holds.

import { resolved } from "../../core/description.js";
import type { ParsedNode } from "../../core/parsed.js";
import type { Traits } from "../../core/traits.js";
import type { UnknownType } from "../../core/type.js";
import { type Form, formsOf, hasText } from "./forms.js";
import { Verdicts } from "./verdicts.js";

/**
 * How loosely stored data may fit. Each level includes those before it; an edited file may have
 * more keys, and lack those with defaults.
 */
type Allowance = "usual" | "notFinite" | "sized" | "edited";

/** Looks `levels` deep. */
class StoredFit {
  private readonly verdicts = new Verdicts();

  constructor(
    private readonly traits: Traits,
    private readonly allows: Allowance,
  ) {}

  fits(type: UnknownType | undefined, stored: ParsedNode, levels: number): boolean {
    if (!type || levels < 0) return true;
    const forms = formsOf(type, this.traits);
    const judge = (): boolean =>
      forms.some((form) => form.stored === stored.kind && this.fitsForm(form, stored, levels));
    const isDeep = levels > 1 && (stored.kind === "object" || stored.kind === "array");
    const mayRecur = forms.length > 1 || type.description.kind === "lazy";
    return isDeep && mayRecur ? this.verdicts.of(resolved(type), stored.index, judge) : judge();
  }

  private fitsForm(form: Form, stored: ParsedNode, levels: number): boolean {
    if (
      form.rare &&
      (this.allows === "usual" || (this.allows === "notFinite" && form.rare === "sized"))
    )
      return false;
    if (form.stored !== "array" && form.stored !== "object") return hasText(form, stored.text());
    if (levels === 0) return true;
    return form.stored === "array"
      ? this.fitsArray(form, stored, levels)
      : this.fitsObject(form, stored, levels);
  }

  private fitsArray({ length, itemAt }: Form, stored: ParsedNode, levels: number): boolean {
    let count = 0;
    for (const item of stored.children()) {
      if (count === length || !this.fits(itemAt?.(count), item, levels - 1)) return false;
      count++;
    }
    return count === (length ?? count);
  }

  private fitsObject({ keys, rest }: Form, stored: ParsedNode, levels: number): boolean {
    if (!keys) return true;
    const found = new Set<string>();
    for (const child of stored.children()) {
      const name = child.name();
      const key = keys.get(name);
      if (key) found.add(name);
      else if (!rest && this.allows !== "edited") return false;
      if (!this.fits(key ? key.type : rest, child, levels - 1)) return false;
    }
    return [...keys].every(
      ([name, key]) =>
        found.has(name) || !(this.allows === "edited" ? key.isNeeded : key.isAlwaysSaved),
    );
  }
}

const matchers = /* @__PURE__ */ new WeakMap<object, Partial<Record<Allowance, StoredFit>>>();

function matcherOf(owner: object, traits: Traits, allows: Allowance): StoredFit {
  let own = matchers.get(owner);
  if (!own) matchers.set(owner, (own = {}));
  return (own[allows] ??= new StoredFit(traits, allows));
}

/**
 * One member if that is settled; otherwise none, or those that an edited file leaves in doubt.
 * Calls with one `owner`, such as the archive, are about one text and share their verdicts.
 */
export function membersFitting(
  members: readonly UnknownType[],
  stored: ParsedNode,
  traits: Traits,
  owner: object = stored,
): readonly UnknownType[] {
  const ofKind = members.filter((member) =>
    formsOf(member, traits).some((form) => form.stored === stored.kind),
  );
  // The member's own error says best what is wrong.
  if (ofKind.length < 2) return ofKind;

  const edited = matcherOf(owner, traits, "edited");
  // A glance nearly always settles it, and keeps a recursive type from being walked at each level.
  const likely = ofKind.filter((member) => edited.fits(member, stored, 1));
  if (likely.length < 2) return likely;
  for (const allows of ["usual", "notFinite", "sized"] as const) {
    const matcher = matcherOf(owner, traits, allows);
    const asSaved = likely.find((member) => matcher.fits(member, stored, Infinity));
    if (asSaved) return [asSaved];
  }
  return likely.filter((member) => edited.fits(member, stored, Infinity));
}
