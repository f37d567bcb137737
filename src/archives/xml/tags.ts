// The tags that are more than a plain name, and all that can be wrong with a tag.

import { type ArchiveError, shorten } from "../../core/errors.js";
import { fromCodes } from "../../core/utf8.js";
import { decodeUtf8 } from "../bytes/string-reader.js";
import { NodeFlag, Name, errorIn, locationIn } from "../text/read/document.js";
import { stopped } from "./content.js";
import { type Verdict, readAttributes } from "./parser.js";
import { Char, MAX_TAG_BYTES, isSpace, isWordByte, nameEnd, startsWith } from "./syntax.js";

const TYPE = ' type="';
const SIZE = ' size="dynamic"';
const PRESERVE = ' xml:space="preserve"';
const MOST_VERDICTS = 256;
const ESCAPE_LESS = "in text, write < as &lt;";

export class Tags {
  // Of the start tag read last.
  /** The length and flag of its name, as `Slot.Info` has them. */
  info = 0;
  isEmpty = false;
  preservesSpace = false;

  private verdicts: Map<string, Verdict> | undefined = undefined;

  constructor(private readonly source: Uint8Array) {}

  /** Moves past the start tag at `start`, whose name is printable ASCII up to `at`. */
  open(start: number, at: number): number {
    const { source } = this;
    const attributes = nameEnd(source, at);
    let flag = 0;
    for (; at < attributes; at++)
      if (source[at] >= 0x80 || source[at] < 0x20) flag = NodeFlag.ComplexName;
    this.info = ((attributes - start - 1) << Name.Shift) | flag;
    at = this.skipOwnAttributes(attributes);
    this.isEmpty = source[at] === Char.Slash;
    if (this.isEmpty) at++;
    const isOwn = source[at] === Char.Greater && attributes > start + 1;
    return isOwn && at - start < MAX_TAG_BYTES ? at + 1 : this.openOther(start, attributes);
  }

  /** Moves past the closing tag at `start`, of the element whose name is at `name`. */
  close(start: number, name: number): number {
    const { source } = this;
    let at = nameEnd(source, start + 2);
    const end = this.endOf(start, at);
    const length = nameEnd(source, name) - name;
    let isSame = at - start - 2 === length;
    for (let index = 0; isSame && index < length; index++)
      isSame = source[name + index] === source[start + 2 + index];
    while (isSpace(source[at])) at++;
    if (isSame && at === end - 1) return end;
    const expected = `</${this.show(name, name + length)}> (opened in line ${locationIn(source, name).line})`;
    throw this.malformed(
      start,
      `expected the closing tag ${expected}, found ${this.show(start, end)}`,
    );
  }

  /** Moves past the attributes that cereal writes, in its order. */
  private skipOwnAttributes(at: number): number {
    const { source } = this;
    if (startsWith(source, TYPE, at)) {
      let end = at + TYPE.length;
      while (source[end] !== Char.Quote && source[end] !== Char.Less && source[end] !== 0) end++;
      if (source[end] === Char.Quote) at = end + 1;
    }
    if (startsWith(source, SIZE, at)) at += SIZE.length;
    this.preservesSpace = startsWith(source, PRESERVE, at);
    return this.preservesSpace ? at + PRESERVE.length : at;
  }

  private openOther(start: number, attributes: number): number {
    const { source } = this;
    const end = this.endOf(start, attributes);
    this.isEmpty = source[end - 2] === Char.Slash;
    const verdict =
      attributes === start + 1
        ? "a name must follow <"
        : this.judge(this.disguise(attributes, end - (this.isEmpty ? 2 : 1)));
    if (typeof verdict === "boolean") {
      this.preservesSpace = verdict;
      return end;
    }
    const fault = verdict.replace(/[\u0100-\u01ff]/g, (each) =>
      String.fromCharCode(each.charCodeAt(0) - 256),
    );
    const reason = `the tag ${this.show(start, end)} is not well-formed`;
    // What is not set off by a space is no attribute, and the fault would blame the name.
    const isAttribute = isSpace(source[attributes]) && attributes > start + 1;
    throw this.malformed(
      start,
      `${reason}${isAttribute ? `: ${fault.slice(0, 200)}` : `; ${ESCAPE_LESS}`}`,
    );
  }

  private judge(attributes: string): Verdict {
    const verdicts = (this.verdicts ??= new Map());
    const verdict = verdicts.get(attributes) ?? readAttributes(attributes);
    if (verdicts.size < MOST_VERDICTS) verdicts.set(attributes, verdict);
    return verdict;
  }

  /**
   * Attributes as a string in which every name that cereal takes, in any encoding, is an XML name:
   * each odd byte becomes the letter 256 places on. A run of blanks, which is slow to parse, is one.
   */
  private disguise(at: number, end: number): string {
    const { source } = this;
    let text = "";
    for (let quote = 0; at < end; at++) {
      const byte = source[at];
      const character = String.fromCharCode(byte);
      const isKept =
        quote !== 0 || (byte > 0x39 && isWordByte(byte)) || `"'=:/?!`.includes(character);
      if (!isSpace(byte)) text += isKept ? character : String.fromCharCode(byte + 256);
      else if (!isSpace(source[at - 1])) text += " ";
      quote = quoteAfter(quote, byte);
    }
    return text;
  }

  /** The offset after the `>` of the tag at `start`, whose name ends at `at`. */
  private endOf(start: number, at: number): number {
    const { source } = this;
    for (let quote = 0; at - start < MAX_TAG_BYTES; at++) {
      const byte = source[at];
      if (byte === Char.Greater && quote === 0) return at + 1;
      if (byte === 0) throw stopped(source, at, "inside this tag", start);
      if (byte === Char.Less) throw this.malformed(start, `this tag is not closed; ${ESCAPE_LESS}`);
      quote = quoteAfter(quote, byte);
    }
    throw errorIn(source, start, "limit", `a tag may have ${MAX_TAG_BYTES} bytes`);
  }

  private show(start: number, end: number): string {
    const bytes = this.source.subarray(start, end);
    return shorten((decodeUtf8(bytes) ?? fromCodes(bytes)).replace(/\s+/g, " "));
  }

  private malformed(at: number, reason: string): ArchiveError {
    return errorIn(this.source, at, "malformed", reason);
  }
}

/** The quote that is open after `byte`, or 0. */
function quoteAfter(quote: number, byte: number): number {
  if (quote !== 0) return byte === quote ? 0 : quote;
  return byte === Char.Quote || byte === Char.Apostrophe ? byte : 0;
}
