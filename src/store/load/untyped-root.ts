// Where the whole state is a `t.dynamic`, nothing says which keys are fields. So a key of `initial` that
// was deleted is saved as `undefined`, and one that stored data lacks is new.

import { isPlainObject } from "../../core/errors.js";
import { type Fields, setField } from "../../core/fields.js";

/** A key of `initial` that has no value in the state. */
interface Blank {
  readonly holder: Fields;
  readonly key: string;
  readonly value: unknown;
  readonly isAbsent: boolean;
}

/**
 * Goes through the plain objects that stand in the same place in the state and in two results of
 * `initial`. A key that only one result has is no field but made up, such as a random id.
 */
function blanksIn(state: unknown, initial: () => unknown): Blank[] {
  const blanks: Blank[] = [];
  const seen = new Set<unknown>();
  const places = [[state, initial(), initial()]];
  for (const [holder, first, second] of places) {
    if (!isPlainObject(holder) || !isPlainObject(first) || !isPlainObject(second)) continue;
    if (seen.size === seen.add(holder).size) continue;
    for (const [key, value] of Object.entries(first)) {
      if (value === undefined || !Object.hasOwn(second, key)) continue;
      const isAbsent = !Object.hasOwn(holder, key);
      if (isAbsent || holder[key] === undefined) blanks.push({ holder, key, value, isAbsent });
      else places.push([holder[key], value, second[key]]);
    }
  }
  return blanks;
}

/** Gives a loaded state its new keys, and says whether there were any. `keeps` has its blanks stay. */
export function fillBlanks(state: unknown, initial: () => unknown, keeps?: unknown): boolean {
  const blanks = blanksIn(state, initial);
  for (const { holder, key, value, isAbsent } of blanks) {
    if (isAbsent) setField(holder, key, value);
    else if (holder !== keeps) delete holder[key];
  }
  return blanks.some(({ isAbsent }) => isAbsent);
}

/** The state to save: itself, or a copy with its deleted keys marked. `skipsRoot` marks none at the top. */
export function markBlanks<T>(
  state: T,
  initial: () => unknown,
  copy: (state: T) => T,
  skipsRoot: boolean,
): T {
  const deletedFrom = (root: T): Blank[] =>
    blanksIn(root, initial).filter(
      ({ holder, isAbsent }) => isAbsent && !(skipsRoot && holder === root),
    );
  if (deletedFrom(state).length === 0) return state;
  const marked = copy(state);
  for (const { holder, key } of deletedFrom(marked)) setField(holder, key, undefined);
  return marked;
}
