import { toArchiveError } from "../core/errors.js";

// Most sources give chunks of 64 kB at most, and then the buffer never has to grow.
const USUAL_CAPACITY = 1 << 17;

/** The bytes that have arrived and are not yet values. They are copies: a source may reuse its chunks. */
export class HeldBytes {
  bytes = new Uint8Array(0);
  start = 0;
  end = 0;
  /** Where `start` is in the stream. */
  offset = 0;

  get length(): number {
    return this.end - this.start;
  }

  /** `expected` is a length that the held bytes are known to reach, which saves growing in steps. */
  append(chunk: Uint8Array, expected: number): void {
    const length = this.length + chunk.length;
    const room = Math.max(length, expected);
    const capacity = this.bytes.length;
    const isOversized = capacity > USUAL_CAPACITY && capacity > 8 * room;
    if (isOversized || room > capacity) {
      this.moveTo(Math.max(2 * length, expected + USUAL_CAPACITY));
    } else if (this.length === 0 || this.end + chunk.length > capacity) {
      this.bytes.copyWithin(0, this.start, this.end);
      this.end -= this.start;
      this.start = 0;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }

  consume(count: number): void {
    this.start += count;
    this.offset += count;
  }

  private moveTo(capacity: number): void {
    const held = this.bytes.subarray(this.start, this.end);
    try {
      this.bytes = new Uint8Array(capacity);
    } catch (thrown) {
      throw toArchiveError(thrown, "limit");
    }
    this.bytes.set(held);
    this.start = 0;
    this.end = held.length;
  }
}
