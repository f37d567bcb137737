import { BaseArchive } from "./base-archive.js";
import { typeOf } from "./class-type.js";
import {
  ArchiveError,
  type PathStep,
  SAVE_FLATTER,
  isObject,
  mismatch,
  misuse,
  toArchiveError,
} from "./errors.js";
import {
  type FieldSpec,
  type FieldTypes,
  type Fields,
  type Properties,
  fieldListFor,
} from "./fields.js";
import { type Identities, type SavedIds, newIdentities, savedId } from "./identity.js";
import type { Sink } from "./io.js";
import { INT8, type NumberKind } from "./number-kind.js";
import type { SaveObserver } from "./observer.js";
import { NO_OPTIONS, type OutputOptions } from "./options.js";
import { checkCount, rawBytes } from "./raw-bytes.js";
import type { Body, Type, TypeLike } from "./type.js";

/** An output archive of any format, as a hook sees it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias could not refer to itself
export interface SomeOutputArchive extends OutputArchive<SomeOutputArchive> {}

/** @internal What types may ask of a built-in text archive. */
export interface WrittenText {
  /** What a float will load as, where a precision is set. */
  readonly floatAsReloaded?: ((value: number) => number) | undefined;
  /** The node that was finished last is an array. */
  readonly wroteArray: boolean;
  setIndenting(isOn: boolean): void;
}

/** The base of every archive that saves. A format supplies the nodes and the `write…` methods. */
export abstract class OutputArchive<Self = SomeOutputArchive> extends BaseArchive<Self> {
  /** @internal */
  declare readonly options: OutputOptions;
  /** @internal */
  identities: Identities<SavedIds> | undefined = undefined;
  /** @internal */
  declare archiveObserver: SaveObserver | undefined;
  /** @internal Set by the built-in text archives. */
  writtenText: WrittenText | undefined = undefined;
  /** @internal It wants to see every value go through `write`, and has no use for bytes. */
  isWeighing = false;
  /** @internal */
  private sink: Sink | undefined;
  /** @internal */
  private emitted = 0;

  /** An archive that only measures has no sink. */
  constructor(sink: Sink | null, options: OutputOptions = NO_OPTIONS) {
    // Generated code bypasses `write`, so an archive that overrides it stays on closures.
    super(options, true, new.target.prototype.write !== OutputArchive.prototype.write);
    if (sink !== null && typeof sink?.write !== "function")
      throw mismatch("a sink", sink, "misuse");
    this.sink = sink ?? undefined;
    sink?.open?.();
  }

  get isSaving(): true {
    return true;
  }

  get isLoading(): false {
    return false;
  }

  /** How many bytes have been saved so far. */
  get position(): number {
    return this.emitted;
  }

  /** Saves a value; a `null` name leaves it unnamed. */
  save<T>(name: string | null, value: NoInfer<T>, type: TypeLike<T>): Self {
    this.write(name, value, this.admit(name, type), name);
    return this as unknown as Self;
  }

  value<T>(name: string | null, value: NoInfer<T>, type: TypeLike<T>): T {
    this.write(name, value, this.admit(name, type), name);
    return value;
  }

  fields<V, K extends PropertyKey>(object: Properties<V>, spec: FieldTypes<V, K>): void {
    if (this.likelyFieldList?.run?.(this, object as Fields, spec as FieldSpec)) return;
    this.checkReady();
    try {
      fieldListFor(object, spec as FieldSpec).save(
        this as unknown as OutputArchive,
        object as Fields,
        spec as FieldSpec,
      );
    } catch (thrown) {
      throw this.blame(thrown, undefined);
    }
  }

  size(size: number): number {
    this.guard(undefined, () => this.writeSize(checkCount(size, "a size")));
    return size;
  }

  /** Saves exactly `count` items as a vector, without holding them all in memory. */
  saveEach<T>(
    name: string | null,
    items: Iterable<NoInfer<T>>,
    count: number,
    type: TypeLike<T>,
  ): Self {
    this.guard(name, () => {
      const element = typeOf(type);
      if (name !== null) this.setNextName(name);
      this.startNode("std::vector");
      this.size(count);
      let index = 0;
      let { position } = this;
      for (const item of items) {
        if (index === count) throw misuse(`saveEach was told ${count} items, and found more`);
        this.checkReady();
        if (this.position !== position) break;
        this.write(null, item as T, element, index++);
        position = this.position;
      }
      if (this.position !== position) throw misuse("saveEach's iterator used the archive");
      if (index < count) throw misuse(`saveEach was told ${count} items, and found ${index}`);
      this.finishNode();
    });
    return this as unknown as Self;
  }

