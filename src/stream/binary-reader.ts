import type { BinaryReader as BinaryArchive } from "../archives/binary/input.js";
import { type ArchiveError, type InputLocation, misuse, toArchiveError } from "../core/errors.js";
import { ChunkReader } from "./chunk-reader.js";
import { takesNoBytes, tooLarge } from "./options.js";
import { NO_VALUE } from "./stage.js";
import { Retries } from "./retries.js";
import { Tables } from "./tables.js";

type Archive = BinaryArchive<unknown>;

/** The first read of a try that found too few bytes. A hook may catch the error, so it is noted. */
interface Shortage {
  /** The position that the input has to reach. */
  readonly size: number;
  readonly error: ArchiveError;
}

/** Finds the end of a value by loading it. */
export class BinaryReader<T> extends ChunkReader<T> {
  private ar: Archive | undefined = undefined;
  /** Where the archive begins in the stream. */
  private origin = 0;
  /** What the archive read when it was made: the byte order of portable binary, or nothing. */
  private header: number | undefined = undefined;
  private tables: Tables | undefined = undefined;
  private hasEnded = false;

  // Of the value at hand.
  private shortage: Shortage | undefined = undefined;
  private retries: Retries | undefined = undefined;

  get patience(): number | undefined {
    return this.held.length >= this.needed ? this.retries?.pause : undefined;
  }

  paused(): void {
    this.retries?.paused();
  }

  end(): void {
    this.hasEnded = true;
  }

  expectEnd(): void {
    if (this.held.length > 0) throw this.placed(this.shortage!.error);
  }

  read(): T | typeof NO_VALUE {
    const { held, retries } = this;
    const { length } = held;
    if (length === 0) return NO_VALUE;
    // The last try is for an error that counts all the bytes that came.
    if (!this.hasEnded) {
      if (length < this.needed) return NO_VALUE;
      if (retries && length < this.settings.maxSize && !retries.isDue(length)) return NO_VALUE;
    }
    try {
      return this.attempt();
    } catch (thrown) {
      throw this.placed(toArchiveError(thrown));
    }
  }

  private attempt(): T | typeof NO_VALUE {
    const { held, settings } = this;
    const ar = this.archive();
    if (held.length === 0) return NO_VALUE;
    const { bytes, start } = held;
    const from = this.tables || this.header === undefined ? start : start + 1;
    const position = held.offset - this.origin;
    const end = Math.min(held.end, start + settings.maxSize);
    ar.feedValue(bytes, from, end, position + from - start);

    const began = this.retries && Date.now();
    this.shortage = undefined;
    let value: T;
    try {
      value = ar.loadRoot(settings.options?.name ?? null, this.type);
      ar.serializeDeferments();
    } catch (thrown) {
      if (!this.shortage) throw ar.blame(thrown, undefined);
    }
    if (this.shortage) this.postpone(ar, this.shortage, position, began ?? Date.now());
    else this.accept(ar, ar.position - position);
    return this.shortage ? NO_VALUE : value!;
  }

  /** The archive for the value at hand. Making one takes longer than a small value does. */
  private archive(): Archive {
    const { held, settings } = this;
    if (this.ar && this.tables) return this.ar;
    this.origin = held.offset;
    if (this.ar && (this.header === undefined || this.header === held.bytes[held.start]))
      return this.ar;
    const first = held.bytes.subarray(held.start, held.start + 1);
    const ar = (this.ar = new settings.format.Input(first, settings.options) as Archive);
    ar.onShortInput = this.noteShortage;
    this.header = ar.position > 0 ? first[0] : undefined;
    if (settings.oneArchive) {
      this.tables = new Tables(ar);
      held.consume(ar.position);
    }
    return ar;
  }

  private readonly noteShortage = (size: number, error: ArchiveError): void => {
    this.shortage ??= { size, error };
  };

  private accept(ar: Archive, size: number): void {
    if (size === 0) throw takesNoBytes();
    if (ar.depth > 0) throw misuse("a node is left open; each startNode needs a finishNode");
    if (this.tables) this.tables.commit();
    else if (ar.isExposed) this.discard(ar);
    else ar.rewind(0);
    this.held.consume(size);
    this.index++;
    this.needed = 1;
    this.retries = undefined;
  }

  private postpone(ar: Archive, { size, error }: Shortage, position: number, began: number): void {
    const { maxSize } = this.settings;
    ar.blame(error, undefined);
    this.needed = size - position;
    if (this.needed > maxSize) {
      // With fewer bytes than elements, the fault is not the number of bytes.
      if (error.code === "limit") throw error;
      const refusal = tooLarge(`at least ${this.needed}`, maxSize).locate(error);
      refusal.path = error.path;
      throw this.needed > 2 ** 32
        ? refusal.hint("is it the type, format and sizeTagBytes that was sent?")
        : refusal;
    }
    (this.retries ??= new Retries()).failed(ar.position - position, began);
    if (this.tables) this.tables.rollBack();
    else this.discard(ar);
  }

  /** A hook may have kept the archive, and must find it closed. */
  private discard(ar: Archive): void {
    ar.close();
    this.ar = undefined;
  }

  protected placeOf({ offset }: ArchiveError): InputLocation {
    return { offset: offset === undefined ? this.held.offset : this.origin + offset };
  }
}
