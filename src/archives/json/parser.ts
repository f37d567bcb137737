// Tuned: one pass over the bytes of JSON, or of name = value, into a document.

import { type ArchiveError, shorten, tooDeep } from "../../core/errors.js";
import { viewOf } from "../text/ascii.js";
import {
  Document,
  NodeFlag,
  Kind,
  MAX_NAME_BYTES,
  Name,
  Slot,
  errorIn,
  growTape,
  locationIn,
} from "../text/read/document.js";
import { PADDING } from "../text/read/encoding.js";
import { JSON_SPELLING, PLAIN_SPELLING, escapeLength } from "./escapes.js";
import { endOfPlainText } from "./plain-text.js";
import { badEscape, unexpectedAt } from "./syntax-errors.js";
import { DECIMAL_COMMA, isNumber } from "../text/read/parse-number.js";

const enum JsonChar {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Hash = 0x23,
  Star = 0x2a,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  Equals = 0x3d,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

// "true", "null" and "fals" as little-endian words.
const TRUE = 0x65757274;
const NULL = 0x6c6c756e;
const FALS = 0x736c6166;

/** 1 for the bytes that numbers, keywords and bare names are made of. */
const WORD = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  /[\w.+-]/.test(String.fromCharCode(byte)) ? 1 : 0,
);

function isDigit(byte: number): boolean {
  return byte >= JsonChar.Zero && byte <= JsonChar.Nine;
}

function mayBeginValue(word: string): boolean {
  const keywords = ["true", "false", "null", "NaN", "Infinity"];
  return /^[\d.+-]/.test(word) || keywords.some((keyword) => keyword.startsWith(word));
}

/** Plain JSON may have a scalar as its root. */
type Grammar = "json" | "plain" | "nameValue";

class Parser {
  private readonly view: DataView;
  private readonly length: number;
  /** What the string or word scanned last turned out to be. */
  private info = 0;
  hasComments = false;

