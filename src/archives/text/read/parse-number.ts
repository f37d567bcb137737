// Numbers as people write them. The archive reads plain digits itself and comes here for the rest.

import { ArchiveError, shorten } from "../../../core/errors.js";
import {
  type NumberKind,
  fitsBigInt,
  inexactLongDouble,
  rangeOf,
} from "../../../core/number-kind.js";
import { significantDigits } from "../write/format-number.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const NOT_FINITE = /^([+-]?)(?:(nan)(?:\(\w*\))?|inf(?:inity)?)$/i;

export function isNumber(text: string): boolean {
  return DECIMAL.test(text) || NOT_FINITE.test(text);
}

export const DECIMAL_COMMA = "write decimals with a point, and no separator between thousands";

function notANumber(text: string, expected: string): ArchiveError {
  const error = new ArchiveError(
    "wrong_type",
    `expected ${expected}, found ${JSON.stringify(shorten(text))}`,
  );
  return /^[+-]?\d[\d.]*[,'\s][\d,.'\s]*\d$/.test(text) ? error.hint(DECIMAL_COMMA) : error;
}

function outOfRange(text: string, expected: string): ArchiveError {
  return new ArchiveError("out_of_range", `expected ${expected}, found ${shorten(text)}`);
}

/** The value is `sign digits × 10 ** exponent`, with no zeros at either end of the digits. */
function split(text: string, expected: string): { sign: string; digits: string; exponent: number } {
  const match = DECIMAL.exec(text);
  if (!match) throw notANumber(text, expected);
  const [, sign, whole, fraction = "", power = "0"] = match;
  const all = (whole + fraction).replace(/^0+/, "");
  let end = all.length;
  while (all[end - 1] === "0") end--;
  return {
    sign,
    digits: all.slice(0, end),
    exponent: Number(power) - fraction.length + all.length - end,
  };
}

/** Exact, so that `3.0` and `1e2` are integers and `3.0000000000000000001` is not. */
function parseInteger(text: string, expected: string): bigint {
  const { sign, digits, exponent } = split(text, expected);
  if (digits === "") return 0n;
  if (exponent < 0 || digits.length + exponent > 20) throw outOfRange(text, expected);
  return BigInt(sign + digits + "0".repeat(exponent));
}

export function parseInt(text: string, kind: NumberKind): number {
  const value = parseInteger(text, rangeOf(kind));
  if (value < kind.min || value > kind.max) throw outOfRange(text, rangeOf(kind));
  return Number(value);
}

export function parseBigInt(text: string, kind: NumberKind): bigint {
  const value = /^-?\d{1,20}$/.test(text) ? BigInt(text) : parseInteger(text, kind.name);
  if (!fitsBigInt(value, kind)) throw outOfRange(text, kind.name);
  return value;
}

/** The float32 that `value` rounds to, where the one after the largest is 2^128 and not infinite. */
function narrow(value: number): number {
  return Math.max(-(2 ** 128), Math.min(Math.fround(value), 2 ** 128));
}

/** Whether a double lies midway between two float32s. Only then can rounding twice go wrong. */
export function isMidway(value: number): boolean {
  const near = narrow(value);
  const far = 2 * value - near;
  return near !== value && narrow(far) === far;
}

/** The float32 nearest to the number in `text`, whose nearest double is `value`. */
function nearestFloat32(text: string, value: number): number {
  if (!Number.isFinite(value) || !isMidway(value)) return Math.fround(value);
  const { digits, exponent } = split(text, "float32");
  // Every midpoint is a whole multiple of 2^-150.
  const written = (BigInt(digits) << 150n) * 10n ** BigInt(Math.max(exponent, 0));
  const midpoint = BigInt(Math.abs(value) * 2 ** 150) * 10n ** BigInt(Math.max(-exponent, 0));
  if (written === midpoint) return Math.fround(value);
  return Math.fround(value * (written > midpoint ? 1 + 2 ** -40 : 1 - 2 ** -40));
}

/** `roundsTwice`: a float32 is read as a double and then narrowed, as C++ does in JSON. */
export function parseFloat(
  text: string,
  kind: NumberKind,
  roundsTwice: boolean,
  roundLongDoubles: boolean | undefined,
): number {
  const special = NOT_FINITE.exec(text);
  if (special) return special[2] ? NaN : special[1] === "-" ? -Infinity : Infinity;
  const { digits } = split(text, kind.name);
  let value = Number(text);
  if (kind.bytes === 4) value = roundsTwice ? Math.fround(value) : nearestFloat32(text, value);
  if (!Number.isFinite(value)) throw outOfRange(text, kind.name);
  const isLost = value === 0 && digits !== "";
  if (kind.bytes === 8 && isLost) throw outOfRange(text, kind.name);
  if (kind.bytes === 16 && !roundLongDoubles) {
    // Up to 17 digits are no more than a number can tell apart; C++ writes 21.
    const isExact =
      digits.length <= 17 ||
      significantDigits(value, Math.min(digits.length, 100)).digits === digits;
    if (isLost || !isExact) throw inexactLongDouble(value);
  }
  return value;
}
