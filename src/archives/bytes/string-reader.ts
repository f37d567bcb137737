// Tuned: loading is mostly making strings.

import { ArchiveError } from "../../core/errors.js";
import { fromCodes, fromUtf8 } from "../../core/utf8.js";

// Longer strings go to the decoder at once: the call is then cheaper than looking at each byte.
const LONGEST_CHECKED = 256;
// V8 refuses more bytes than a string may have characters, however few characters they make.
const LONGEST_DECODED = 2 ** 28;

type Slice = (this: Uint8Array, start: number, end: number) => string;

// Node's own ways to copy bytes into a string are several times quicker than the portable ones.
const node = /* @__PURE__ */ (() =>
  (
    globalThis as {
      Buffer?: { prototype: { latin1Slice?: Slice; ucs2Slice?: Slice; utf8Slice?: Slice } };
    }
  ).Buffer?.prototype)();

const units = /* @__PURE__ */ new Uint16Array(8192);
const unitBytes = /* @__PURE__ */ (() => new Uint8Array(units.buffer))();
// It takes little-endian units on any machine.
const ucs2Slice = /* @__PURE__ */ (() => (
  (units[0] = 1),
  unitBytes[0] ? node?.ucs2Slice : undefined
))();
// From Node 24 this decodes with vector instructions. Before, it is slower than `byHand`.
const utf8Slice = /* @__PURE__ */ (() =>
  parseInt(
    (globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node ?? "",
  ) >= 24
    ? node?.utf8Slice
    : undefined)();
const { fromCharCode: of } = String;

/** Makes strings from the UTF-8 in a buffer. Each is a copy, which keeps nothing else alive. */
export class StringReader {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly view: DataView,
  ) {}

  /** The string from `start` to `end`, or `undefined` if that is not UTF-8. */
  utf8(start: number, end: number): string | undefined {
    const { bytes, view } = this;
    if (utf8Slice && end - start > LONGEST_CHECKED && end - start < LONGEST_DECODED) {
      // It replaces what is not UTF-8, so only text with the replacement needs a strict decoder.
      const text = utf8Slice.call(bytes, start, end);
      if (!text.includes("\ufffd")) return text;
    }
    const checked = Math.min(end, start + LONGEST_CHECKED);
    let bits = 0;
    if (end - start < 4) for (let at = start; at < end; at++) bits |= bytes[at];
    else {
      // The last word may overlap the one before it.
      bits = view.getInt32(checked - 4, true);
      for (let at = start; at + 4 < checked; at += 4) bits |= view.getInt32(at, true);
    }
    if ((bits & 0x80808080) === 0 && checked === end) return this.ascii(start, end);
    const isByHand = bits & 0x80808080 && end - start <= (ucs2Slice ? units.length : 48);
    return isByHand ? byHand(bytes, start, end) : decodeUtf8(bytes.subarray(start, end));
  }

  /** The string from `start` to `end`, which is known to be ASCII. */
  ascii(at: number, end: number): string {
    const b = this.bytes;
    // prettier-ignore
    switch (end - at) {
      case 0: return "";
      case 1: return of(b[at]);
      case 2: return of(b[at], b[at + 1]);
      case 3: return of(b[at], b[at + 1], b[at + 2]);
      case 4: return of(b[at], b[at + 1], b[at + 2], b[at + 3]);
      case 5: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4]);
      case 6: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5]);
      case 7: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6]);
      case 8: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7]);
      case 9: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8]);
      case 10: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8], b[at + 9]);
      case 11: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8], b[at + 9], b[at + 10]);
      case 12: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8], b[at + 9], b[at + 10], b[at + 11]);
      case 13: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8], b[at + 9], b[at + 10], b[at + 11], b[at + 12]);
      case 14: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8], b[at + 9], b[at + 10], b[at + 11], b[at + 12], b[at + 13]);
      case 15: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8], b[at + 9], b[at + 10], b[at + 11], b[at + 12], b[at + 13], b[at + 14]);
      case 16: return of(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7], b[at + 8], b[at + 9], b[at + 10], b[at + 11], b[at + 12], b[at + 13], b[at + 14], b[at + 15]);
    }
    return node?.latin1Slice?.call(b, at, end) ?? fromUtf8(b.subarray(at, end));
  }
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

/** Several times quicker than the decoder of Node 20. */
function byHand(bytes: Uint8Array, at: number, end: number): string | undefined {
  let count = 0;
  // Each byte after a character's first must be 10xxxxxx; any that is not leaves a bit here.
  let wrong = 0;
  while (at < end) {
    let point = bytes[at++];
    if (point >= 0x80) {
      const second = bytes[at++] ^ 0x80;
      wrong |= second;
      if (point < 0xe0) {
        if (point < 0xc2) return undefined;
        point = ((point & 31) << 6) | second;
      } else {
        const third = bytes[at++] ^ 0x80;
        wrong |= third;
        if (point < 0xf0) {
          point = ((point & 15) << 12) | (second << 6) | third;
          if (point < 0x800 || point >> 11 === 0x1b) return undefined;
        } else {
          const fourth = bytes[at++] ^ 0x80;
          wrong |= fourth;
          point = ((point & 15) << 18) | (second << 12) | (third << 6) | fourth;
          if (point < 0x10000 || point > 0x10ffff) return undefined;
          units[count++] = 0xd7c0 + (point >> 10);
          point = 0xdc00 + (point & 1023);
        }
      }
    }
    units[count++] = point;
  }
  if (at > end || wrong > 63) return undefined;
  return ucs2Slice?.call(unitBytes, 0, 2 * count) ?? fromCodes(units.subarray(0, count));
}
