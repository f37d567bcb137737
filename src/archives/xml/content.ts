// What lies between two tags: text, references, CDATA, comments and processing instructions.

import { type ArchiveError, shorten } from "../../core/errors.js";
import { fromCodes } from "../../core/utf8.js";
import { NodeFlag, type Spelling, errorIn } from "../text/read/document.js";
import { PADDING } from "../text/read/encoding.js";
import type { TextBuilder } from "../text/read/text-builder.js";
import { Char, isSpace, isWordByte, startsWith } from "./syntax.js";

const CDATA = "<![CDATA[";
const CDATA_END = "]]>";
const LONGEST_REFERENCE = 64;
const ENTITIES = ["&lt;", "&gt;", "&amp;", "&quot;", "&apos;"];
const CHARACTERS = "<>&\"'";

/** The error for a zero byte at `at`, which is the end of the input or a NUL in it. */
export function stopped(source: Uint8Array, at: number, where: string, start = at): ArchiveError {
  return at < source.length - PADDING
    ? errorIn(source, at, "malformed", "XML cannot hold the character NUL")
    : errorIn(source, start, "truncated", `the input ends ${where}`);
}

export function unclosedRoot(source: Uint8Array, at: number): ArchiveError {
  return stopped(source, at, "before its root element does");
}

/** Whether the `<` at `at` begins a tag, and no comment, CDATA section or instruction. */
export function isTag(source: Uint8Array, at: number): boolean {
  return source[at + 1] !== Char.Bang && source[at + 1] !== Char.Question;
}

/** Moves past the comment or processing instruction at `start`. */
export function skipRemark(source: Uint8Array, start: number): number {
  if (source[start + 1] === Char.Question) return skipSection(source, start, "<?", "?>");
  if (startsWith(source, "<!--", start)) return skipSection(source, start, "<!--", "-->");
  if (startsWith(source, "<!DOCTYPE", start) || startsWith(source, "<!doctype", start)) {
    const reason = "a DOCTYPE is refused, since it can define entities; remove it";
    throw errorIn(source, start, "malformed", reason);
  }
  const code = start + CDATA.length > source.length - PADDING ? "truncated" : "malformed";
  throw errorIn(source, start, code, "expected a comment, or CDATA inside an element, after <!");
}

function skipSection(source: Uint8Array, start: number, opening: string, closing: string): number {
  const first = closing.charCodeAt(0);
  let at = start + opening.length;
  for (; source[at] !== first || !startsWith(source, closing, at); at++)
    if (source[at] === 0)
      throw stopped(source, at, `before the ${closing} that closes this`, start);
  return at + closing.length;
}

/** Moves past the reference at `start`. */
function skipReference(source: Uint8Array, start: number): number {
  let at = start + (source[start + 1] === Char.Hash ? 2 : 1);
  while (isWordByte(source[at]) && at - start < LONGEST_REFERENCE) at++;
  if (source[at] === Char.Semicolon) return at + 1;
  if (source[at] === 0) throw unclosedRoot(source, at);
  throw errorIn(source, start, "malformed", "this & begins no reference; write it as &amp;");
}

/** The code point of the reference from `start` to `end`. */
function referenced(source: Uint8Array, start: number, end: number): number {
  let point = 0;
  if (source[start + 1] === Char.Hash) {
    const base = source[start + 2] === 0x78 ? 16 : 10;
    for (let at = start + (base === 16 ? 3 : 2); at < end - 1; at++)
      point = point * base + parseInt(String.fromCharCode(source[at]), base);
  } else {
    point = CHARACTERS.charCodeAt(ENTITIES.findIndex((each) => startsWith(source, each, start)));
  }
  if (point > 0 && point <= 0x10ffff) return point;
  const reference = shorten(fromCodes(source.subarray(start, end)));
  const reason = `${reference} is no character that XML knows; write the character itself, or & as &amp;`;
  throw errorIn(source, start, "malformed", reason);
}

/** Checks the content up to the next tag, and finds what trimming leaves of it. */
export class Content {
  // Of the content scanned last. Only raw white space is trimmed: a reference or CDATA is there
  // on purpose. `start` is -1 if nothing is left.
  start = -1;
  end = 0;
  flags = 0;
  /** It stands for nothing but white space. */
  isBlank = true;

  constructor(private readonly source: Uint8Array) {}

  /** Returns the offset of the next tag. */
  scan(at: number): number {
    const { source } = this;
    let start = -1;
    let end = 0;
    let flags = 0;
    let isBlank = true;
    for (;;) {
      const from = at;
      const byte = source[at];
      if (byte === Char.Less) {
        if (isTag(source, at)) break;
        flags |= NodeFlag.Escaped;
        if (!startsWith(source, CDATA, at)) {
          at = skipRemark(source, at);
          continue;
        }
        at = skipSection(source, at, CDATA, CDATA_END);
        const dataEnd = at - CDATA_END.length;
        if (from + CDATA.length === dataEnd) continue;
        for (let data = from + CDATA.length; isBlank && data < dataEnd; data++)
          isBlank = isSpace(source[data]);
      } else if (byte === Char.Ampersand) {
        flags |= NodeFlag.Escaped;
        at = skipReference(source, at);
        if (!isSpace(referenced(source, from, at))) isBlank = false;
      } else if (isSpace(byte)) {
        if (byte === Char.Return) flags |= NodeFlag.Escaped;
        at++;
        continue;
      } else {
        if (byte === 0) throw unclosedRoot(source, at);
        // A control character may shift the meaning of the ASCII after it, as in ISO-2022-JP.
        if (byte >= 0x80 || byte < Char.Space) flags |= NodeFlag.Wide;
        isBlank = false;
        at++;
      }
      if (start < 0) start = from;
      end = at;
    }
    this.start = start;
    this.end = end;
    this.flags = flags;
    this.isBlank = isBlank;
    return at;
  }
}

/** Adds the byte at `at`, with line ends as the XML standard has them. */
function addRaw(source: Uint8Array, at: number, out: TextBuilder): void {
  if (source[at] !== Char.Return) out.byte(source[at]);
  else if (source[at + 1] !== Char.LineFeed) out.byte(Char.LineFeed);
}

function unescape(source: Uint8Array, at: number, end: number, out: TextBuilder): void {
  if (at === end) {
    // Blank content is noted with no length, so that it also passes for an empty node.
    const content = new Content(source);
    content.scan(at);
    end = content.end;
  }
  out.reserve(end - at);
  while (at < end) {
    const from = at;
    if (source[at] === Char.Ampersand) {
      at = skipReference(source, at);
      out.escape(referenced(source, from, at), from);
    } else if (source[at] !== Char.Less) addRaw(source, at++, out);
    else if (!startsWith(source, CDATA, at)) at = skipRemark(source, at);
    else {
      at = skipSection(source, at, CDATA, CDATA_END);
      for (let data = from + CDATA.length; data < at - CDATA_END.length; data++)
        addRaw(source, data, out);
    }
  }
}

export const XML_SPELLING: Spelling = { isUntyped: true, unescape };
