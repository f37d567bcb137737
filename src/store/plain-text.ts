// What `JSON.parse` can tell of a stored document.

import { isObject } from "../core/errors.js";
import { fromUtf8 } from "../core/utf8.js";

/** `undefined` for what is not strict JSON, such as text with a comment. */
export function parseStrictly(bytes: Uint8Array | undefined): unknown {
  try {
    return bytes && JSON.parse(fromUtf8(bytes));
  } catch {
    return undefined;
  }
}

/** Whether `whole` has every key and value that `part` has. */
export function isWithin(part: unknown, whole: unknown): boolean {
  const pairs = [[part, whole]];
  for (let pair; (pair = pairs.pop());) {
    const [a, b] = pair;
    if (!isObject(a) || !isObject(b)) {
      if (!Object.is(a, b)) return false;
      continue;
    }
    for (const [key, value] of Object.entries(a)) {
      if (!Object.hasOwn(b, key)) return false;
      pairs.push([value, Reflect.get(b, key)]);
    }
  }
  return true;
}

/** Whether the keys at the root are those of a value that `saveFile` wrote, and `today` has others. */
export function isInValue0(stored: unknown, today: () => unknown): boolean {
  if (!isObject(stored) || Object.keys(stored).join() !== "value0") return false;
  return !Object.hasOwn(Object(today()), "value0");
}
