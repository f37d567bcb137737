import { mismatch } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import { checkCount } from "../core/raw-bytes.js";
import { type Type, defineNode } from "../core/type.js";
import { intern } from "./intern.js";
import { uint64, uint8, ulongLong } from "./numbers.js";
import { string } from "./strings.js";

// The values of the `type` field, which says how the bits are stored.
const AS_ULONG = 0;
const AS_ULLONG = 1;
const AS_STRING = 2;
const AS_BYTES = 3;

/** Eight bits a byte, with bit 0 of the set in the highest place of the first. */
function pack(bits: bigint, size: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(size / 8));
  const digits = bits.toString(2);
  for (let bit = 0; bit < digits.length; bit++) {
    if (digits[digits.length - 1 - bit] === "1") bytes[bit >> 3] |= 0x80 >> (bit & 7);
  }
  return bytes;
}

function unpack(bytes: Uint8Array): bigint {
  const digits = Array.from(bytes, (byte) =>
    [...byte.toString(2).padStart(8, "0")].reverse().join(""),
  );
  return BigInt(`0b0${digits.reverse().join("")}`);
}

function loadBits(ar: InputArchive, size: number): bigint {
  const storage = ar.read("type", uint8);
  if (storage === AS_ULONG) return ar.read("data", uint64);
  if (storage === AS_ULLONG) return ar.read("data", ulongLong);
  if (storage === AS_STRING) {
    const digits = ar.read("data", string);
    if (digits.length > size || /[^01]/.test(digits))
      throw mismatch(`up to ${size} binary digits`, digits);
    return BigInt(`0b0${digits}`);
  }
  if (storage === AS_BYTES && !ar.isText) return unpack(ar.readBytes(Math.ceil(size / 8), 1));
  throw ar.errorAt(mismatch("the type of a bitset", storage, "out_of_range"), 1);
}

function makeBitset(size: number): Type<bigint> {
  const width = BigInt(checkCount(size, "the size of t.bitset"));
  function checked(bits: bigint): bigint {
    if (typeof bits !== "bigint") throw mismatch("a bigint", bits);
    if (bits >> width !== 0n) throw mismatch(`${size} bits, unsigned`, bits, "out_of_range");
    return bits;
  }
  return defineNode<bigint>({
    name: "std::bitset",
    minBytes: 1,
    description: { kind: "bitset" },
    save(ar, bits) {
      const fitsUlong = checked(bits) >> 64n === 0n;
      ar.write("type", !ar.isText ? AS_BYTES : fitsUlong ? AS_ULONG : AS_STRING, uint8);
      if (!ar.isText) ar.writeBytes(pack(bits, size), 1);
      else if (fitsUlong) ar.write("data", bits, uint64);
      else ar.write("data", bits.toString(2).padStart(size, "0"), string);
    },
    load: (ar) => checked(loadBits(ar, size)),
  });
}

/** A `std::bitset` of `size` bits, as a bigint. */
export function bitset(size: number): Type<bigint> {
  return intern(makeBitset, size);
}
