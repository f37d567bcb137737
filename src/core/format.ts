import type { InputArchive } from "./input-archive.js";
import { MemorySink, type Sink, type Source, wholeInput } from "./io.js";
import type { OutputArchive } from "./output-archive.js";
import type { Frozen, Saved, TypeLike } from "./type.js";

/** The names of the built-in formats. */
export type FormatName = "binary" | "portableBinary" | "json" | "xml" | "nameValue";

export interface InlineOption {
  /** Put the object's fields straight at the root. Binary formats have no root node anyway. */
  inline?: boolean;
}

/** How the one value of a document is placed. With neither option it is `value0`, as in C++. */
export interface RootOptions extends InlineOption {
  /** The name of the value. */
  name?: string;
}

/**
 * Saves or loads a whole document in one call. With `unknown` as `Lenient`, as in every format that has
 * archives, it also takes read-only values and an ArrayBuffer.
 */
export interface Format<
  Encoded,
  SaveOptions,
  LoadOptions,
  Name extends string = FormatName,
  Lenient = never,
> {
  readonly name: Name;
  // Overloads could not be called on a union of formats.
  encode<T>(
    value: NoInfer<T | (Frozen<T> & Lenient)>,
    type: TypeLike<T>,
    options?: SaveOptions & RootOptions,
  ): Encoded;
  decode<T>(
    input: NoInfer<Encoded> | Uint8Array | Source | (ArrayBufferLike & Lenient),
    type: TypeLike<T>,
    options?: LoadOptions & RootOptions,
  ): T;
}

/** The archives of a format, through which files and stores use it. */
export interface FormatArchives<
  SaveOptions,
  LoadOptions,
  Name extends string = string,
  Output extends OutputArchive<unknown> = OutputArchive<unknown>,
  Input extends InputArchive<unknown> = InputArchive<unknown>,
> {
  readonly name: Name;
  /** Whether what it saves is text. */
  readonly isText: boolean;
  readonly Output: new (sink: Sink, options?: SaveOptions) => Output;
  readonly Input: new (input: Uint8Array, options?: LoadOptions) => Input;
  /** `Input` also takes a `Source`, so that a file need not be read whole first. */
  readonly readsSources?: boolean;
  /** @internal */
  readonly tuned?: Tuned;
}

/** @internal A quicker way to what these two archives do, for the documents that allow it. */
export interface Tuned {
  readonly Input: unknown;
  readonly Output: unknown;
  save<T>(
    value: unknown,
    type: TypeLike<T>,
    options: object | undefined,
    withArchive: () => Uint8Array,
  ): Uint8Array;
  /** `undefined` leaves it to the archive; with `keepsDigits`, also if a number would be rounded. */
  load<T>(
    bytes: Uint8Array,
    type: TypeLike<T>,
    options: object | undefined,
    keepsDigits?: boolean,
  ): T | undefined;
}

/** @internal A format that was spread from a built-in one may have archives of its own. */
export function tunedOf({ tuned, Input, Output }: FormatArchives<never, never>): Tuned | undefined {
  return tuned?.Input === Input && tuned.Output === Output ? tuned : undefined;
}

/** @internal Saves a whole document in any format, as bytes. */
export function encodeBytes<T>(
  format: FormatArchives<object, object>,
  value: Saved<T>,
  type: TypeLike<T>,
  options?: object,
): Uint8Array {
  const withArchive = (): Uint8Array => {
    const sink = new MemorySink();
    saveDocument(new format.Output(sink, options), value, type, options);
    return sink.bytes();
  };
  return tunedOf(format)?.save(value, type, options, withArchive) ?? withArchive();
}

/** @internal Loads a whole document in any format, from bytes. */
export function decodeBytes<T>(
  format: FormatArchives<object, object>,
  bytes: Uint8Array,
  type: TypeLike<T>,
  options?: object,
): T {
  return (
    tunedOf(format)?.load(bytes, type, options) ??
    loadDocument(new format.Input(bytes, options), type, options)
  );
}

/** A format with its archives. */
export type ArchiveFormat<
  Encoded,
  SaveOptions,
  LoadOptions,
  Name extends string = string,
  Output extends OutputArchive<unknown> = OutputArchive<unknown>,
  Input extends InputArchive<unknown> = InputArchive<unknown>,
> = Format<Encoded, SaveOptions, LoadOptions, Name, unknown> &
  FormatArchives<SaveOptions, LoadOptions, Name, Output, Input>;

/** Adds `encode` and `decode` to a pair of archives. */
export function defineFormat<
  SaveOptions,
  LoadOptions,
  const IsText extends boolean,
  Output extends OutputArchive<unknown> = OutputArchive<unknown>,
  Input extends InputArchive<unknown> = InputArchive<unknown>,
>(
  archives: FormatArchives<SaveOptions, LoadOptions, string, Output, Input> & {
    readonly isText: IsText;
  },
): ArchiveFormat<
  IsText extends true ? string : Uint8Array<ArrayBuffer>,
  SaveOptions,
  LoadOptions,
  string,
  Output,
  Input
> {
  return {
    ...archives,
    encode(value, type, options) {
      const sink = new MemorySink();
      saveDocument(new archives.Output(sink, options), value, type, options);
      return (archives.isText ? sink.text() : sink.bytes()) as never;
    },
    decode: (input, type, options) =>
      loadDocument(new archives.Input(wholeInput(input), options), type, options),
  };
}

/** @internal Saves the one value of a document, with its deferred work. A failure aborts. */
export function saveRoot<T>(
  ar: OutputArchive<unknown>,
  value: Saved<T>,
  type: TypeLike<T>,
  options?: RootOptions,
): void {
  try {
    ar.save<T>(options?.name ?? null, value as T, type);
    ar.serializeDeferments();
  } catch (error) {
    ar.abort();
    throw error;
  }
}

/** @internal As `saveRoot`, and closes. */
export function saveDocument<T>(
  ar: OutputArchive<unknown>,
  value: Saved<T>,
  type: TypeLike<T>,
  options?: RootOptions,
): void {
  saveRoot(ar, value, type, options);
  ar.close();
}

/** @internal Loads the one value of a document, with its deferred work. A failure closes. */
export function loadRoot<T>(
  ar: InputArchive<unknown>,
  type: TypeLike<T>,
  options?: RootOptions,
): T {
  try {
    const value = ar.loadRoot(options?.name ?? null, type);
    ar.serializeDeferments();
    ar.expectEnd();
    return value;
  } catch (thrown) {
    const error = ar.blame(thrown, undefined);
    ar.close();
    throw error;
  }
}

/** @internal As `loadRoot`, and closes. */
export function loadDocument<T>(
  ar: InputArchive<unknown>,
  type: TypeLike<T>,
  options?: RootOptions,
): T {
  const value = loadRoot(ar, type, options);
  ar.close();
  return value;
}
