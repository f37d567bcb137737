// What values take in the heap of 64-bit V8 without pointer compression, which is how Node is built.

import { tagOf } from "../../core/errors.js";

const WORD = 8;
const OBJECT_HEADER = 3 * WORD;
/** The header of a string, a boxed number or a list of slots. */
const HEADER = 2 * WORD;
export const ARRAY_BUFFER = 12 * WORD;

// An object that gains more keys than this, one by one, becomes a hash table.
const MOST_FAST_KEYS = 16;

// A longer array is all but empty, and is weighed by its keys.
const LONGEST_DENSE = 2 ** 27;

function powerOfTwo(atLeast: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(atLeast, 4)));
}

/** The table of a Map or Set: its entries, each with a link, and half as many buckets. */
function orderedTable(size: number, wordsPerEntry: number): number {
  return HEADER + WORD * (3 + powerOfTwo(size) * (wordsPerEntry + 1.5));
}

/** A primitive outside its slot. `isFloat`: a field that holds fractions boxes whole numbers too. */
export function primitiveWeight(value: unknown, isFloat: boolean): number {
  switch (typeof value) {
    case "number":
      return isFloat || (value | 0) !== value ? HEADER : 0;
    case "bigint":
      return HEADER + WORD * Math.ceil(value.toString(16).length / 16);
    case "string": {
      // The engine has one copy of each of the shortest strings.
      if (value.length < 2) return 0;
      const width = /[\u0100-\uffff]/.test(value) ? 2 : 1;
      return HEADER + WORD * Math.ceil((value.length * width) / WORD);
    }
    default:
      return 0;
  }
}

/** An object without what it refers to. Hooks reveal private fields, so `fields` may exceed its keys. */
export function shallowWeight(object: object, fields: number, isRecord: boolean): number {
  if (Array.isArray(object) && object.length <= LONGEST_DENSE)
    return 4 * WORD + (object.length > 0 ? HEADER + WORD * object.length : 0);
  if (ArrayBuffer.isView(object)) return 12 * WORD;
  const tag = tagOf(object);
  if (tag === "Map") return 4 * WORD + orderedTable((object as Map<unknown, unknown>).size, 2);
  if (tag === "Set") return 4 * WORD + orderedTable((object as Set<unknown>).size, 1);
  if (tag === "Date") return 12 * WORD + HEADER;
  const keys = Object.keys(object).length;
  if (!isRecord) return OBJECT_HEADER + WORD * Math.max(keys, fields);
  const slots = keys > MOST_FAST_KEYS ? 7 + 3 * powerOfTwo(1.5 * keys) : keys;
  return OBJECT_HEADER + WORD * Math.max(slots, 4);
}

/** An array of nothing but numbers holds them in its own slots. */
export function holdsNumbersInline(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.length <= LONGEST_DENSE &&
    value.every((item) => typeof item === "number")
  );
}
