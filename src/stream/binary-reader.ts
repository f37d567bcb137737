import type { BinaryReader } from "../archives/binary/input.js";
import { type ArchiveError, type InputLocation, toArchiveError } from "../core/errors.js";
import { type Type, erased } from "../core/type.js";
import { ChunkReader } from "./chunk-reader.js";
import { type StreamSettings, leftOpen, takesNoBytes, tooLarge } from "./options.js";
import { Retries } from "./retries.js";
import { Scout } from "./scout.js";
import { NO_VALUE } from "./stage.js";
import { Tables } from "./tables.js";

type BinaryInput = BinaryReader<unknown>;

/** The first read of a try that found too few bytes. A hook may catch the error, so it is noted. */
interface Shortage {
  /** The position that the input has to reach. */
  readonly size: number;
  readonly error: ArchiveError;
}

/**
 * Finds the end of a value by loading it. A try that runs out of bytes is undone, and says how many the
 * next one needs. Once the tries at one value have become costly, a `Scout` says when to try again, or
 * where it cannot, `Retries` does.
 */
export class BinaryChunkReader<T> extends ChunkReader<T> {
  private ar: BinaryInput | undefined = undefined;
  /** Where the archive begins in the stream. */
  private origin = 0;
  /** The byte order that a portable archive began with. Plain binary has no header. */
  private header: number | undefined = undefined;
  /** Only with `oneArchive`. */
  private tables: Tables | undefined = undefined;
  private hasEnded = false;

  // These three are about the value being read.
  private shortage: Shortage | undefined = undefined;
  private retries: Retries | undefined = undefined;
  /** `undefined` until one is needed, and `null` once it has finished or given up. */
  private scout: Scout | null | undefined = undefined;

  constructor(
    settings: StreamSettings,
    private readonly type: Type<T>,
  ) {
    super(settings);
  }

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
    if (this.held.length === 0) return;
    // A count of elements that the bytes cannot hold is a `limit` error, but here the bytes were cut off.
    throw this.placed(Object.assign(this.shortage!.error, { code: "truncated" as const }));
  }

  read(): T | typeof NO_VALUE {
    if (this.held.length === 0) return NO_VALUE;
    try {
      // Always try at the end: the value may be whole, and if not, the error should count all its bytes.
      return this.hasEnded || this.isWorthTrying() ? this.attempt() : NO_VALUE;
    } catch (thrown) {
      throw this.placed(toArchiveError(thrown));
    }
  }

  private isWorthTrying(): boolean {
    const { held, retries } = this;
    const { maxSize } = this.settings;
    if (held.length < this.needed) return false;
    if (!retries?.areCostly || held.length >= maxSize) return true;
    if (this.scout === null) return retries.isDue(held.length);
    const header = this.headerSize();
    this.scout ??= this.newScout(held.offset - this.origin + header);
    const needed = this.scout.follow(held.bytes, held.start + header, held.end);
    if (needed === 0 || header + needed > maxSize) return true;
    this.needed = header + needed;
    return false;
  }

  private newScout(position: number): Scout {
    const { format, options } = this.settings;
    const ar = new format.Input(Uint8Array.of(this.header ?? 0), options) as BinaryInput;
    // The scout shares these tables. `attempt` rolls back what it has added to them.
    ar.versions = this.ar?.versions;
    ar.identities = this.ar?.identities;
    return new Scout(ar, erased(this.type), position);
  }

  /** How many of the held bytes come before the value. */
  private headerSize(): number {
    return this.tables || this.header === undefined ? 0 : 1;
  }

  private attempt(): T | typeof NO_VALUE {
    const { held, settings } = this;
    const ar = this.archive();
    if (held.length === 0) return NO_VALUE;
    const { bytes, start } = held;
    const header = this.headerSize();
    const position = held.offset - this.origin;
    const end = Math.min(held.end, start + settings.maxSize);
    if (this.scout) this.tables?.rollBack();
    this.scout &&= null;
    ar.feedStreamedValue(bytes, start + header, end, position + header);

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

  /** Reuses the last archive if it can, since making one takes longer than loading a small value. */
  private archive(): BinaryInput {
    const { held, settings } = this;
    if (this.ar && this.tables) return this.ar;
    this.origin = held.offset;
    if (this.ar && (this.header === undefined || this.header === held.bytes[held.start]))
      return this.ar;
    const first = held.bytes.subarray(held.start, held.start + 1);
    const ar = (this.ar = new settings.format.Input(first, settings.options) as BinaryInput);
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

  private accept(ar: BinaryInput, size: number): void {
    if (size === 0) throw takesNoBytes();
    if (ar.depth > 0) throw leftOpen();
    if (this.tables) this.tables.commit();
    else if (ar.isExposed) this.discard(ar);
    else ar.rewind(0);
    const { held } = this;
    const { bytes } = held;
    held.consume(size);
    // An idle connection would otherwise keep the buffer of its largest value.
    if (held.bytes !== bytes) this.ar?.feedStreamedValue(held.bytes, 0, 0, 0);
    this.index++;
    this.needed = 1;
    this.retries = this.scout = undefined;
  }

  private postpone(
    ar: BinaryInput,
    { size, error }: Shortage,
    position: number,
    began: number,
  ): void {
    const { maxSize } = this.settings;
    ar.blame(error, undefined);
    this.needed = size - position;
    if (this.needed > maxSize) {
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
  private discard(ar: BinaryInput): void {
    ar.close();
    this.ar = undefined;
  }

  protected placeOf({ offset }: ArchiveError): InputLocation {
    return { offset: offset === undefined ? this.held.offset : this.origin + offset };
  }
}
