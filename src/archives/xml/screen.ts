// Makes XML safe to hand to fast-xml-parser, and notes where its elements are.
//
// That parser builds text one character at a time (32 bytes of heap each), expands a DOCTYPE, trips
// over quotes in processing instructions and keeps no positions while streaming. One pass over the
// bytes deals with all four, and keeps every line where it was.

import { tooDeep } from "../../core/errors.js";
import { decodeUtf8 } from "../bytes/string-reader.js";
import { errorIn, growTape, locationIn } from "../text/document.js";
import { PADDING, notUtf8 } from "../text/encoding.js";
import { MAX_TAG_BYTES, isSpace } from "./syntax.js";

/** Begins the text of a CDATA section, which the parser reports like any other. XML has no NUL. */
export const CDATA_MARK = 0;

// The parser hands over the text so far at a processing instruction, so long text gets one now and
// then: never inside a character or a reference.
const TEXT_BREAK = "<?x?>";
const LONGEST_TEXT = 1 << 14;

const LESS = 0x3c;
const GREATER = 0x3e;
const SLASH = 0x2f;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;

export interface Screened {
  readonly text: string;
  /** For each start tag in order, the offset of its name in the source. */
  readonly nameOffsets: Int32Array;
  readonly elementCount: number;
  readonly isUnclosed: boolean;
}

class Screen {
  private readonly length: number;
  private readonly out: Uint8Array;
  private size = 0;

  constructor(private readonly source: Uint8Array) {
    this.length = source.length - PADDING;
    // Nothing grows by more than a quarter: the worst is `<??>`, which becomes `<?x?>`.
    this.out = new Uint8Array(source.length + (source.length >> 2));
  }

  run(maxDepth: number): Screened {
    const { source, length } = this;
    const nul = source.indexOf(0);
    if (nul < length) throw errorIn(source, nul, "malformed", "XML cannot hold the character NUL");
    let nameOffsets: Int32Array = new Int32Array(16 + (length >> 5));
    let elementCount = 0;
    let depth = 0;
    this.refuseText(0);
    for (let at = this.copyText(0); at < length; at = this.copyText(at)) {
      const second = source[at + 1];
      if (second === 0x21 || second === 0x3f) {
        at = this.copySpecial(at, depth);
        if (depth === 0) this.refuseText(at);
        continue;
      }
      const start = at;
      at = this.copyTag(at);
      if (second === SLASH) depth--;
      else {
        if (depth <= 0 && elementCount > 0)
          throw errorIn(
            source,
            start,
            "malformed",
            "XML has one root element, and this is a second",
          );
        // The root is no node, and the deepest elements are values.
        if (depth > maxDepth + 1)
          throw tooDeep(`maxDepth (${maxDepth})`).locate(locationIn(source, start));
        if (elementCount === nameOffsets.length) nameOffsets = growTape(nameOffsets);
        nameOffsets[elementCount++] = start + 1;
        if (source[at - 2] !== SLASH) depth++;
      }
      if (depth === 0) this.refuseText(at);
    }
    const text = decodeUtf8(this.out.subarray(0, this.size));
    if (text === undefined) throw notUtf8().locate(locationIn(source, firstInvalidByte(source)));
    return { text, nameOffsets, elementCount, isUnclosed: depth > 0 };
  }

  /** The validator overlooks text after an empty root. */
  private refuseText(at: number): void {
    const { source } = this;
    while (isSpace(source[at])) at++;
    if (at < this.length && source[at] !== LESS)
      throw errorIn(source, at, "malformed", "there is text outside the root element");
  }

  /** Copies up to the next `<`, with line ends as the XML standard has them. */
  private copyText(at: number): number {
    const { source, out } = this;
    let { size } = this;
    let breakAt = at + LONGEST_TEXT;
    for (let byte; (byte = source[at]) !== LESS && byte !== 0; at++) {
      if (at >= breakAt && (byte & 0xc0) !== 0x80 && !this.isInReference(at)) {
        for (const character of TEXT_BREAK) out[size++] = character.charCodeAt(0);
        breakAt = at + LONGEST_TEXT;
      }
      if (byte !== RETURN) out[size++] = byte;
      else if (source[at + 1] !== LINE_FEED) out[size++] = LINE_FEED;
    }
    this.size = size;
    return at;
  }

