import { ArchiveError, type InputLocation, mismatch, toArchiveError } from "../core/errors.js";
import { isBytes, viewIfBuffer } from "../core/io.js";
import { HeldBytes } from "./held-bytes.js";
import type { StreamSettings } from "./options.js";
import type { NO_VALUE, Stage } from "./stage.js";

/** What reading binary and text have in common. */
export abstract class ChunkReader<T> implements Stage<unknown, T> {
  protected readonly held = new HeldBytes();
  /** The number of the value being read, from 0. */
  protected index = 0;
  /** The fewest bytes that this value can take, from what is known of it so far. */
  protected needed = 1;

  constructor(protected readonly settings: StreamSettings) {}

  abstract read(): T | typeof NO_VALUE;

  abstract end(hasFailed: boolean): void;

  abstract expectEnd(): void;

  /** Turns an error's place in its archive, if it has one, into a place in the stream. */
  protected abstract placeOf(error: ArchiveError): InputLocation;

  push(given: unknown): void {
    const chunk = viewIfBuffer(given);
    if (isBytes(chunk)) return this.held.append(chunk, this.needed);
    const error = mismatch("a Uint8Array or an ArrayBuffer as a chunk", chunk, "misuse");
    if (typeof chunk === "string") error.hint("give the stream no text encoding");
    if (typeof chunk === "number") error.hint("to read one array of bytes, pass [bytes]");
    throw error;
  }

  /** An ArchiveError passes unchanged: the source is itself a stream, such as `encodeStream`. */
  blameSource(thrown: unknown): ArchiveError {
    return thrown instanceof ArchiveError ? thrown : this.placed(toArchiveError(thrown, "io"));
  }

  protected placed(error: ArchiveError): ArchiveError {
    error.inStream(this.index, this.placeOf(error));
    return error.hint(`the value begins at offset ${this.held.offset}`);
  }
}
