// What both directions agree on: the options, and the formats that a stream can carry.

import { ArchiveError, mismatch, misuse } from "../core/errors.js";
import type { FormatArchives, RootOptions } from "../core/format.js";

export interface StreamOptions extends RootOptions {
  /** Binary formats: all values share one archive, as when C++ keeps one for a connection. */
  oneArchive?: boolean;
  /** The most bytes that one value may take. Default 64 MiB. */
  maxMessageSize?: number;
}

/** The options of a format, less those that are about one whole input or output. */
export type OptionsFor<Options> = Omit<Options, "offset" | "onProgress"> & StreamOptions;

/** @internal */
export interface StreamSettings {
  readonly format: FormatArchives<object, object>;
  readonly syntax: "binary" | "json" | "xml";
  readonly oneArchive: boolean;
  readonly maxSize: number;
  /** The format's own options, or `undefined` if there are none, which lets it take its fastest path. */
  readonly options: (RootOptions & { stringEncoding?: string }) | undefined;
}

const DEFAULT_MAX_MESSAGE_SIZE = 64 << 20;

function syntaxOf(format: FormatArchives<never, never>): StreamSettings["syntax"] {
  if (typeof format?.Input !== "function") throw mismatch("a format", format, "misuse");
  const { name, Input } = format;
  if ("feedStreamedValue" in Input.prototype) return "binary";
  if (name === "json" || name === "xml") return name;
  throw misuse(
    `the ${name} format cannot show where a value ends; use binary, portableBinary, json or xml`,
  );
}

/** @internal */
export function settingsOf(
  format: FormatArchives<never, never>,
  given?: StreamOptions,
): StreamSettings {
  const { oneArchive = false, maxMessageSize = DEFAULT_MAX_MESSAGE_SIZE, ...rest } = given ?? {};
  const syntax = syntaxOf(format);
  if (oneArchive && syntax !== "binary")
    throw misuse(`oneArchive needs a binary format; in ${syntax}, each value is a document`);
  if (typeof maxMessageSize !== "number" || !(maxMessageSize >= 1))
    throw mismatch("1 or more as maxMessageSize", maxMessageSize, "misuse");
  for (const [key, value] of Object.entries(rest)) {
    if ((key === "offset" || key === "onProgress") && value !== undefined)
      throw misuse(`a stream has no ${key} option; wrap its chunks instead`);
  }
  return {
    format: format as FormatArchives<object, object>,
    syntax,
    oneArchive,
    maxSize: Math.floor(maxMessageSize),
    options: Object.keys(rest).length > 0 ? rest : undefined,
  };
}

/** @internal `size` is in words, such as "at least 12". */
export function tooLarge(size: string, maxSize: number): ArchiveError {
  const reason = `this value takes ${size} bytes, and maxMessageSize is ${maxSize}`;
  return new ArchiveError("limit", reason);
}

/** @internal */
export function takesNoBytes(): ArchiveError {
  return misuse("this value takes no bytes, so a stream cannot show it; give its type a field");
}

/** @internal `close` would check this, but a stream's archive stays open between values. */
export function leftOpen(): ArchiveError {
  return misuse("a node is left open; each startNode needs a finishNode");
}
