// Tuned: everyday numbers to their digits, with no string in between.

import { NEAR, POWERS_OF_TEN, productError } from "./exact-product.js";

/** The most bytes that `putInteger` and `putFloat` touch. */
export const LONGEST_NUMBER = 32;

// Adding this share of a number to itself gives the next double.
const TO_NEXT_DOUBLE = 2 ** -53 + 2 ** -105;

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/** The digits of 0 to 9,999 as a little-endian word. Each product and shift is a division. */
function fourDigits(value: number): number {
  const hundreds = (value * 5243) >> 19;
  const pairs = hundreds | ((value - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f;
  return tens | ((pairs - tens * 10) << 8) | 0x30303030;
}

function putEightDigits(view: DataView, at: number, value: number): void {
  const high = (value / 10000) | 0;
  view.setInt32(at, fourDigits(high), true);
  view.setInt32(at + 4, fourDigits(value - high * 10000), true);
}

function putShortInteger(view: DataView, at: number, value: number): number {
  const high = (value / 10000) | 0;
  const lead = high || value;
  const zeros = lead < 10 ? 3 : lead < 100 ? 2 : lead < 1000 ? 1 : 0;
  view.setInt32(at, fourDigits(lead) >> (8 * zeros), true);
  if (high === 0) return at + 4 - zeros;
  view.setInt32(at + 4 - zeros, fourDigits(value - high * 10000), true);
  return at + 8 - zeros;
}

/** Writes a safe integer, and returns the position after it. */
export function putInteger(view: DataView, at: number, value: number): number {
  if (value < 0) view.setUint8(at++, MINUS);
  const magnitude = Math.abs(value);
  if (magnitude < 1e8) return putShortInteger(view, at, magnitude | 0);
  const high = Math.floor(magnitude / 1e8);
  at = putShortInteger(view, at, high | 0);
  putEightDigits(view, at, (magnitude - high * 1e8) | 0);
  return at + 8;
}

/**
 * Writes the shortest digits that give the value back, with `.0` after a whole number; or else 17
 * digits as `%.17g` does. Returns the position after them, or -1 to leave the number to the caller.
 */
export function putFloat(view: DataView, at: number, value: number, isShortest: boolean): number {
  const magnitude = Math.abs(value);
  if (!(magnitude >= 1e-4 && magnitude < 1e15)) return -1;
  let places = magnitude < 1 ? 20 : 16;
  while (magnitude * POWERS_OF_TEN[places] >= 1e17) places--;

  // The first nine digits, and the next eight with their fraction.
  const scale = POWERS_OF_TEN[places];
  let high = Math.floor((magnitude * scale) / 1e8);
  const exact = magnitude * scale - high * 1e8 + productError(magnitude, scale);
  const reach = isShortest ? ((magnitude + magnitude * TO_NEXT_DOUBLE - magnitude) / 2) * scale : 0;
  let low: number;
  for (let step = isShortest ? 100 : 1; ; step /= 10) {
    low = Math.floor(exact / step + 0.5) * step;
    const distance = Math.abs(low - exact);
    if (step > 1 && distance > reach + NEAR) continue;
    if (distance > step / 2 - NEAR || (step > 1 && distance > reach - NEAR)) return -1;
    break;
  }
  const carry = low < 0 ? -1 : low >= 1e8 ? 1 : 0;
  high += carry;
  if (high < 1e8 || high >= 1e9) return -1;

  if (value < 0) view.setUint8(at++, MINUS);
  // Leave one byte for the point, after any zeros that lead.
  const start = at + Math.max(places - 15, 1);
  view.setInt32(at, 0x30303030);
  view.setUint8(at + 4, ZERO);
  const first = (high / 1e8) | 0;
  view.setUint8(start, ZERO + first);
  putEightDigits(view, start + 1, (high - first * 1e8) | 0);
  putEightDigits(view, start + 9, (low - carry * 1e8) | 0);
  const point = at + Math.max(17 - places, 1);
  if (places <= 16) for (; at < point; at++) view.setUint8(at, view.getUint8(at + 1));
  view.setUint8(point, POINT);
  let end = start + 17;
  while (view.getUint8(end - 1) === ZERO) end--;
  return end > point + 1 ? end : isShortest ? point + 2 : point;
}
