// A power of ten up to 1e22 is an exact double, and the rounding error of a product of doubles can
// be computed exactly (Dekker, 1971). Together they give over 100 bits, which settle the rounding of
// all but near ties. For those, and for numbers far from 1, the callers take the general way.

export const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: 23 }, (_, power) =>
  Number(`1e${power}`),
);

/** The callers' sums are good to 2e-8 of a last digit, so a tie is nearer than this. */
export const NEAR = 1e-6;
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `a * b`. */
export function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
