// Tuned: the bytes of one dynamic value. Its strings are joined into runs, which take one call each
// to encode and decode; a string is then a slice of its run.

import { ArchiveError } from "../../core/errors.js";
import { encoder, fromCodes, fromUtf8 } from "../../core/utf8.js";
import { isWellFormed } from "../../core/utf8.js";

// The engine keeps a run alive for as long as a slice of it, so this is the most that one retains.
export const LONGEST_RUN = 8192;
// Up to here, copying ASCII in a loop beats a call to the encoder.
const LONGEST_BY_HAND = 32;

export function malformed(reason: string): ArchiveError {
  return new ArchiveError("malformed", reason);
}

export class ByteOutput {
  bytes = new Uint8Array(1024);
  view = new DataView(this.bytes.buffer);
  pos = 0;

  /** Makes room for `count` bytes, and returns `pos`. */
  reserve(count: number): number {
    if (this.pos + count > this.bytes.length) this.grow(count);
    return this.pos;
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.pos++] = value;
  }

  varint(value: number): void {
    let at = this.reserve(8);
    const { bytes } = this;
    for (; value > 0x7f; value = Math.floor(value / 0x80)) bytes[at++] = value | 0x80;
    bytes[at] = value;
    this.pos = at + 1;
  }

  append(block: Uint8Array): void {
    const at = this.reserve(block.length);
    this.bytes.set(block, at);
    this.pos = at + block.length;
  }

  /** UTF-8, or UTF-16 if the text has half a surrogate pair. */
  run(text: string): void {
    const { length } = text;
    if (length <= LONGEST_BY_HAND && this.ascii(text)) return;
    if (!isWellFormed(text)) {
      this.varint(4 * length + 1);
      this.reserve(2 * length);
      for (let index = 0; index < length; index++, this.pos += 2)
        this.view.setUint16(this.pos, text.charCodeAt(index), true);
      return;
    }
    const start = this.reserve(16 + 3 * length) + 8;
    const { written } = encoder.encodeInto(text, this.bytes.subarray(start, start + 3 * length));
    this.varint(2 * written);
    this.bytes.copyWithin(this.pos, start, start + written);
    this.pos += written;
  }

  private ascii(text: string): boolean {
    const { length } = text;
    const at = this.reserve(1 + length);
    let bits = 0;
    for (let index = 0; index < length; index++)
      bits |= this.bytes[at + 1 + index] = text.charCodeAt(index);
    if (bits > 0x7f) return false;
    this.bytes[at] = 2 * length;
    this.pos = at + 1 + length;
    return true;
  }

  private grow(count: number): void {
    const bytes = new Uint8Array(Math.max(2 * this.bytes.length, this.pos + count + 1024));
    bytes.set(this.bytes.subarray(0, this.pos));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}

export class ByteInput {
  pos = 0;
  protected readonly view: DataView;

  constructor(protected readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Moves past `count` bytes, and returns where they are. */
  protected take(count: number): number {
    const at = this.pos;
    if (at + count > this.bytes.length) throw endsEarly();
    this.pos = at + count;
    return at;
  }

  protected varint(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 49; scale *= 0x80) {
      const byte = this.bytes[this.take(1)];
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw malformed("a varint has more than seven bytes");
  }

  /** A count of things that take a byte or more each. */
  protected count(): number {
    const count = this.varint();
    if (count <= this.bytes.length - this.pos) return count;
    throw endsEarly();
  }

  protected run(): string {
    const header = this.varint();
    const size = Math.floor(header / 2);
    const start = this.take(size);
    if (header % 2 === 1) return this.utf16(start, size);
    try {
      return fromUtf8(this.bytes.subarray(start, start + size));
    } catch {
      throw new ArchiveError("encoding", "the strings of this dynamic value are not UTF-8");
    }
  }

  private utf16(start: number, size: number): string {
    if (size % 2 === 1) throw malformed("UTF-16 text has an odd number of bytes");
    const units = new Uint16Array(size / 2);
    return fromCodes(units.map((_, index) => this.view.getUint16(start + 2 * index, true)));
  }
}

export function endsEarly(): ArchiveError {
  return new ArchiveError("truncated", "this dynamic value claims more than its bytes hold");
}
