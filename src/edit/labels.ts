// The names under which members are printed.

import type { Draft } from "./draft.js";
import type { Syntax } from "./scan.js";

const NUMBERED = /^"?value\d/;

/** The file's spelling stays, unless the name depends on a place that has changed. */
export function labelOf({ slot, saved, name }: Draft, parent: Draft, syntax: Syntax): string {
  if (!saved) return slot?.label ?? (syntax === "json" ? `"${name}"` : name);
  const { before } = saved;
  const own = slot?.parent === parent.source ? slot : undefined;
  if (slot?.name === saved.name) return slot.label;
  if (saved.key !== null) {
    // A name that is repeated among deferred values gets a number.
    const isRenumbered = own && before?.slot === own && own.label === before.label;
    return own && !isRenumbered && own.key === saved.key ? own.label : saved.label;
  }
  const isList = parent.saved!.isList;
  const model = own ?? (isList ? parent.source?.children.at(-1) : undefined);
  if (model && !NUMBERED.test(model.label)) return model.label;
  const isUnmoved =
    before?.slot === own &&
    before?.label === saved.label &&
    parent.saved!.children.length === before.parent!.children.length;
  return own && isUnmoved ? own.label : saved.label;
}
