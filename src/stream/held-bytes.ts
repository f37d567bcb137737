import { toArchiveError } from "../core/errors.js";

const SMALLEST = 1 << 10;
/** A larger buffer is given up once it is nearly empty. */
const LARGEST_KEPT = 1 << 20;
/** Room is made for the whole of a value once one part in this many has come. */
const MOST_AHEAD = 16;

/** The bytes that have arrived and are not yet values. They are copies: a source may reuse its chunks. */
export class HeldBytes {
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  start = 0;
  end = 0;
  /** Where `start` is in the stream. */
  offset = 0;

  get length(): number {
    return this.end - this.start;
  }

  /**
   * `announced` is the length that size tags say the held bytes will reach. Making room for it at once
   * saves copies, but a few bytes that announce many must not cost their memory.
   */
  append(chunk: Uint8Array, announced: number): void {
    const length = this.length + chunk.length;
    const expected = announced <= MOST_AHEAD * length ? announced : 0;
    const capacity = this.bytes.length;
    if (Math.max(length, expected) > capacity) {
      // The last chunk of a value may bring the start of the next.
      this.moveTo(Math.max(2 * length, expected + Math.floor(expected / 8)));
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
    const capacity = this.bytes.length;
    if (capacity > LARGEST_KEPT && capacity > 16 * this.length) this.moveTo(2 * this.length);
  }

  private moveTo(capacity: number): void {
    const held = this.bytes.subarray(this.start, this.end);
    try {
      this.bytes = new Uint8Array(Math.max(capacity, SMALLEST));
    } catch (thrown) {
      throw toArchiveError(thrown, "limit");
    }
    this.view = new DataView(this.bytes.buffer);
    this.bytes.set(held);
    this.start = 0;
    this.end = held.length;
  }
}
