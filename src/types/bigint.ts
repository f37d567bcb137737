import { ArchiveError, mismatch } from "../core/errors.js";
import { type Type, defineType } from "../core/type.js";

/** @internal Turning digits into a bigint takes more than linear time. */
export const MAX_BIGINT_DIGITS = 100_000;

function checkLength(digits: string): string {
  if (digits.length - (digits[0] === "-" ? 1 : 0) <= MAX_BIGINT_DIGITS) return digits;
  throw new ArchiveError("limit", `a bigint may have ${MAX_BIGINT_DIGITS} digits`);
}

/** A bigint of up to 100,000 digits, stored as a string of them. */
export const bigint: Type<bigint> = /* @__PURE__ */ defineType<bigint>({
  name: "std::string",
  minBytes: 9,
  description: { kind: "bigint" },
  save(ar, value) {
    if (typeof value !== "bigint") throw mismatch("a bigint", value);
    ar.writeString(checkLength(String(value)));
  },
  load(ar) {
    const digits = checkLength(ar.readString());
    if (!/^-?\d+$/.test(digits)) throw mismatch("the digits of an integer", digits);
    return BigInt(digits);
  },
});