  private isInReference(at: number): boolean {
    const before = this.source.subarray(at - 16, at);
    const start = before.lastIndexOf(0x26);
    return start >= 0 && !before.includes(0x3b, start);
  }

  private copyTag(start: number): number {
    const { source, out } = this;
    let { size } = this;
    let quote = 0;
    let at = start;
    for (let byte = 0; byte !== GREATER || quote !== 0; at++) {
      byte = source[at];
      if (byte === 0) throw errorIn(source, start, "truncated", "the input ends inside this tag");
      if (byte === LESS && at > start)
        throw errorIn(
          source,
          start,
          "malformed",
          "this tag is not closed; in text, write < as &lt;",
        );
      if (at - start >= MAX_TAG_BYTES)
        throw errorIn(source, start, "limit", `a tag may have ${MAX_TAG_BYTES} bytes`);
      if (byte === quote) quote = 0;
      else if (quote === 0 && (byte === 0x22 || byte === 0x27)) quote = byte;
      // The validator's time grows with the square of a run of blanks.
      const isSpare =
        isSpace(byte) &&
        byte !== LINE_FEED &&
        at > start + 1 &&
        isSpace(source[at - 1]) &&
        isSpace(source[at - 2]);
      if (byte === RETURN ? source[at + 1] !== LINE_FEED : !isSpare)
        out[size++] = byte === RETURN ? LINE_FEED : byte;
    }
    this.size = size;
    return at;
  }

  /** A CDATA section is marked; a comment or instruction becomes a break, with its line ends. */
  private copySpecial(start: number, depth: number): number {
    const { source, out } = this;
    const isData = this.startsWith("<![CDATA[", start) && depth > 0;
    const opening = isData ? "<![CDATA[" : source[start + 1] === 0x3f ? "<?" : "<!--";
    const closing = isData ? "]]>" : opening === "<?" ? "?>" : "-->";
    if (!this.startsWith(opening, start)) {
      if (this.startsWith("<!DOCTYPE", start) || this.startsWith("<!doctype", start)) {
        throw errorIn(
          source,
          start,
          "malformed",
          "a DOCTYPE is refused, since it can define entities; remove it",
        );
      }
      const code = start + 9 > this.length ? "truncated" : "malformed";
      throw errorIn(
        source,
        start,
        code,
        "expected a comment, or CDATA inside an element, after <!",
      );
    }
    let at = start + opening.length;
    this.put(isData ? opening : "<?x");
    if (isData) out[this.size++] = CDATA_MARK;
    for (; !this.startsWith(closing, at); at++) {
      if (at >= this.length)
        throw errorIn(
          source,
          start,
          "truncated",
          `the input ends before the ${closing} that closes this`,
        );
      const byte = source[at] === RETURN && source[at + 1] !== LINE_FEED ? LINE_FEED : source[at];
      if (isData ? byte !== RETURN : byte === LINE_FEED) out[this.size++] = byte;
    }
    this.put(isData ? closing : "?>");
    return at + closing.length;
  }

  private startsWith(text: string, at: number): boolean {
    for (let index = 0; index < text.length; index++)
      if (this.source[at + index] !== text.charCodeAt(index)) return false;
    return true;
  }

  private put(text: string): void {
    for (let index = 0; index < text.length; index++)
      this.out[this.size++] = text.charCodeAt(index);
  }
}

function firstInvalidByte(source: Uint8Array): number {
  for (let at = 0; at < source.length; at++) {
    if (source[at] < 0x80) continue;
    const start = at;
    while (source[at] >= 0x80) at++;
    if (decodeUtf8(source.subarray(start, at)) === undefined) return start;
  }
  return 0;
}

/** `source` ends in padding. */
export function screen(source: Uint8Array, maxDepth: number): Screened {
  return new Screen(source).run(maxDepth);
}
