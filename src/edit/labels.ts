// The names under which members are printed.

import type { DraftNode } from "./draft.js";
import type { SyntaxName } from "./scan.js";

const NUMBERED = /^"?value\d/;

/** A member keeps the name that the file spells, unless that is a number such as `value2` and it has moved. */
export function labelOf(
  { place, saved, name }: DraftNode,
  parent: DraftNode,
  syntax: SyntaxName,
): string {
  if (!saved) return place?.label ?? (syntax === "json" ? `"${name}"` : name);
  const { before } = saved;
  const own = place?.parent === parent.source ? place : undefined;
  if (place?.name === saved.name) return place.label;
  if (saved.key !== null) {
    // A name that is repeated among deferred values gets a number.
    const isRenumbered = own && before?.place === own && own.label === before.label;
    return own && !isRenumbered && own.key === saved.key ? own.label : saved.label;
  }
  const isList = parent.saved!.isList;
  const model = own ?? (isList ? parent.source?.children.at(-1) : undefined);
  if (model && !NUMBERED.test(model.label)) return model.label;
  const isUnmoved =
    before?.place === own &&
    before?.label === saved.label &&
    parent.saved!.children.length === before.parent!.children.length;
  return own && isUnmoved ? own.label : saved.label;
}
