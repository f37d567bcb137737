import { mismatch } from "../core/errors.js";
import { type Type, defineType } from "../core/type.js";

/** A `std::string` that holds UTF-8. */
export const string: Type<string> = /* @__PURE__ */ defineType<string>({
  name: "std::string",
  minBytes: 8,
  description: { kind: "string" },
  save(ar, value) {
    if (typeof value !== "string") throw mismatch("a string", value);
    ar.writeString(value);
  },
  load: (ar) => ar.readString(),
});

/** One byte, held as a character from U+0000 to U+00FF. */
export const char: Type<string> = /* @__PURE__ */ defineType<string>({
  name: "char",
  minBytes: 1,
  description: { kind: "char" },
  save(ar, value) {
    if (typeof value !== "string") throw mismatch("a char", value);
    if (value.length !== 1 || value > "\xff") {
      throw mismatch("one character up to U+00FF", value, "out_of_range");
    }
    ar.writeChar(value.charCodeAt(0));
  },
  load: (ar) => String.fromCharCode(ar.readChar()),
});
