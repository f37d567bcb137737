// Binary has no framing, so only a load can tell whether a value is whole, and a load that runs out of
// bytes has to begin again. Doing that for each chunk would take time in the square of a value's size.
// Where a `Scout` cannot help, the tries are spaced out, so that they take a bounded share of the time.

/** What failed tries at one value may read before they are spaced out. */
const FREE_BYTES = 1 << 20;
/** After those, a try waits for this many times the bytes that all earlier ones have read. */
const GROWTH = 3;
/** If chunks keep coming with no pause, a try is due after this many times `pause`. */
const OVERDUE = 16;

/** Says when to try one unfinished value again. */
export class Retries {
  /** The milliseconds without a chunk after which the sender has probably finished. */
  pause = 1;
  private bytesRead = 0;
  private lastEnd = 0;
  private hasPaused = false;

  /** A try that began at the time `began` ran out of input, having read `count` bytes. */
  failed(count: number, began: number): void {
    this.bytesRead += count;
    this.lastEnd = Date.now();
    // A pause that did not end the value shows that this sender makes pauses of that length.
    this.pause = Math.max(this.hasPaused ? 2 * this.pause : this.pause, this.lastEnd - began);
    this.hasPaused = false;
  }

  get areCostly(): boolean {
    return this.bytesRead > FREE_BYTES;
  }

  paused(): void {
    this.hasPaused = true;
  }

  isDue(held: number): boolean {
    return (
      this.hasPaused ||
      GROWTH * (this.bytesRead - FREE_BYTES) <= held ||
      Date.now() - this.lastEnd > OVERDUE * this.pause
    );
  }
}
