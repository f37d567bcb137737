// Tuned: everyday numbers from their digits, with no string in between.

import { NEAR, POWERS_OF_TEN, productError } from "../exact-product.js";

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/** The value of up to 15 digits after an optional minus; NaN for anything else. */
export function plainInteger(bytes: Uint8Array, start: number, end: number): number {
  const isNegative = bytes[start] === MINUS;
  if (isNegative) start++;
  if (end <= start || end - start > 15) return NaN;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return isNegative ? 0 - value : value;
}

/** The double nearest to up to 19 significant digits around a point; NaN to leave it to the caller. */
export function plainFloat(bytes: Uint8Array, start: number, end: number): number {
  const isNegative = bytes[start] === MINUS;
  if (isNegative) start++;
  if (end <= start || end - start > 24) return NaN;
  // Fifteen digits are exact in `head`; any more go to `tail`.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let places = -1;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== POINT || places >= 0 || at === start) return NaN;
      places = end - at - 1;
    } else if (head < 1e14) head = head * 10 + digit;
    else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  if (tailDigits > 4) return NaN;
  const scale = POWERS_OF_TEN[Math.max(places, 0)];
  const shift = POWERS_OF_TEN[tailDigits];
  let value = (head * shift) / scale;
  if (tailDigits > 0) {
    const whole = head * shift - value * scale + (productError(head, shift) + tail);
    const rest = (whole - productError(value, scale)) / scale;
    if (value + rest * (1 + NEAR) !== value + rest * (1 - NEAR)) return NaN;
    value += rest;
  }
  return isNegative ? -value : value;
}
