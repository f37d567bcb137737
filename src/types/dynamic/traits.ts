// What a dynamic value needs to know of our own archives, beyond the contract of all archives.

import type { InlineOption } from "../../core/format.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { OutputArchive } from "../../core/output-archive.js";

/** Whether the archive that loads this one's output answers `peekKind`. A user's does not. */
export function keepsKinds(ar: OutputArchive): boolean {
  return ar.isJsonLike && "awaitsInlineNode" in ar;
}

/** Whether the next node is the root of the document, under `inline` or `plain`. */
export function isAtInlineRoot(ar: OutputArchive): boolean {
  return (ar as { awaitsInlineNode?: boolean }).awaitsInlineNode === true;
}

/** Whether the next value is that of a document which is loaded with no `name` and no `inline`. */
export function isUnplacedRoot(ar: InputArchive): boolean {
  if (ar.depth > 0 || ar.isKeyed || (ar.options as InlineOption).inline) return false;
  // A user's archive may have a `root` too.
  return "awaitsInlineNode" in ar && (ar as { root?: object }).root !== undefined;
}

export function hasDeferredWork(ar: OutputArchive): boolean {
  return (ar as unknown as { deferments?: object }).deferments !== undefined;
}

/** Whether this is the archive of `weightInBytes`, which wants to see values and not bytes. */
export function isWeighing(ar: OutputArchive): boolean {
  return "weaklyHeld" in ar;
}
