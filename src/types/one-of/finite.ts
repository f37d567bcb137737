// Plain JSON quotes NaN and the infinities, so some members of a `t.oneOf` must not hold them.
// `verdicts` spares the levels of a recursive type from searching what an outer one has searched.

import { ArchiveError, isObject, tagOf } from "../../core/errors.js";
import type { ParsedNode } from "../../core/parsed.js";
import type { Verdicts } from "./verdicts.js";

export function isAllFinite(value: unknown, verdicts: Verdicts): boolean {
  const pending = [value];
  for (const part of pending) {
    if (typeof part === "number" && !Number.isFinite(part)) return false;
    if (!isObject(part)) continue;
    verdicts.of(isAllFinite, part, () => {
      const isCollection = ["Map", "Set"].includes(tagOf(part));
      for (const item of isCollection ? (part as Set<unknown>) : Object.values(part))
        pending.push(item);
      return true;
    });
  }
  return true;
}

/** A bare NaN would load, and the value could then not be saved. */
export function refuseNotFinite(stored: ParsedNode, verdicts: Verdicts): void {
  if (stored.kind === "array" || stored.kind === "object") {
    verdicts.of(refuseNotFinite, stored.index, () => {
      for (const child of stored.children()) refuseNotFinite(child, verdicts);
      return true;
    });
  } else if (stored.kind === "number" && !Number.isFinite(Number(stored.text()))) {
    const reason = `plain JSON cannot hold ${stored.text().slice(0, 60)} in a t.oneOf that also takes a string there`;
    throw new ArchiveError("out_of_range", reason, stored.location());
  }
}
