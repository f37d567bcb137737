import { createHash } from "node:crypto";

/** Random choices that depend on the seed alone. */
export function dice(seed) {
  let count = 0;
  const bytes = () => createHash("sha256").update(`${seed}:${count++}`).digest();
  const below = (limit) => bytes().readUInt32LE() % limit;
  return {
    bytes,
    below,
    pick: (items) => items[below(items.length)],
    /** From `min` to `max` results of `make`. */
    some: (min, max, make) => Array.from({ length: min + below(max - min + 1) }, () => make()),
  };
}
