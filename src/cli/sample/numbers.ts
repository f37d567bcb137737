// Numbers by their spelling.

const DECIMAL = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const NOT_FINITE = /^-?(nan|inf|NaN|Infinity)$/;

export function isNumeric(text: string): boolean {
  return NOT_FINITE.test(text) || (DECIMAL.test(text) && Number.isFinite(Number(text)));
}

/** Whether it is spelt as C++ writes an integer. */
export function isInteger(text: string): boolean {
  return /^(0|-?[1-9]\d*)$/.test(text);
}

export function toNumber(text: string): number {
  return Number(text.replace(/inf$/, "Infinity"));
}

export function significantDigits(text: string): number {
  return text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length;
}

/** Integers are compared exactly, and the rest as the doubles that they stand for. */
export function isSameNumber(a: string, b: string): boolean {
  const exact = (text: string): bigint | number =>
    isInteger(text) ? BigInt(text) : toNumber(text);
  // `==` compares a bigint with a number exactly.
  return Object.is(toNumber(a), toNumber(b)) && (exact(a) == exact(b) || isNaN(toNumber(a)));
}
