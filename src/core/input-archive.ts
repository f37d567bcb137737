import { BaseArchive } from "./base-archive.js";
import { typeOf } from "./class-type.js";
import {
  ArchiveError,
  type InputLocation,
  type PathStep,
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
import {
  FIRST_SIGHT,
  type Identities,
  type LoadedIds,
  define,
  lookUp,
  newIdentities,
} from "./identity.js";
import { INT8, type NumberKind, UINT32 } from "./number-kind.js";
import type { LoadObserver } from "./observer.js";
import { type InputOptions, NO_OPTIONS } from "./options.js";
import type { ParsedKind, ParsedText } from "./parsed.js";
import { rawBytes } from "./raw-bytes.js";
import type { Body, Serializable, Type, TypeLike } from "./type.js";

/** An input archive of any format, as a hook sees it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias could not refer to itself
export interface SomeInputArchive extends InputArchive<SomeInputArchive> {}

/** The base of every archive that loads. A format supplies the nodes and the `read…` methods. */
export abstract class InputArchive<Self = SomeInputArchive> extends BaseArchive<Self> {
  /** @internal */
  declare readonly options: InputOptions;
  /** @internal */
  declare archiveObserver: LoadObserver | undefined;
  /** @internal Set by the built-in text archives. */
  parsedTextAccess: ParsedText | undefined = undefined;
  /** @internal */
  identities: Identities<LoadedIds> | undefined = undefined;
  /** @internal Set while a `loadEach` is paused: what to do if the archive is used meanwhile. */
  private interrupt: (() => void) | undefined = undefined;

  constructor(options: InputOptions = NO_OPTIONS) {
    // Generated code bypasses `read`, so an archive that overrides it stays on closures.
    super(options, false, new.target.prototype.read !== InputArchive.prototype.read);
  }

  get isSaving(): false {
    return false;
  }

  get isLoading(): true {
    return true;
  }

  /** Loads a value; a `null` name takes the next one. */
  load<T>(name: string | null, type: TypeLike<T>): T {
    return this.read(name, this.admit(name, type), name);
  }

  /** Loads into an existing instance of a class with hooks, and returns it. */
  loadInto<T extends Serializable>(name: string | null, object: T): T {
    return this.guard(name, () => {
      const Class = object && Object.getPrototypeOf(object)?.constructor;
      if (!Class) throw mismatch("an instance to load into", object, "misuse");
      const type = typeOf(Class as Type<T>);
      this.archiveObserver?.field?.({ [name ?? ""]: object });
      return this.read(name, type, undefined, object);
    });
  }

  value<T>(name: string | null, _value: NoInfer<T>, type: TypeLike<T>): T {
    if (this.archiveObserver) this.archiveObserver.field?.({ [name ?? ""]: _value });
    return this.read(name, this.admit(name, type), name);
  }

  fields<V, K extends PropertyKey>(object: Properties<V>, spec: FieldTypes<V, K>): void {
    if (this.likelyFieldList?.run?.(this, object as Fields, spec as FieldSpec)) return;
    this.checkReady();
    const { depth } = this;
    try {
      fieldListFor(object, spec as FieldSpec).loaderFor(this as unknown as InputArchive)(
        this as unknown as InputArchive,
        object as Fields,
        spec as FieldSpec,
      );
    } catch (thrown) {
      throw this.blame(thrown, undefined, depth);
    }
  }

  size(_size?: number): number {
    return this.guard(undefined, () => this.readSize(0));
  }

  /**
   * Loads the items of a vector one at a time. The archive can do nothing else until the iteration
   * ends; after a `break`, its next use first reads past the remaining items.
   */
  loadEach<T>(name: string | null, type: TypeLike<T>): IterableIterator<T> {
    const [element, count] = this.guard(name, () => {
      const element = typeOf(type);
      if (name !== null) this.setNextName(name);
      this.startNode();
      return [element, this.readSize(element.minBytes)] as const;
    });
    let index = 0;
    let isDone = false;
    const readNext = (): T => this.guard(name, () => this.read(null, element, index++));
    const finish = (): void => {
      while (index < count) readNext();
      this.guard(name, () => this.finishNode());
    };
    const refuse = (): never => {
      this.pause(refuse);
      throw misuse("a loadEach is under way; finish it, or break out of it, first");
    };
    if (count > 0) this.pause(refuse);
    else finish();

    const iterator: IterableIterator<T> = {
      next: () => {
        if (isDone || index === count) return { done: true, value: undefined };
        this.pause(undefined);
        const value = readNext();
        if (index < count) this.pause(refuse);
        else finish();
        return { done: false, value };
      },
      return: () => {
        if (!isDone && index < count) this.pause(finish);
        isDone = true;
        return { done: true, value: undefined };
      },
      [Symbol.iterator]: () => iterator,
    };
    return iterator;
  }

  /** Loads `size` bytes that `saveBinaryValue` saved. */
  loadBinaryValue(size: number, name: string | null = null): Uint8Array<ArrayBuffer> {
    return this.load(name, rawBytes(size)) as Uint8Array<ArrayBuffer>;
  }

  /** Whether the open node has a value of this name, or (`null`) a next one. Binary: always. */
  abstract has(name: string | null): boolean;

  /** The name of the next value; `null` at the end of a node, in an array and in binary. */
  abstract getNodeName(): string | null;

  /** The object registered under `id`; `null` for 0. */
  getSharedPointer(id: number): unknown {
    const { pointer } = this.seen();
    return id === 0 ? null : lookUp(pointer, id, "pointer");
  }

  /** Records the object that `id` stands for. The top bit of `id` is ignored. */
  registerSharedPointer(id: number, value: unknown): void {
    define(this.seen().pointer, id & ~FIRST_SIGHT, value);
  }

  getPolymorphicName(id: number): string {
    return lookUp(this.seen().polymorphic, id, "polymorphic") as string;
  }

  /** Records the name that `id` stands for. The top bit of `id` is ignored. */
  registerPolymorphicName(id: number, name: string): void {
    define(this.seen().polymorphic, id & ~FIRST_SIGHT, name);
    // Unlike a copied pointer, a second name for one id is never harmless.
    this.getPolymorphicName(id & ~FIRST_SIGHT);
  }

  /** Every value passes through here. `step` is its part of an error's path. */
  read<T>(name: string | null, type: Type<T>, step?: PathStep, target?: T): T {
    const { depth } = this;
    try {
      if (name !== null) this.setNextName(name);
      if (this.archiveObserver?.read) return this.archiveObserver.read(name, type, step, target);
      return type.load(this as unknown as InputArchive, target);
    } catch (thrown) {
      throw this.blame(thrown, step, depth);
    }
  }

  abstract readBool(): boolean;

  /** Throws unless the value is in the kind's range. */
  abstract readInt(kind: NumberKind): number;

  abstract readBigInt(kind: NumberKind): bigint;

  abstract readFloat(kind: NumberKind): number;

  abstract readString(): string;

  /**
   * A new array of `size` bytes: numbers of `width` bytes each, little-endian. Text archives are
   * also asked with `null`, for however many bytes the value has.
   */
  abstract readBytes(size: number | null, width: number): Uint8Array;

  /** The size of the open node, whose elements take at least `minBytes` each in binary. */
  abstract readSize(minBytes: number): number;

  /** A C++ `char`, 0 to 255. */
  readChar(): number {
    return this.readInt(INT8) & 0xff;
  }

  /** Takes the value if it is `null`, and says so. Called only where `isJsonLike` is set. */
  readNull(): boolean {
    throw misuse("an archive that sets isJsonLike must override readNull");
  }

  /** The place of the value read last, for errors. In binary it took `bytesBack` bytes. */
  protected locate(_bytesBack: number): InputLocation {
    return {};
  }

  /** @internal */
  seen(): Identities<LoadedIds> {
    if (!this.isReady) this.notReady();
    return (this.identities ??= newIdentities<LoadedIds>([], []));
  }

  /** @internal The next key of the open node, all of whose keys are data. */
  nextRecordKey(): string | null {
    return this.getNodeName();
  }

  /** @internal What the value about to be read is stored as, if it is there and the format tells. */
  peekParsedKind(): ParsedKind | undefined {
    return undefined;
  }

  /** @internal The `id` of the open pointer. If its top bit is set, `data` is read next. */
  readPointerId(): number {
    this.setNextName("id");
    return this.readInt(UINT32);
  }

  /** @internal Whether the value about to be read is absent; if so, it counts as read. */
  skipIfAbsent(): boolean {
    if (this.has(this.nextName)) return false;
    this.nextName = null;
    return true;
  }

  /** @internal Loads the one value of a document. */
  loadRoot<T>(name: string | null, type: TypeLike<T>): T {
    return this.load(name, type);
  }

  /** @internal Throws if input is left over. */
  expectEnd(): void {}

  /** @internal Places an error at the value just read. */
  errorAt(error: ArchiveError, bytesBack: number): ArchiveError {
    return error.locate(this.locate(bytesBack));
  }

  /** @internal `depth` is how many nodes were open when the failed operation began. */
  blame(thrown: unknown, step: PathStep, depth?: unknown): ArchiveError {
    const error = toArchiveError(thrown).within(step);
    if (!this.isClosed) this.errorAt(error, 0);
    // Asking for an absent name consumes nothing, so a hook may catch that and carry on.
    return error.code === "missing_field" && depth === this.depth ? error : this.fail(error);
  }

  /** @internal */
  protected override notReady(): void {
    const { interrupt } = this;
    if (!interrupt || this.failure) return super.notReady();
    this.pause(undefined);
    interrupt();
  }

  /** @internal Closing in the middle of a `loadEach` leaves the rest unread and unchecked. */
  protected override complete(): void {
    if (!this.interrupt) super.complete();
  }

  /** @internal */
  protected runBody<T>(body: Body<T>, object: T): void {
    body.load(this as unknown as InputArchive, object);
  }

  /** @internal */
  protected letGo(): void {
    this.identities = this.interrupt = undefined;
    this.release();
  }

  /** @internal Undoes a failure. What the failed load put in the tables is the caller's to remove. */
  reviveArchive(): void {
    this.failure = this.interrupt = this.virtualBases = undefined;
    this.isReady = true;
    this.depth = 0;
  }

  /** @internal */
  private pause(interrupt: (() => void) | undefined): void {
    if (this.failure || this.isClosed) return;
    this.interrupt = interrupt;
    this.isReady = !interrupt;
  }
}
