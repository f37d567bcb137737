/** Options that every archive takes. */
export interface ArchiveOptions {
  /** Anything that hooks need; they find it as `ar.userData`. */
  userData?: unknown;
  /** How deep nodes may nest. A pointer takes three levels. Default 1,600. */
  maxDepth?: number;
  /** How many elements that take no bytes a binary archive may hold. Default 1,000,000. */
  maxEmptyElements?: number;
  /** Run earlier deferments again on every `serializeDeferments()`, as C++ cereal does. */
  replayDeferments?: boolean;
  /** `false` keeps this archive from compiling hot types with `new Function`. */
  generateCode?: boolean;
  /** What a `std::string` holds, if not UTF-8: "latin1" (byte for byte), or a label of TextDecoder. */
  stringEncoding?: string;
  /** Called now and then with the bytes done so far and, when loading, the size of the input. */
  onProgress?: (bytes: number, total?: number) => void;
}

export interface OutputOptions extends ArchiveOptions {
  /** UTF-8 cannot hold half a surrogate pair: refuse it or write U+FFFD. By default plain JSON escapes it, and the rest refuse. */
  loneSurrogates?: "error" | "replace";
  /** Puts off pointers that are too deep for the call stack. C++ refuses a file in which it did. */
  deepGraphs?: boolean;
  /** @internal Gives every instance its version tag, so that any of them can be deleted or moved. */
  tagsEveryInstance?: boolean;
}

export interface InputOptions extends ArchiveOptions {
  /** Load data whose class version is above the declared one. */
  allowNewerVersions?: boolean;
  /** Round a `long double` that no number can hold exactly, instead of refusing it. */
  roundLongDoubles?: boolean;
  /** Drop the digits of a time that are finer than a millisecond, instead of refusing it. */
  truncateDates?: boolean;
}

export const NO_OPTIONS = {};

// Admits 500 pointers of three nodes each, and stays inside Node's default call stack.
export const DEFAULT_MAX_DEPTH = 1600;
