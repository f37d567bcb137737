import { mismatch } from "./errors.js";
import { isBytes } from "./io.js";
import { type Type, defineType } from "./type.js";

export function checkCount(count: number, what: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw mismatch(`a whole number, 0 or more, as ${what}`, count, "misuse");
}

/** A fixed number of bytes with no size tag; base64 in text. */
export function rawBytes(size: number): Type<Uint8Array> {
  return defineType<Uint8Array>({
    name: "cereal binary data",
    minBytes: checkCount(size, "the size of binary data"),
    description: { kind: "bytes" },
    save(ar, value) {
      if (!isBytes(value) || value.length !== size) {
        throw mismatch(`a Uint8Array of ${size} bytes`, isBytes(value) ? value.length : value);
      }
      ar.writeBytes(value, 1);
    },
    load: (ar) => ar.readBytes(size, 1),
  });
}
