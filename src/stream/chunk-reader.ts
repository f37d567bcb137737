import { ArchiveError, type InputLocation, mismatch, toArchiveError } from "../core/errors.js";
import { isBytes, viewIfBuffer } from "../core/io.js";
import { HeldBytes } from "./held-bytes.js";
import type { Settings } from "./options.js";
import type { NO_VALUE, Stage } from "./stage.js";

/** What reading binary and text have in common. */
export abstract class ChunkReader<T> implements Stage<unknown, T> {
  protected readonly held = new HeldBytes();
  /** The number of the value at hand, from 0. */
  protected index = 0;
  /** The fewest bytes that it can take. */
  protected needed = 1;

  constructor(protected readonly settings: Settings) {}

  abstract read(): T | typeof NO_VALUE;

  abstract end(hasFailed: boolean): void;

  abstract expectEnd(): void;

  /** The place in the stream of an error that has its place in the archive, or none. */
  protected abstract placeOf(error: ArchiveError): InputLocation;

  push(given: unknown): void {
    const chunk = viewIfBuffer(given);
    if (isBytes(chunk)) return this.held.append(chunk, this.needed);
    const error = mismatch("a Uint8Array or an ArrayBuffer as a chunk", chunk, "misuse");
    throw typeof chunk === "string" ? error.hint("give the stream no text encoding") : error;
  }

  /** An ArchiveError is from a stream before this one, and has its place there. */
  blameSource(thrown: unknown): ArchiveError {
    return thrown instanceof ArchiveError ? thrown : this.placed(toArchiveError(thrown, "io"));
  }

  protected placed(error: ArchiveError): ArchiveError {
    error.inStream(this.index, this.placeOf(error));
    return error.hint(`the value begins at offset ${this.held.offset}`);
  }
}
