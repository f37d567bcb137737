import { ArchiveError, mismatch, tagOf, toArchiveError } from "./errors.js";
import { encoder, fromUtf8 } from "./utf8.js";

/** Where an output archive sends its bytes. */
export interface Sink {
  /** An archive has begun to use this sink. */
  open?(): void;
  /** Takes the next chunk. The sink owns it: the archive never touches it again. */
  write(chunk: Uint8Array): void;
  /** The archive is complete: publish what was written. */
  close?(): void;
  /** The archive failed or was aborted: publish nothing. */
  abort?(reason: ArchiveError): void;
}

/** Where an input archive finds its bytes, when they are not all in memory. */
export interface Source {
  /** The length of the input, which size tags are checked against. */
  readonly size: number;
  /** Copies bytes from `position` into `target` and returns how many; it may fill only a part. */
  read(target: Uint8Array, position: number): number;
  /** The archive needs nothing more. */
  close?(): void;
}

/** Collects the output of one archive, or of several in a row, in memory. */
export class MemorySink implements Sink {
  /** @internal Bytes in another encoding can be UTF-8 by chance, and would be other text. */
  isUtf8 = true;
  private chunks: Uint8Array[] = [];
  private isComplete = false;
  private failure: ArchiveError | undefined = undefined;

  open(): void {
    this.isComplete = false;
  }

  write(chunk: Uint8Array): void {
    this.chunks.push(chunk);
  }

  close(): void {
    this.isComplete = true;
  }

  abort(reason: ArchiveError): void {
    this.chunks = [];
    this.failure = reason;
  }

  /** The output. Throws until the archive has closed, and if it failed. */
  bytes(): Uint8Array<ArrayBuffer> {
    if (this.failure) throw unusable(this.failure);
    if (!this.isComplete) {
      throw new ArchiveError("misuse", "the archive is still open; close it before reading");
    }
    if (this.chunks.length !== 1) this.chunks = [concat(this.chunks)];
    return this.chunks[0] as Uint8Array<ArrayBuffer>;
  }

  /** The output of a text archive. Throws until the archive has closed, and if it failed. */
  text(): string {
    const bytes = this.bytes();
    if (!this.isUtf8 && bytes.some((byte) => byte > 0x7f))
      throw new ArchiveError("encoding", "the output is in its stringEncoding; use bytes()");
    try {
      return fromUtf8(bytes);
    } catch (cause) {
      throw new ArchiveError("encoding", "the output does not fit a string; use bytes()", {
        cause,
      });
    }
  }
}

/** The error for any use of an archive, or of its output, after `failure`. */
export function unusable(failure: ArchiveError): ArchiveError {
  const reason = `the archive stopped earlier: ${failure.message}`;
  return new ArchiveError("misuse", reason, { cause: failure });
}

export function concat(chunks: readonly Uint8Array[], padding = 0): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, padding));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** Fills all of `target`, however short the source's reads are. */
export function readFully(source: Source, target: Uint8Array, position: number): void {
  for (let done = 0; done < target.length;) {
    let count: number;
    try {
      count = source.read(target.subarray(done), position + done);
    } catch (thrown) {
      throw toArchiveError(thrown, "io");
    }
    if (!(count > 0))
      throw new ArchiveError("truncated", "the source ended before its stated size");
    done += count;
  }
}

/** Throws for one whose buffer has been transferred away, which would pass for empty. */
export function isTypedArray(value: unknown, tag: string): value is Uint8Array {
  if (!ArrayBuffer.isView(value) || (value as Uint8Array)[Symbol.toStringTag] !== tag) return false;
  try {
    if (value.byteLength === 0) new DataView(value.buffer);
  } catch {
    throw new ArchiveError("misuse", `the buffer of this ${tag} is detached`);
  }
  return true;
}

export function isBytes(value: unknown): value is Uint8Array {
  return isTypedArray(value, "Uint8Array");
}

export function isSource(value: unknown): value is Source {
  return typeof (value as Source | undefined)?.read === "function" && (value as Source).size >= 0;
}

/** A view of an ArrayBuffer, as `fetch` and WebSocket give; anything else as it is. */
export function viewIfBuffer<T>(input: T | ArrayBufferLike): T | Uint8Array {
  if (typeof input !== "object" || ArrayBuffer.isView(input)) return input as T;
  if (!tagOf(input).endsWith("ArrayBuffer")) return input as T;
  try {
    return new Uint8Array(input as ArrayBuffer);
  } catch {
    throw new ArchiveError("misuse", "this ArrayBuffer is detached");
  }
}

/** Any input as bytes in memory. A source is read to its end, and closed. */
export function wholeInput(input: string | Uint8Array | ArrayBufferLike | Source): Uint8Array {
  const given = viewIfBuffer(input);
  if (isBytes(given)) return given;
  if (typeof given === "string") {
    if (!/\p{Cs}/u.test(given)) return encoder.encode(given);
    throw new ArchiveError("encoding", "the input holds half a surrogate pair");
  }
  if (!isSource(given)) throw mismatch("a string, a Uint8Array or a source", given, "misuse");
  try {
    const bytes = new Uint8Array(given.size);
    readFully(given, bytes, 0);
    return bytes;
  } finally {
    given.close?.();
  }
}
