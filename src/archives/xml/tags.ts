import { type ArchiveError, shorten, tooDeep } from "../../core/errors.js";
import { decodeUtf8 } from "../bytes/string-reader.js";
import { errorIn, growTape, locationIn } from "../text/read/document.js";
import { notUtf8 } from "../text/read/encoding.js";
import { isSpace, isWordByte, nameEnd, startsWith } from "./syntax.js";

/** What is wrong with a small document, if anything. */
export type Validator = (text: string) => string | undefined;

const SLASH = 0x2f;
const GREATER = 0x3e;
const SIZE_ATTRIBUTE = ' size="dynamic"';

/** Checks that tags are well-formed and match, and notes where the elements are. */
export class Tags {
  /** For each start tag in order, the offset of its name in the source. */
  nameOffsets: Int32Array;
  count = 0;
  private readonly open: number[] = [];

  constructor(
    private readonly source: Uint8Array,
    private readonly maxDepth: number,
    private readonly validate: Validator,
  ) {
    this.nameOffsets = new Int32Array(16 + (source.length >> 5));
  }

  get depth(): number {
    return this.open.length;
  }

  /** The tag from its `<` at `start` to just after its `>`. */
  add(start: number, end: number): void {
    const { source, depth, maxDepth } = this;
    if (source[start + 1] === SLASH) return this.close(start, end);
    if (depth === 0 && this.count > 0)
      throw this.malformed(start, "XML has one root element, and this is a second");
    // The root is no node, and the deepest elements are values.
    if (depth > maxDepth + 1)
      throw tooDeep(`maxDepth (${maxDepth})`).locate(locationIn(source, start));
    const isEmpty = source[end - 2] === SLASH;
    if (!this.isPlain(start + 1, end - (isEmpty ? 2 : 1))) {
      const fault = this.validate(this.text(start, end) + (isEmpty ? "" : this.endTag(start + 1)));
      if (fault) throw this.malformed(start, `not well-formed XML: ${fault}`);
    }
    if (this.count === this.nameOffsets.length) this.nameOffsets = growTape(this.nameOffsets);
    this.nameOffsets[this.count++] = start + 1;
    if (!isEmpty) this.open.push(start + 1);
  }

  private close(start: number, end: number): void {
    const { source } = this;
    const name = this.open.pop();
    if (name === undefined) throw this.malformed(start, "this closing tag closes nothing");
    let at = start + 2;
    let own = name;
    for (const ownEnd = nameEnd(source, name); own < ownEnd && source[own] === source[at]; own++)
      at++;
    while (isSpace(source[at])) at++;
    if (source[at] === GREATER && own === nameEnd(source, own)) return;
    const opened = `opened in line ${locationIn(source, name).line}`;
    const reason = `expected the closing tag ${shorten(this.endTag(name))} (${opened}), found ${shorten(this.text(start, end))}`;
    throw this.malformed(start, reason);
  }

  /** Whether the inside of a tag is as cereal writes it, and so needs no validator. */
  private isPlain(at: number, end: number): boolean {
    const { source } = this;
    if (source[at] <= 0x39 || !isWordByte(source[at])) return false;
    while (isWordByte(source[at])) at++;
    return (
      at === end || (at + SIZE_ATTRIBUTE.length === end && startsWith(source, SIZE_ATTRIBUTE, at))
    );
  }

  private endTag(name: number): string {
    return `</${this.text(name, nameEnd(this.source, name))}>`;
  }

  private text(start: number, end: number): string {
    const text = decodeUtf8(this.source.subarray(start, end));
    if (text === undefined) throw notUtf8().locate(locationIn(this.source, start));
    // The validator's time grows with the square of a run of blanks.
    return text.replace(/[ \t\r\n]+/g, " ");
  }

  private malformed(at: number, reason: string): ArchiveError {
    return errorIn(this.source, at, "malformed", reason);
  }
}
