// Tuned: the scalars of JSON, straight from its bytes. Each method moves past one at `at`, or returns
// `undefined` (NaN for a number) for anything but its everyday spelling.

import type { JsonScanner } from "../../../core/direct-json.js";
import { isWellFormed } from "../../../core/utf8.js";
import { StringReader } from "../../bytes/string-reader.js";
import { viewOf } from "../../text/ascii.js";
import { POWERS_OF_TEN } from "../../text/exact-product.js";
import { plainFloat } from "../../text/read/plain-number.js";
import { endOfPlainText } from "../plain-text.js";

const QUOTE = 0x22;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BACKSLASH = 0x5c;

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

export class DirectReader implements JsonScanner {
  at = 0;
  /** A string may have held U+FFFD. */
  hasReplacement = false;
  /** A number may have had more digits than a double keeps. */
  mayHaveRounded = false;
  readonly view: DataView;
  readonly strings: StringReader;

  /** The text is followed by zeros, which end every scan. */
  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.strings = new StringReader(bytes, this.view);
  }

  /** The first position from `at` that is not white space. */
  skip(at: number): number {
    const { bytes } = this;
    for (let byte; (byte = bytes[at]) === 0x20 || byte === 0x0a || byte === 0x0d || byte === 9;)
      at++;
    return at;
  }

  integer(at: number): number {
    const { bytes } = this;
    const isNegative = bytes[at] === MINUS;
    const start = isNegative ? ++at : at;
    let value = 0;
    for (let digit; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) value = value * 10 + digit;
    this.at = at;
    if (at === start || at - start > 15 || (bytes[start] === ZERO && at > start + 1)) return NaN;
    return isNegative ? 0 - value : value;
  }

  float(first: number): number {
    const { bytes } = this;
    const start = bytes[first] === MINUS ? first + 1 : first;
    let at = start;
    let value = 0;
    let digit;
    for (; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) value = value * 10 + digit;
    if (at === start || (bytes[start] === ZERO && at > start + 1)) return NaN;
    const point = at;
    if (bytes[at] === POINT)
      while ((digit = bytes[++at] - ZERO) >= 0 && digit <= 9) value = value * 10 + digit;
    this.at = at;
    if (value > Number.MAX_SAFE_INTEGER && (at === point || value >= 1e17))
      this.mayHaveRounded = true;
    if ((bytes[at] | 0x20) === 0x65) return this.anyFloat(first);
    // Fifteen digits and a power of ten are exact, so their quotient is rounded once.
    if (at - start > 15) return plainFloat(bytes, first, at) || this.anyFloat(first);
    if (at > point) value /= POWERS_OF_TEN[at - point - 1];
    return start > first ? -value : value;
  }

  string(quote: number): string | undefined {
    if (this.bytes[quote] !== QUOTE) return undefined;
    const end = endOfPlainText(this.view, quote + 1);
    if (this.bytes[end] !== QUOTE) return this.anyString(quote + 1, end);
    this.at = end + 1;
    return this.strings.ascii(quote + 1, end);
  }

  private anyFloat(start: number): number {
    const { bytes } = this;
    let { at } = this;
    if ((bytes[at] | 0x20) === 0x65)
      for (at += 2; bytes[at] >= ZERO && bytes[at] <= ZERO + 9;) at++;
    const text = at - start < 40 ? this.strings.utf8(start, (this.at = at)) : undefined;
    const value = text && NUMBER.test(text) ? Number(text) : NaN;
    return value !== 0 && Number.isFinite(value) ? value : NaN;
  }

  private anyString(start: number, at: number): string | undefined {
    const { bytes, strings } = this;
    let isEscaped = false;
    for (let byte; (byte = bytes[at]) !== QUOTE; at++) {
      if (byte < 0x20) return undefined;
      if (byte === 0xef) this.hasReplacement = true;
      if (byte !== BACKSLASH) continue;
      isEscaped = true;
      at++;
    }
    this.at = at + 1;
    if (!isEscaped) return strings.utf8(start, at);
    const text: string = JSON.parse(strings.utf8(start - 1, at + 1)!);
    return isWellFormed(text) ? text : undefined;
  }
}