  /** Saves bytes with no size tag: raw in binary, base64 in text. */
  saveBinaryValue(bytes: Uint8Array, name: string | null = null): Self {
    return this.save(name, bytes, rawBytes(bytes?.length ?? 0));
  }

  /** The id of an object: 0 for `null`, with the top bit set the first time it is seen. */
  registerSharedPointer(value: unknown): number {
    // A primitive has no identity, so it goes under a key that nothing can repeat.
    const key = isObject(value) || typeof value === "function" ? value : {};
    const { pointer } = this.seen();
    return value === null ? 0 : savedId(pointer, key);
  }

  /** The id of a polymorphic name, with the top bit set the first time it is seen. */
  registerPolymorphicType(name: string): number {
    return savedId(this.seen().polymorphic, name);
  }

  /** Closes the archive and publishes nothing. */
  abort(): void {
    if (!this.isClosed) this.fail(misuse("abort() was called"));
    this.close();
  }

  /** Every value passes through here. `step` is its part of an error's path. */
  write<T>(name: string | null, value: T, type: Type<T>, step?: PathStep): void {
    try {
      if (name !== null) this.setNextName(name);
      if (this.archiveObserver?.write) this.archiveObserver.write(name, type, value);
      else type.save(this as unknown as OutputArchive, value);
    } catch (thrown) {
      throw this.blame(thrown, step, value);
    }
  }

  abstract writeBool(value: boolean): void;

  /** The type has checked that the value is in the kind's range. */
  abstract writeInt(value: number, kind: NumberKind): void;

  abstract writeBigInt(value: bigint, kind: NumberKind): void;

  /** Rounds to `float32` where the kind is four bytes wide. */
  abstract writeFloat(value: number, kind: NumberKind): void;

  abstract writeString(value: string): void;

  /** Bytes with no size tag. They are numbers of `width` bytes each, little-endian. */
  abstract writeBytes(bytes: Uint8Array, width: number): void;

  /** The size tag of the open node. */
  abstract writeSize(size: number): void;

  /** A C++ `char`, 0 to 255. */
  writeChar(code: number): void {
    this.writeInt((code << 24) >> 24, INT8);
  }

  /** Called only where `isJsonLike` is set. */
  writeNull(): void {
    throw misuse("an archive that sets isJsonLike must override writeNull");
  }

  /** Hands a chunk, which must not be used again, to the sink. */
  protected emit(chunk: Uint8Array): void {
    this.checkReady();
    const { length } = chunk;
    try {
      this.sink?.write(chunk);
    } catch (thrown) {
      throw this.fail(toArchiveError(thrown, "io"));
    }
    this.emitted += length;
    this.options.onProgress?.(this.emitted);
    // Either callback may have aborted the archive, whose buffer may be another's by now.
    this.checkReady();
  }

  /** @internal */
  seen(): Identities<SavedIds> {
    if (!this.isReady) this.notReady();
    return (this.identities ??= newIdentities<SavedIds>(new Map(), new Map()));
  }

  /** @internal */
  blame(thrown: unknown, step: PathStep, value?: unknown): ArchiveError {
    return this.fail(toArchiveError(thrown, "hook", SAVE_FLATTER).within(step, value));
  }

  /** @internal The sink hears at once, so that a temporary file goes even if nobody closes. */
  override fail(error: ArchiveError): ArchiveError {
    super.fail(error);
    try {
      this.sink?.abort?.(error);
    } catch (thrown) {
      // Out of stack: an outer frame tries again. Anything else would hide the first error.
      if (thrown instanceof RangeError) return error;
    }
    this.sink = undefined;
    return error;
  }

  /** @internal */
  protected override complete(): void {
    super.complete();
    try {
      this.sink?.close?.();
    } catch (thrown) {
      throw toArchiveError(thrown, "io");
    }
  }

  /** @internal */
  protected runBody<T>(body: Body<T>, object: T): void {
    body.save(this as unknown as OutputArchive, object);
  }

  /** @internal */
  protected letGo(): void {
    this.identities = this.sink = undefined;
    this.release();
  }
}
