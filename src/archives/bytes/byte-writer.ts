// Tuned: every archive that saves writes through this buffer.

import { ArchiveError, describe } from "../../core/errors.js";
import type { OutputOptions } from "../../core/options.js";
import { isWellFormed } from "../../core/utf8.js";

export { encoder } from "../../core/utf8.js";

/** The size of the buffer, and so of most chunks. */
export const CAPACITY = 1 << 16;

// A block up to this size travels as one chunk, which `encode` can return without another copy.
const LARGEST_CHUNK = 1 << 26;

interface Buffer {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

function newBuffer(size: number): Buffer {
  const bytes = new Uint8Array(size);
  return { bytes, view: new DataView(bytes.buffer) };
}

// Allocating a buffer takes longer than saving a small message, so the last one is kept. A writer
// takes it away, which leaves none for an archive that a hook runs meanwhile.
let spare: Buffer | undefined;

/** Gathers bytes and emits them in chunks that nothing else refers to. */
export class ByteWriter {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Where the next byte goes in `bytes`. */
  pos = 0;
  /** How a full buffer becomes a chunk. A sink that does not keep its chunks needs no new memory. */
  copy: ((full: Uint8Array) => Uint8Array) | undefined = undefined;
  private flushed = 0;
  private buffer: Buffer | undefined;

  /** The last `kept` bytes always stay in the buffer, where `insert` can reach them. */
  constructor(
    private readonly emit: (chunk: Uint8Array) => void,
    private readonly kept = 0,
  ) {
    const buffer = (this.buffer = spare ?? newBuffer(CAPACITY));
    spare = undefined;
    this.bytes = buffer.bytes;
    this.view = buffer.view;
  }

  get position(): number {
    return this.flushed + this.pos;
  }

  /** Makes room for `count` bytes, at most half the capacity, and returns `pos`. */
  reserve(count: number): number {
    if (this.pos + count > CAPACITY) this.flush(this.kept, this.copy);
    return this.pos;
  }

  /** As `reserve`, and moves past the room. */
  take(count: number): number {
    const at = this.reserve(count);
    this.pos = at + count;
    return at;
  }

  /** Appends a copy of `block`. */
  append(block: Uint8Array): void {
    if (block.length <= CAPACITY / 2) return this.bytes.set(block, this.take(block.length));
    for (let start = 0; start < block.length; start += LARGEST_CHUNK) {
      const part = block.subarray(start, start + LARGEST_CHUNK);
      const chunk = new Uint8Array(this.pos + part.length);
      chunk.set(this.bytes.subarray(0, this.pos));
      chunk.set(part, this.pos);
      this.send(chunk);
      this.pos = 0;
    }
  }

  /** Puts `block` at an earlier position, no more than `kept` bytes back. */
  insert(block: Uint8Array, position: number): void {
    const end = this.take(block.length);
    const at = position - this.flushed;
    this.bytes.copyWithin(at + block.length, at, end);
    this.bytes.set(block, at);
  }

  flush(kept = 0, copy?: (full: Uint8Array) => Uint8Array): void {
    const count = this.pos - kept;
    if (count <= 0) return;
    this.send(copy ? copy(this.bytes.subarray(0, count)) : this.bytes.slice(0, count));
    if (kept > 0) this.bytes.copyWithin(0, count, this.pos);
    this.pos = kept;
  }

  /** Gives the buffer up. It then looks full, so a late write meets the archive's refusal. */
  release(): void {
    spare = this.buffer ?? spare;
    this.buffer = undefined;
    this.flushed = this.position - CAPACITY;
    this.pos = CAPACITY;
  }

  private send(chunk: Uint8Array): void {
    const { length } = chunk;
    this.emit(chunk);
    this.flushed += length;
  }
}

function loneSurrogate(text: string): ArchiveError {
  const reason = `${describe(text)} holds half a surrogate pair, which UTF-8 cannot; mend it, or set loneSurrogates: "replace"`;
  return new ArchiveError("encoding", reason);
}

export function checkWellFormed(text: string, options: OutputOptions): void {
  if (options.loneSurrogates !== "replace" && !isWellFormed(text)) throw loneSurrogate(text);
}

/** The code point at `index`, which holds a surrogate. Above U+FFFF, it takes two code units. */
export function surrogateAt(text: string, index: number, options: OutputOptions): number {
  const point = text.codePointAt(index)!;
  if (point > 0xffff) return point;
  if (options.loneSurrogates !== "replace") throw loneSurrogate(text);
  return 0xfffd;
}

/** Writes a code point from U+0080 up as UTF-8, and returns the position after it. */
export function putCodePoint(bytes: Uint8Array, at: number, point: number): number {
  if (point < 0x800) bytes[at++] = 0xc0 | (point >> 6);
  else {
    if (point < 0x10000) bytes[at++] = 0xe0 | (point >> 12);
    else {
      bytes[at++] = 0xf0 | (point >> 18);
      bytes[at++] = 0x80 | ((point >> 12) & 63);
    }
    bytes[at++] = 0x80 | ((point >> 6) & 63);
  }
  bytes[at] = 0x80 | (point & 63);
  return at + 1;
}
