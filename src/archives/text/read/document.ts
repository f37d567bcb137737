// Tuned: the parsed form of every text format. It is one flat array of numbers that point into the
// input, so parsing makes no strings and no objects.

import { ArchiveError, type ErrorCode, type InputLocation } from "../../../core/errors.js";
import type { StringCodec } from "../../bytes/string-encoding.js";
import { StringReader } from "../../bytes/string-reader.js";
import { viewOf } from "../ascii.js";
import { PADDING, undecodable } from "./encoding.js";
import { TextBuilder } from "./text-builder.js";

/** A node is four numbers. Its children follow it directly, in order. */
export const enum Slot {
  /** Kind, flags, and the length of the name above them. */
  Info,
  NameStart,
  Start,
  /** The end of a scalar's text; for an object or array, the node after its last descendant. */
  End,
  Count,
}

export const enum Kind {
  Object,
  Array,
  String,
  Number,
  True,
  False,
  Null,
  /** An XML element without children: a string, a number, a bool or an empty node, as asked. */
  Text,
  Mask = 7,
}

export const enum NodeFlag {
  /** The text is more than ASCII. On an object: it has text between its children. */
  Wide = 8,
  /** The text has escapes, or other markup that its `Spelling` takes out. */
  Escaped = 16,
  /** The name is more than ASCII, or has escapes. */
  ComplexName = 32,
  ReadByName = 64,
  ReadByPosition = 128,
  Read = ReadByName | ReadByPosition,
}

export const enum Name {
  /** Where the length of the name begins in `Slot.Info`. */
  Shift = 8,
}

/** The longest name that fits `Slot.Info`. */
export const MAX_NAME_BYTES = (1 << 23) - 1;

export function growTape(tape: Int32Array): Int32Array {
  const larger = new Int32Array(tape.length * 2);
  larger.set(tape);
  return larger;
}

/** The line and column of an offset in UTF-8. */
export function locationIn(source: Uint8Array, offset: number): InputLocation {
  let line = 1;
  let column = 1;
  for (let at = 0; at < offset; at++) {
    const byte = source[at];
    if (byte === 0x0a || (byte === 0x0d && source[at + 1] !== 0x0a)) {
      line++;
      column = 1;
    } else if ((byte & 0xc0) !== 0x80) column++;
  }
  return { line, column };
}

export function errorIn(
  source: Uint8Array,
  offset: number,
  code: ErrorCode,
  reason: string,
): ArchiveError {
  return new ArchiveError(code, reason, locationIn(source, offset));
}

/** How a syntax writes text. */
export interface Spelling {
  /** XML: any element can be a sequence, and any text a number. Its names have no escapes. */
  readonly isUntyped: boolean;
  /** Undoes the escapes, which the parser has checked, of the text from `start` to `end`. */
  unescape(source: Uint8Array, start: number, end: number, out: TextBuilder): void;
}

/** A parsed text file. Node 0 is its root. Nothing is decoded, or can fail to, until it is read. */
export class Document {
  readonly isUntyped: boolean;
  /** What names and strings are in, if not UTF-8. */
  codec: StringCodec | undefined = undefined;
  hasComments = false;
  private readonly strings: StringReader;
  private recentNames: string[] | undefined = undefined;
  /** Why the text decoded last is no string: the offset of half a surrogate pair, or -1. */
  private halfPairAt = -1;

  constructor(
    readonly tape: Int32Array,
    readonly source: Uint8Array,
    private readonly spelling: Spelling,
  ) {
    this.isUntyped = spelling.isUntyped;
    this.strings = new StringReader(source, viewOf(source));
  }

  get size(): number {
    return this.source.length - PADDING;
  }

  /** A copy in which nothing has been read. */
  unread(): Document {
    const tape = this.tape.slice(0, Math.max(this.after(0), Slot.Count));
    for (let node = 0; node < tape.length; node += Slot.Count) tape[node] &= ~NodeFlag.Read;
    return Object.assign(new Document(tape, this.source, this.spelling), { codec: this.codec });
  }

  kind(node: number): Kind {
    return this.tape[node] & Kind.Mask;
  }

