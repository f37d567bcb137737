// Makes XML safe to hand to fast-xml-parser, and notes where its parts are.
//
// That parser builds text one character at a time (32 bytes of heap each), keeps an object for each
// CDATA section, expands a DOCTYPE, trips over quotes in processing instructions and keeps no
// positions while streaming. Its validator, to place an error, makes a string of every line. One
// pass over the bytes deals with all of that, and shows the validator one tag at a time.

import type { ArchiveError, ErrorCode } from "../../core/errors.js";
import { decodeUtf8 } from "../bytes/string-reader.js";
import { errorIn, growTape, locationIn } from "../text/read/document.js";
import { PADDING, notUtf8 } from "../text/read/encoding.js";
import { MAX_TAG_BYTES, isSpace, isWordByte, startsWith } from "./syntax.js";
import { Tags, type Validator } from "./tags.js";

/** The text that stands for a CDATA section. XML has no NUL. */
export const CDATA_MARK = "\0";

// The parser hands over the text so far at a processing instruction, so long text gets one now and
// then: never inside a character or a reference.
const TEXT_BREAK = "<?x?>";
const LONGEST_TEXT = 1 << 14;
const LONGEST_REFERENCE = 64;

const AMPERSAND = 0x26;
const LESS = 0x3c;
const GREATER = 0x3e;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;

export interface Screened {
  readonly text: string;
  readonly tags: Tags;
  /** For each CDATA section in order, where its contents start and end in the source. */
  readonly dataOffsets: Int32Array;
}

class Screen {
  private readonly length: number;
  private readonly out: Uint8Array;
  private size = 0;
  private dataOffsets: Int32Array = new Int32Array(16);
  private dataSize = 0;

  constructor(
    private readonly source: Uint8Array,
    private readonly tags: Tags,
  ) {
    this.length = source.length - PADDING;
    // Nothing grows by more than a quarter: the worst is `<??>`, which becomes `<?x?>`.
    this.out = new Uint8Array(source.length + (source.length >> 2));
  }

  run(): Screened {
    const { source, length, tags } = this;
    const nul = source.indexOf(0);
    if (nul < length) throw this.error(nul, "malformed", "XML cannot hold the character NUL");
    for (let at = this.skipOutside(0); at < length;) {
      const start = at;
      if (source[at + 1] === 0x21 || source[at + 1] === 0x3f) at = this.replaceSpecial(at);
      else tags.add(start, (at = this.copyTag(at)));
      at = tags.depth > 0 ? this.copyText(at) : this.skipOutside(at);
    }
    const text = decodeUtf8(this.out.subarray(0, this.size));
    if (text === undefined) throw notUtf8().locate(locationIn(source, firstInvalidByte(source)));
    if (tags.depth > 0 || tags.count === 0)
      throw this.error(length, "truncated", "the input ends before its root element does");
    return { text, tags, dataOffsets: this.dataOffsets };
  }

  private skipOutside(at: number): number {
    const { source } = this;
    while (isSpace(source[at])) at++;
    if (at === this.length || source[at] === LESS) return at;
    throw this.error(at, "malformed", "there is text outside the root element");
  }

  /** Copies up to the next `<`, with line ends as the XML standard has them. */
  private copyText(at: number): number {
    const { source, out } = this;
    let { size } = this;
    let breakAt = at + LONGEST_TEXT;
    for (let byte; (byte = source[at]) !== LESS && byte !== 0; at++) {
      if (at >= breakAt && (byte & 0xc0) !== 0x80) {
        size = put(out, size, TEXT_BREAK);
        breakAt = at + LONGEST_TEXT;
      }
      if (byte === AMPERSAND) breakAt = Math.max(breakAt, this.referenceEnd(at));
      if (byte !== RETURN) out[size++] = byte;
      else if (source[at + 1] !== LINE_FEED) out[size++] = LINE_FEED;
    }
    this.size = size;
    return at;
  }

  private referenceEnd(start: number): number {
    const { source } = this;
    let at = start + (source[start + 1] === 0x23 ? 2 : 1);
    while (isWordByte(source[at]) && at - start < LONGEST_REFERENCE) at++;
    if (source[at] === 0x3b || at === this.length) return at + 1;
    throw this.error(start, "malformed", "this & begins no reference; write it as &amp;");
  }

  private copyTag(start: number): number {
    const { source, out } = this;
    let { size } = this;
    let quote = 0;
    let at = start;
    for (let byte = 0; byte !== GREATER || quote !== 0; at++) {
      byte = source[at];
      if (byte === 0) throw this.error(start, "truncated", "the input ends inside this tag");
      if (byte === LESS && at > start)
        throw this.error(start, "malformed", "this tag is not closed; in text, write < as &lt;");
      if (at - start >= MAX_TAG_BYTES)
        throw this.error(start, "limit", `a tag may have ${MAX_TAG_BYTES} bytes`);
      if (byte === quote) quote = 0;
      else if (quote === 0 && (byte === 0x22 || byte === 0x27)) quote = byte;
      // The parser's time grows with the square of a run of blanks.
      if (!isSpace(byte)) out[size++] = byte;
      else if (!isSpace(source[at - 1])) out[size++] = 0x20;
    }
    this.size = size;
    return at;
  }

  /** A comment or instruction becomes a break, and a CDATA section a mark between two breaks. */
  private replaceSpecial(start: number): number {
    const { source } = this;
    const isData = startsWith(source, "<![CDATA[", start) && this.tags.depth > 0;
    const opening = isData ? "<![CDATA[" : source[start + 1] === 0x3f ? "<?" : "<!--";
    const closing = isData ? "]]>" : opening === "<?" ? "?>" : "-->";
    if (!startsWith(source, opening, start)) throw this.notSpecial(start);
    let at = start + opening.length;
    for (; !startsWith(source, closing, at); at++) {
      if (at >= this.length)
        throw this.error(
          start,
          "truncated",
          `the input ends before the ${closing} that closes this`,
        );
    }
    this.size = put(
      this.out,
      this.size,
      isData ? TEXT_BREAK + CDATA_MARK + TEXT_BREAK : TEXT_BREAK,
    );
    if (isData) {
      if (this.dataSize === this.dataOffsets.length) this.dataOffsets = growTape(this.dataOffsets);
      this.dataOffsets[this.dataSize++] = start + opening.length;
      this.dataOffsets[this.dataSize++] = at;
    }
    return at + closing.length;
  }

  private notSpecial(start: number): ArchiveError {
    if (["<!DOCTYPE", "<!doctype"].some((text) => startsWith(this.source, text, start))) {
      const reason = "a DOCTYPE is refused, since it can define entities; remove it";
      return this.error(start, "malformed", reason);
    }
    const code = start + 9 > this.length ? "truncated" : "malformed";
    return this.error(start, code, "expected a comment, or CDATA inside an element, after <!");
  }

  private error(at: number, code: ErrorCode, reason: string): ArchiveError {
    return errorIn(this.source, at, code, reason);
  }
}

function put(out: Uint8Array, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) out[at++] = text.charCodeAt(index);
  return at;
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
export function screen(source: Uint8Array, maxDepth: number, validate: Validator): Screened {
  return new Screen(source, new Tags(source, maxDepth, validate)).run();
}
