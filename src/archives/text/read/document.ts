// Tuned: the parsed form of every text format. It is one flat array of numbers that point into the
// input, so parsing makes no strings and no objects.

import { ArchiveError, type ErrorCode, type InputLocation } from "../../../core/errors.js";
import { StringReader } from "../../bytes/string-reader.js";
import { viewOf } from "../ascii.js";
import { PADDING, notUtf8 } from "./encoding.js";
import { unescapeJson } from "../../json/escapes.js";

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

export const enum Flag {
  /** The text is more than ASCII. On an object: it has text between its children. */
  Wide = 8,
  /** The text has JSON escapes. */
  Escaped = 16,
  /** The name is more than ASCII, or has JSON escapes. */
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

function readerOf(bytes: Uint8Array): StringReader {
  return new StringReader(bytes, viewOf(bytes), bytes.length);
}

/** A parsed text file. Node 0 is its root. */
export class Document {
  /** XML: any element can be a sequence, and any text a number. */
  readonly isUntyped: boolean;
  private readonly names: StringReader;
  private readonly texts: StringReader;

  /** Names point into `source`, and so does text, unless the format decodes it into `values`. */
  constructor(
    readonly tape: Int32Array,
    readonly source: Uint8Array,
    readonly values: Uint8Array = source,
  ) {
    this.isUntyped = values !== source;
    this.names = readerOf(source);
    this.texts = this.isUntyped ? readerOf(values) : this.names;
  }

  get size(): number {
    return this.source.length - PADDING;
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
    if (info & Flag.ComplexName) return this.name(node) === name;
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
    const info = this.tape[node];
    const start = this.tape[node + Slot.NameStart];
    const end = start + (info >> Name.Shift);
    if (!(info & Flag.ComplexName)) return this.names.ascii(start, end);
    return this.decode(this.names, this.source, start, end, !this.isUntyped, start);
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
    if (!(info & (Flag.Wide | Flag.Escaped))) return this.texts.ascii(start, end);
    return this.decode(
      this.texts,
      this.values,
      start,
      end,
      (info & Flag.Escaped) !== 0,
      this.offset(node),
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

  private decode(
    reader: StringReader,
    bytes: Uint8Array,
    start: number,
    end: number,
    isEscaped: boolean,
    offset: number,
  ): string {
    const text = isEscaped ? unescapeJson(bytes, start, end) : reader.utf8(start, end);
    if (text === undefined) throw notUtf8().locate(locationIn(this.source, offset));
    return text;
  }
}
