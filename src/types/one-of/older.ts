// Defaults must not let one member of a `t.oneOf` take the data of another, which bare text has no tag
// to prevent.

import type { ParsedNode } from "../../core/parsed.js";
import type { Traits } from "../../core/traits.js";
import type { UnknownType } from "../../core/type.js";
import { membersFitting } from "./fits.js";
import { formsOf, hasText } from "./forms.js";

function mayHold(type: UnknownType | undefined, stored: ParsedNode, traits: Traits): boolean {
  const isScalar = stored.kind !== "object" && stored.kind !== "array";
  return (
    !type ||
    formsOf(type, traits).some(
      (form) => form.stored === stored.kind && (!isScalar || hasText(form, stored.text())),
    )
  );
}

/** Whether `stored` may be this member before it gained fields: it has nothing foreign to it. */
export function mayBeOlder(member: UnknownType, stored: ParsedNode, traits: Traits): boolean {
  return formsOf(member, traits).some(({ stored: kind, keys, rest }) => {
    if (kind !== stored.kind) return false;
    if (!keys) return true;
    return [...stored.children()].every((child) => {
      const key = keys.get(child.name());
      return key ? mayHold(key.type, child, traits) : rest !== undefined;
    });
  });
}

/** Where no member fits as it is, the only one that may have gained fields. */
export function grownMember(
  members: readonly UnknownType[],
  stored: ParsedNode,
  traits: Traits,
): UnknownType | undefined {
  if (membersFitting(members, stored, traits).length > 0) return undefined;
  const candidates = members.filter((member) => mayBeOlder(member, stored, traits));
  return candidates.length === 1 ? candidates[0] : undefined;
}
