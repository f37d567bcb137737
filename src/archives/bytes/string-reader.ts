// Tuned: loading is mostly making strings.

import { ArchiveError } from "../../core/errors.js";
import { fromUtf8 } from "../../core/utf8.js";

// Every call into TextDecoder costs as much as slicing a dozen strings, so a window of the input
// is decoded once and ASCII strings are sliced from it. The engine keeps a window alive for as
// long as a slice of 13 characters or more, so this is also the most that one string can retain.
const WINDOW = 8192;
// Longer strings are decoded alone: the call is then cheaper than looking at each byte.
const LONGEST_SLICE = 256;
// Up to here, decoding other text in JavaScript beats the call. See `npm run bench -- text`.
const LONGEST_BY_HAND = 48;
// V8 refuses more bytes than a string may have characters, however few characters they make.
const LONGEST_DECODED = 2 ** 28;

/** Makes strings from the UTF-8 in a buffer. */
export class StringReader {
  private window = "";
  private windowStart = 0;
  private windowEnd = 0;

  /** Only the first `length` bytes are input. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly view: DataView,
    private length: number,
  ) {}

  /** The buffer has been refilled. */
  reset(length: number): void {
    this.length = length;
    this.windowEnd = 0;
  }

  /** The string from `start` to `end`, or `undefined` if that is not UTF-8. */
  utf8(start: number, end: number): string | undefined {
    if (end - start > LONGEST_SLICE) return decodeUtf8(this.bytes.subarray(start, end));
    const { bytes, view } = this;
    let bits = 0;
    if (end - start < 4) for (let at = start; at < end; at++) bits |= bytes[at];
    else {
      // The last word may overlap the one before it.
      bits = view.getInt32(end - 4, true);
      for (let at = start; at + 4 < end; at += 4) bits |= view.getInt32(at, true);
    }
    if ((bits & 0x80808080) === 0) return this.ascii(start, end);
    return end - start > LONGEST_BY_HAND
      ? decodeUtf8(bytes.subarray(start, end))
      : byHand(bytes, start, end);
  }

  /** The string from `start` to `end`, which is known to be ASCII. */
  ascii(start: number, end: number): string {
    if (end > this.windowEnd || start < this.windowStart) {
      if (end - start > LONGEST_SLICE) return fromUtf8(this.bytes.subarray(start, end));
      this.moveWindow(start);
    }
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }

  private moveWindow(start: number): void {
    // Reading backwards would otherwise decode a whole window for every string.
    const isBackwards = start < this.windowStart && this.windowEnd > 0;
    const from = isBackwards ? Math.max(0, start - WINDOW / 2) : start;
    const end = Math.min(from + WINDOW, this.length);
    this.window = oneCharacterPerByte(this.bytes, from, end);
    this.windowStart = from;
    this.windowEnd = end;
  }
}

type Slice = (this: Uint8Array, start: number, end: number) => string;

// Node's own way is several times quicker than the portable one.
const latin1Slice = /* @__PURE__ */ (() =>
  (globalThis as { Buffer?: { prototype: { latin1Slice?: Slice } } }).Buffer?.prototype
    .latin1Slice)();
const masked = /* @__PURE__ */ new Int32Array(WINDOW / 4);

/** Up to a window of bytes as a string, in which those that are ASCII stand for themselves. */
function oneCharacterPerByte(bytes: Uint8Array, start: number, end: number): string {
  if (latin1Slice) return latin1Slice.call(bytes, start, end);
  const copy = new Uint8Array(masked.buffer, 0, end - start);
  copy.set(bytes.subarray(start, end));
  for (let index = 0; 4 * index < end - start; index++) masked[index] &= 0x7f7f7f7f;
  return fromUtf8(copy);
}

export function decodeUtf8(bytes: Uint8Array): string | undefined {
  if (bytes.length > LONGEST_DECODED) return decodeInHalves(bytes);
  try {
    return fromUtf8(bytes);
  } catch {
    return undefined;
  }
}

function decodeInHalves(bytes: Uint8Array): string | undefined {
  let cut = Math.floor(bytes.length / 2);
  for (let count = 0; count < 3 && (bytes[cut] & 0xc0) === 0x80; count++) cut++;
  const [first, second] = [bytes.subarray(0, cut), bytes.subarray(cut)].map(decodeUtf8);
  try {
    return first && second && first + second;
  } catch {
    throw new ArchiveError("limit", "this text is too long for a string; load it with t.bytes");
  }
}

function byHand(bytes: Uint8Array, at: number, end: number): string | undefined {
  const units: number[] = [];
  while (at < end) {
    let point = bytes[at++];
    if (point >= 0x80) {
      const more = point >= 0xf0 ? 3 : point >= 0xe0 ? 2 : 1;
      if (point < 0xc2 || point > 0xf4 || at + more > end) return undefined;
      point &= 0x3f >> more;
      for (let count = 0; count < more; count++) {
        if ((bytes[at] & 0xc0) !== 0x80) return undefined;
        point = (point << 6) | (bytes[at++] & 63);
      }
      const isOverlong = point < (more === 3 ? 0x10000 : more === 2 ? 0x800 : 0);
      if (isOverlong || point > 0x10ffff || (point >= 0xd800 && point < 0xe000)) return undefined;
      if (point > 0xffff) {
        units.push(0xd7c0 + (point >> 10));
        point = 0xdc00 + (point & 1023);
      }
    }
    units.push(point);
  }
  return String.fromCharCode(...units);
}
