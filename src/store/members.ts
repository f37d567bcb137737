// Defaults must not let one member of a `t.oneOf` take the data of another, which bare text has no tag
// to prevent.

import type { Stored } from "../core/stored.js";
import type { UnknownType } from "../core/type.js";
import { membersFitting } from "../types/one-of/fits.js";
import { formsOf, hasText } from "../types/one-of/forms.js";

function mayHold(type: UnknownType | undefined, stored: Stored, isPlain: boolean): boolean {
  const isScalar = stored.kind !== "object" && stored.kind !== "array";
  return (
    !type ||
    formsOf(type, isPlain).some(
      (form) => form.stored === stored.kind && (!isScalar || hasText(form, stored.text())),
    )
  );
}

/** Whether `stored` may be this member before it gained fields: it has nothing foreign to it. */
export function mayBeOlder(member: UnknownType, stored: Stored, isPlain: boolean): boolean {
  return formsOf(member, isPlain).some(({ stored: kind, keys, rest }) => {
    if (kind !== stored.kind) return false;
    if (!keys) return true;
    return [...stored.children()].every((child) => {
      const key = keys.get(child.name());
      return key ? mayHold(key.type, child, isPlain) : rest !== undefined;
    });
  });
}

/** Where no member fits as it is, the only one that may have gained fields. */
export function grownMember(
  members: readonly UnknownType[],
  stored: Stored,
  isPlain: boolean,
): UnknownType | undefined {
  if (membersFitting(members, stored, isPlain).length > 0) return undefined;
  const candidates = members.filter((member) => mayBeOlder(member, stored, isPlain));
  return candidates.length === 1 ? candidates[0] : undefined;
}