  private readonly isNameValue: boolean;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly dialect: Grammar,
  ) {
    this.isNameValue = dialect === "nameValue";
    this.view = viewOf(bytes);
    this.length = bytes.length - PADDING;
  }

  parse(maxDepth: number): Document {
    const { bytes, isNameValue } = this;
    const separator = isNameValue ? JsonChar.Equals : JsonChar.Colon;
    // Few files have a value in every 12 bytes, and untouched memory costs nothing.
    let tape: Int32Array = new Int32Array(Slot.Count * (16 + Math.floor(this.length / 12)));
    let at = this.skip(0);
    let inArray = bytes[at] === JsonChar.OpenBracket;
    const isBare = !inArray && bytes[at] !== JsonChar.OpenBrace;
    if (isBare && this.dialect === "plain") return this.parseScalar(tape, at);
    if (isBare && !isNameValue) throw this.unexpected(at, "{ or [");
    tape[Slot.Info] = inArray ? Kind.Array : Kind.Object;
    tape[Slot.Start] = at;
    if (!isBare) at++;
    let parent = 0;
    let depth = 0;
    let node: number = Slot.Count;

    for (;;) {
      // Here a value may begin, or the open node may end; so a trailing comma is fine.
      let byte = bytes[at];
      if (byte < JsonChar.Zero && byte !== JsonChar.Quote) byte = bytes[(at = this.skip(at))];
      const endsBare = isBare && depth === 0;
      if (
        endsBare
          ? at === this.length
          : byte === (inArray ? JsonChar.CloseBracket : JsonChar.CloseBrace)
      ) {
        // While a node is open, its end slot holds its parent.
        const outer = tape[parent + Slot.End];
        tape[parent + Slot.End] = node;
        if (depth-- === 0) break;
        parent = outer;
        inArray = (tape[parent] & Kind.Mask) === Kind.Array;
        at++;
      } else {
        if (node === tape.length) tape = growTape(tape);
        let info = 0;
        if (!inArray) {
          const start = byte === JsonChar.Quote ? at + 1 : at;
          const end = byte === JsonChar.Quote ? this.scanString(start) : this.scanBareName(at);
          info = (end - start) << Name.Shift;
          if (this.info !== 0 || end - start > MAX_NAME_BYTES) info |= this.checkName(start, end);
          tape[node + Slot.NameStart] = start;
          at = byte === JsonChar.Quote ? end + 1 : end;
          if (bytes[at] !== separator && bytes[(at = this.skip(at))] !== separator) {
            throw this.noSeparator(at, byte !== JsonChar.Quote);
          }
          if ((byte = bytes[++at]) === JsonChar.Space) byte = bytes[++at];
          if (byte < JsonChar.Zero && byte !== JsonChar.Quote) byte = bytes[(at = this.skip(at))];
        }
        if (byte === JsonChar.OpenBrace || byte === JsonChar.OpenBracket) {
          if (++depth > maxDepth)
            throw tooDeep(`maxDepth (${maxDepth})`).locate(locationIn(bytes, at));
          inArray = byte === JsonChar.OpenBracket;
          tape[node] = info | (inArray ? Kind.Array : Kind.Object);
          tape[node + Slot.Start] = at++;
          tape[node + Slot.End] = parent;
          parent = node;
          node += Slot.Count;
          continue;
        }
        if (byte === JsonChar.Quote) {
          tape[node + Slot.Start] = ++at;
          at = this.scanString(at);
          tape[node + Slot.End] = at++;
          tape[node] = info | this.info | Kind.String;
        } else {
          tape[node + Slot.Start] = at;
          tape[node + Slot.End] = at = this.scanWord(at);
          tape[node] = info | this.info;
        }
        node += Slot.Count;
      }

      if (bytes[at] === JsonChar.Comma || bytes[(at = this.skip(at))] === JsonChar.Comma) at++;
      else if (
        inArray
          ? bytes[at] !== JsonChar.CloseBracket
          : !isNameValue && bytes[at] !== JsonChar.CloseBrace
      ) {
        throw this.unexpected(at, inArray ? ", or ]" : ", or }");
      }
    }

    if (!isBare && (at = this.skip(at + 1)) < this.length)
      throw this.unexpected(at, "the end of the input");
    return new Document(tape, bytes, this.dialect === "plain" ? PLAIN_SPELLING : JSON_SPELLING);
  }

  private parseScalar(tape: Int32Array, start: number): Document {
    const isString = this.bytes[start] === JsonChar.Quote;
    const end = isString ? this.scanString(++start) : this.scanWord(start);
    tape[Slot.Info] = this.info | (isString ? Kind.String : 0);
    tape[Slot.Start] = start;
    tape[Slot.End] = end;
    const rest = this.skip(isString ? end + 1 : end);
    if (rest < this.length) throw this.unexpected(rest, "the end of the input");
    return new Document(tape, this.bytes, PLAIN_SPELLING);
  }

  /** Moves past white space and comments. */
  private skip(at: number): number {
    const { bytes, view } = this;
    for (;;) {
      const byte = bytes[at];
      if (byte === JsonChar.Space) {
        if (view.getInt32(at, true) !== 0x20202020) at++;
        else while (view.getInt32((at += 4), true) === 0x20202020);
      } else if (byte === JsonChar.LineFeed || byte === JsonChar.Return || byte === JsonChar.Tab)
        at++;
      else if (byte === (this.isNameValue ? JsonChar.Hash : JsonChar.Slash))
        at = this.skipComment(at);
      else return at;
    }
  }

  /** A NUL ends a comment too, or one could hide a binary file, or a tail that a crash zeroed. */
  private skipComment(start: number): number {
    const { bytes, length } = this;
    let at = start + 1;
    this.hasComments = true;
    if (this.isNameValue || bytes[at] === JsonChar.Slash) {
      while (bytes[at] !== 0 && bytes[at] !== JsonChar.LineFeed && bytes[at] !== JsonChar.Return)
        at++;
      return at;
    }
    if (bytes[at] !== JsonChar.Star) throw this.unexpected(at, "// or /* to begin a comment");
    for (at++; bytes[at] !== 0; at++)
      if (bytes[at] === JsonChar.Star && bytes[at + 1] === JsonChar.Slash) return at + 2;
    if (at < length) return at;
    throw errorIn(bytes, start, "truncated", "this comment is never closed");
  }

  /** Returns the offset of the closing quote. */
  private scanString(start: number): number {
    const end = endOfPlainText(this.view, start);
    if (this.bytes[end] !== JsonChar.Quote) return this.scanRestOfString(end);
    this.info = 0;
    return end;
  }

  private scanRestOfString(at: number): number {
    const { bytes } = this;
    let flags = 0;
    for (;;) {
      const byte = bytes[at];
      if (byte === JsonChar.Quote) break;
      if (byte >= JsonChar.Space && byte < 0x80 && byte !== JsonChar.Backslash) at++;
      else if (byte >= 0x80) {
        flags |= NodeFlag.Wide;
        at++;
      } else {
        flags |= NodeFlag.Escaped;
        at = this.skipEscape(at);
      }
    }
    this.info = flags;
    return at;
  }

  private skipEscape(at: number): number {
    const { bytes } = this;
    if (bytes[at] !== JsonChar.Backslash)
      throw this.unexpected(at, "a closing quote (write control characters as \\n, \\t…)");
    const length = escapeLength(bytes, at);
    if (length > 0) return at + length;
    throw badEscape(bytes, at);
  }

  private scanBareName(start: number): number {
    const { bytes } = this;
    let at = start;
    if (this.isNameValue && bytes[at] > JsonChar.Nine) while (WORD[bytes[at]]) at++;
    this.info = 0;
    if (at > start) return at;
    const error = this.unexpected(at, this.isNameValue ? "a name" : "a name in double quotes");
    const isSplit = bytes[at - 1] === JsonChar.Comma || bytes[at - 1] === JsonChar.Space;
    const endsNumber = isDigit(bytes[at]) && isSplit && isDigit(bytes[at - 2]);
    throw endsNumber ? error.hint(DECIMAL_COMMA) : error;
  }

  private noSeparator(at: number, isNameBare: boolean): ArchiveError {
    const error = this.unexpected(at, `${this.isNameValue ? "=" : ":"} after the name`);
    const mayContinue = isNameBare && (this.bytes[at] >= 0x80 || WORD[this.bytes[at]] === 1);
    return mayContinue
      ? error.hint("a name with spaces or non-ASCII letters needs double quotes")
      : error;
  }

  private checkName(start: number, end: number): NodeFlag {
    const { bytes } = this;
    if (end - start > MAX_NAME_BYTES)
      throw errorIn(bytes, start, "limit", `a name may have ${MAX_NAME_BYTES} bytes`);
    return NodeFlag.ComplexName;
  }

  /** Moves past a number or keyword. */
  private scanWord(start: number): number {
    const { bytes } = this;
    let at = bytes[start] === JsonChar.Minus ? start + 1 : start;
    let kind: Kind | undefined;
    if (isDigit(bytes[at])) {
      kind = Kind.Number;
      if (bytes[at] === JsonChar.Zero && isDigit(bytes[at + 1])) this.checkLeadingZero(at);
      while (isDigit(bytes[++at]));
      if (bytes[at] === JsonChar.Point) while (isDigit(bytes[++at]));
    } else {
      const word = this.view.getInt32(start, true);
      at = start + 4;
      if (word === TRUE) kind = Kind.True;
      else if (word === NULL) kind = Kind.Null;
      else if (word === FALS && bytes[at++] === 0x65) kind = Kind.False;
    }
    if (kind === undefined || WORD[bytes[at]]) return this.scanRareWord(start);
    this.info = kind;
    return at;
  }

  /** `[1,000]` is more likely one number than two. */
  private checkLeadingZero(at: number): void {
    const { bytes } = this;
    if (bytes[at - 1] !== JsonChar.Comma || !isDigit(bytes[at - 2])) return;
    const reason =
      "a comma and a leading zero may be part of one number; put a space between items";
    throw errorIn(bytes, at, "malformed", reason).hint(DECIMAL_COMMA);
  }

  private scanRareWord(start: number): number {
    const { bytes } = this;
    let at = start;
    while (WORD[bytes[at]]) at++;
    // What is too long for this check is too long to be read, as the archive will say.
    const word = String.fromCharCode(...bytes.subarray(start, Math.min(at, start + 8192)));
    if (isNumber(word)) this.info = Kind.Number;
    else if (/^true$/i.test(word)) this.info = Kind.True;
    else if (/^false$/i.test(word)) this.info = Kind.False;
    else throw this.notAValue(word, start, at);
    return at;
  }

  private notAValue(word: string, start: number, end: number): ArchiveError {
    const { bytes } = this;
    const isCut = end === this.length && mayBeginValue(word);
    if (end === start || isCut) return this.unexpected(end, "a value");
    while (bytes[end] === JsonChar.Space || bytes[end] === JsonChar.Tab) end++;
    const cause =
      this.isNameValue && bytes[end] === JsonChar.Equals
        ? 'the name before it has no value; write an empty string as ""'
        : "strings need double quotes, and null is lower case";
    return errorIn(bytes, start, "malformed", `expected a value, found ${shorten(word)}; ${cause}`);
  }

  private unexpected(at: number, expected: string): ArchiveError {
    return unexpectedAt(this.bytes, at, expected);
  }
}

/** `source` ends in padding. */
export function parseJsonLike(source: Uint8Array, dialect: Grammar, maxDepth: number): Document {
  const parser = new Parser(source, dialect);
  const document = parser.parse(maxDepth);
  document.hasComments = parser.hasComments;
  return document;
}