  /** The next sibling, or else where the parent's children end. */
  after(node: number): number {
    return (this.tape[node] & Kind.Mask) <= Kind.Array
      ? this.tape[node + Slot.End]
      : node + Slot.Count;
  }

  hasName(node: number, name: string): boolean {
    const { tape, source } = this;
    const info = tape[node];
    if (info & NodeFlag.ComplexName) return this.nameIfValid(node) === name;
    const { length } = name;
    if (info >> Name.Shift !== length) return false;
    const start = tape[node + Slot.NameStart];
    for (let index = 0; index < length; index++) {
      if (source[start + index] !== name.charCodeAt(index)) return false;
    }
    return true;
  }

  /** Whether any node of this name is not the first child of its parent. */
  hasLaterChild(name: string): boolean {
    const { tape } = this;
    for (let node = Slot.Count, end = this.after(0); node < end; node += Slot.Count) {
      if (tape[node] >> Name.Shift !== name.length || !this.hasName(node, name)) continue;
      if (this.after(node - Slot.Count) === node) return true;
    }
    return false;
  }

  name(node: number): string {
    return this.nameIfValid(node) ?? this.refuse(this.tape[node + Slot.NameStart]);
  }

  /** As `name`, but `undefined` for one that is not text in the document's encoding. */
  nameIfValid(node: number): string | undefined {
    const info = this.tape[node];
    const start = this.tape[node + Slot.NameStart];
    const end = start + (info >> Name.Shift);
    if (info & NodeFlag.ComplexName) return this.decode(start, end, !this.isUntyped);
    // A string that has been a key before is several times quicker to use as one.
    const slot = (this.source[start] + 7 * this.source[end - 1] + 31 * (end - start)) & 63;
    const recent = (this.recentNames ??= new Array<string>(64).fill(""));
    return this.hasName(node, recent[slot])
      ? recent[slot]
      : (recent[slot] = this.strings.ascii(start, end));
  }

  /** The N of a node named `valueN`, or -1. */
  unnamedIndex(node: number): number {
    const { tape, source } = this;
    const start = tape[node + Slot.NameStart];
    const end = start + (tape[node] >> Name.Shift);
    if (end - start < 6 || end - start > 14) return -1;
    for (let at = 0; at < 5; at++) if (source[start + at] !== "value".charCodeAt(at)) return -1;
    let index = 0;
    for (let at = start + 5; at < end; at++) {
      const digit = source[at] - 0x30;
      if (digit < 0 || digit > 9) return -1;
      index = index * 10 + digit;
    }
    return index;
  }

  text(node: number): string {
    const { tape } = this;
    const info = tape[node];
    const start = tape[node + Slot.Start];
    const end = tape[node + Slot.End];
    if (!(info & (NodeFlag.Wide | NodeFlag.Escaped))) return this.strings.ascii(start, end);
    return (
      this.decode(start, end, (info & NodeFlag.Escaped) !== 0) ?? this.refuse(this.offset(node))
    );
  }

  /** Where a node's value, or its XML element, begins in the source. */
  offset(node: number): number {
    if (this.isUntyped) return this.tape[node + Slot.NameStart] - 1;
    return this.tape[node + Slot.Start] - (this.kind(node) === Kind.String ? 1 : 0);
  }

  location(node: number): InputLocation {
    return locationIn(this.source, this.offset(node));
  }

  private decode(start: number, end: number, isEscaped: boolean): string | undefined {
    const { source, codec } = this;
    this.halfPairAt = -1;
    if (!isEscaped)
      return codec ? codec.decode(source.subarray(start, end)) : this.strings.utf8(start, end);
    const builder = new TextBuilder(codec);
    this.spelling.unescape(source, start, end, builder);
    this.halfPairAt = builder.halfPairAt;
    return builder.finish();
  }

  private refuse(offset: number): never {
    const { source, halfPairAt } = this;
    if (halfPairAt < 0) throw undecodable(this.codec).locate(locationIn(source, offset));
    const reason = "this escape is no character, but half a surrogate pair";
    throw errorIn(source, halfPairAt, this.isUntyped ? "malformed" : "encoding", reason);
  }
}
