import { mismatch } from "../core/errors.js";
import { isBytes } from "../core/io.js";
import { rawBytes } from "../core/raw-bytes.js";
import { type AnyBuffer, type Type, defineType } from "../core/type.js";
import { intern } from "./intern.js";

/** Any number of bytes: base64 in text, `std::vector<uint8_t>` in binary. */
export const bytes: Type<Uint8Array<AnyBuffer>> = /* @__PURE__ */ defineType<Uint8Array>({
  name: "cereal binary data",
  minBytes: 8,
  description: { kind: "bytes" },
  save(ar, value) {
    if (!isBytes(value)) throw mismatch("a Uint8Array", value);
    if (!ar.isText) ar.writeSize(value.length);
    ar.writeBytes(value, 1);
  },
  load: (ar) => ar.readBytes(ar.isText ? null : ar.readSize(1), 1),
});

/** Exactly `size` bytes with no size tag: `binary_data`, or `saveBinaryValue` in text. */
export function binaryData(size: number): Type<Uint8Array<AnyBuffer>> {
  return intern(rawBytes, size);
}
