// From the input of a text archive to its document.

import { ArchiveError, toArchiveError } from "../../../core/errors.js";
import type { FormatName } from "../../../core/format.js";
import type { Traits } from "../../../core/traits.js";
import { otherFormatHint, sniff } from "../../bytes/sniff.js";
import { Document } from "./document.js";
import { DEFAULT_MAX_TEXT_SIZE, PADDING, type TextInput, readText } from "./encoding.js";
import type { TextInputOptions } from "./options.js";

/** @internal What differs between the text formats on loading. */
export interface Syntax {
  readonly name: FormatName;
  readonly traits: Traits;
  /** `source` ends in padding. */
  parse(source: Uint8Array, maxDepth: number): Document;
  /** Throws if the document, though well-formed, is not one of this archive. */
  check?(document: Document): void;
}

/** Why there is nothing to parse in a `source` that has no printable character. */
function noText(source: Uint8Array): ArchiveError {
  const start = { line: 1, column: 1 };
  if (source.indexOf(0) === source.length - PADDING)
    return new ArchiveError("truncated", "the input is empty", start);
  const reason = source.some((byte) => byte !== 0)
    ? `the input holds no text; ${otherFormatHint("binary")}`
    : "the input holds only zeros, as a file may after a crash or a power cut";
  return new ArchiveError("malformed", reason, start);
}

/** @internal */
export function parse(
  input: TextInput | Document,
  syntax: Syntax,
  options: TextInputOptions,
  maxDepth: number,
): Document {
  if (input instanceof Document) return input;
  const { maxTextSize = DEFAULT_MAX_TEXT_SIZE } = options;
  // Offsets in the document are 32 bits wide.
  const { source, codec } = readText(input, Math.min(maxTextSize, 2 ** 30), options.stringEncoding);
  if (!source.some((byte) => byte > 0x20 || (byte > 0 && byte < 9))) throw noText(source);
  try {
    const document = syntax.parse(source, maxDepth);
    document.codec = codec;
    syntax.check?.(document);
    return document;
  } catch (thrown) {
    const error = toArchiveError(thrown, "limit");
    const format = sniff(source.subarray(0, -PADDING));
    throw format && format !== syntax.name ? error.hint(otherFormatHint(format)) : error;
  }
}
