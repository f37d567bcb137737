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

export function parseFloat(
  text: string,
  kind: NumberKind,
  roundLongDoubles: boolean | undefined,
): number {
  const special = NOT_FINITE.exec(text);
  if (special) return special[2] ? NaN : special[1] === "-" ? -Infinity : Infinity;
  const { digits } = split(text, kind.name);
  const value = kind.bytes === 4 ? Math.fround(Number(text)) : Number(text);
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
