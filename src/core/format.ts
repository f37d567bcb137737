import type { InputArchive } from "./input-archive.js";
import type { Source } from "./io.js";
import type { OutputArchive } from "./output-archive.js";
import type { TypeLike } from "./type.js";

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

/** Saves or loads a whole document in one call. */
export interface Format<Encoded, SaveOptions, LoadOptions, Name extends FormatName = FormatName> {
  readonly name: Name;
  encode<T>(value: NoInfer<T>, type: TypeLike<T>, options?: SaveOptions & RootOptions): Encoded;
  decode<T>(
    input: Encoded | Uint8Array | Source,
    type: TypeLike<T>,
    options?: LoadOptions & RootOptions,
  ): T;
}

/** @internal Saves the one value of a document, with its deferred work, and closes. */
export function saveDocument<T>(
  ar: OutputArchive<unknown>,
  value: T,
  type: TypeLike<T>,
  options?: RootOptions,
): void {
  try {
    ar.save<T>(options?.name ?? null, value, type);
    ar.serializeDeferments();
  } catch (error) {
    ar.abort();
    throw error;
  }
  ar.close();
}

/** @internal Loads the one value of a document, with its deferred work, and closes. */
export function loadDocument<T>(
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
    throw ar.blame(thrown, undefined);
  } finally {
    ar.close();
  }
}
