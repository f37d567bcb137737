// The x86-64 `long double`: a 64-bit significand whose leading 1 is explicit, a 15-bit exponent,
// the sign, and six bytes of padding.

import { ArchiveError, mismatch } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import { inexactLongDouble, numberKind } from "../core/number-kind.js";
import { type Type, defineType } from "../core/type.js";

const KIND = /* @__PURE__ */ numberKind("longDouble", "long double", 16);
const BIAS = 16383;
const NOT_FINITE = 0x7fff;
const LEADING_ONE = 0x8000000000000000n;

/** `value * 2 ** power`, in two steps because `2 ** power` alone may be out of range. */
function scale(value: number, power: number): number {
  const half = power >> 1;
  return value * 2 ** half * 2 ** (power - half);
}

function split(magnitude: number): [significand: bigint, exponent: number] {
  if (magnitude === 0) return [0n, 0];
  if (magnitude === Infinity) return [LEADING_ONE, NOT_FINITE];
  if (Number.isNaN(magnitude)) return [0xc000000000000000n, NOT_FINITE];
  // log2 may round up to the next power of two, so start below it.
  let power = Math.floor(Math.log2(magnitude)) - 1;
  while (scale(magnitude, -power) >= 2) power++;
  return [BigInt(scale(magnitude, 63 - power)), power + BIAS];
}

function encode(value: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(16));
  const [significand, exponent] = split(Math.abs(value));
  view.setBigUint64(0, significand, true);
  view.setUint16(8, value < 0 || Object.is(value, -0) ? exponent | 0x8000 : exponent, true);
  return new Uint8Array(view.buffer);
}

function decode(ar: InputArchive): number {
  const bytes = ar.readBytes(16, 16);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const significand = view.getBigUint64(0, true);
  const exponent = view.getUint16(8, true) & NOT_FINITE;
  const sign = bytes[9] & 0x80 ? -1 : 1;
  if (exponent > 0 && significand < LEADING_ONE) {
    throw ar.errorAt(new ArchiveError("malformed", "these bytes are no x86-64 long double"), 16);
  }
  if (exponent === NOT_FINITE) return significand === LEADING_ONE ? sign * Infinity : NaN;
  const magnitude = scale(Number(significand), exponent - BIAS - 63);
  if (magnitude === Infinity) {
    throw ar.errorAt(new ArchiveError("out_of_range", "this long double exceeds any number"), 16);
  }
  const [exactSignificand, exactExponent] = split(magnitude);
  const isExact = exactSignificand === significand && exactExponent === exponent;
  if (isExact || ar.options.roundLongDoubles) return sign * magnitude;
  throw ar.errorAt(inexactLongDouble(sign * magnitude), 16);
}

/** A `long double` held as a number. Loading refuses to round, unless `roundLongDoubles` is set. */
export const longDouble: Type<number> = /* @__PURE__ */ defineType<number>({
  name: "long double",
  minBytes: 16,
  description: { kind: "longDouble" },
  save(ar, value) {
    if (typeof value !== "number") throw mismatch("longDouble", value);
    if (ar.isText) ar.writeFloat(value, KIND);
    else ar.writeBytes(encode(value), 16);
  },
  load: (ar) => (ar.isText ? ar.readFloat(KIND) : decode(ar)),
});
