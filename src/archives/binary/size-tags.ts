import { ArchiveError, mismatch } from "../../core/errors.js";
import type { ArchiveOptions } from "../../core/options.js";

export interface SizeTagOption {
  /** The width of a size tag: 4 for C++ built with a 32-bit `CEREAL_SIZE_TYPE`. Default 8. */
  sizeTagBytes?: 4 | 8;
}

export function sizeTagBytes(options: SizeTagOption | undefined): number {
  const bytes = options?.sizeTagBytes ?? 8;
  if (bytes === 8 || bytes === 4) return bytes;
  throw mismatch("4 or 8 as sizeTagBytes", bytes, "misuse");
}

export function tooLargeForTag(size: number): ArchiveError {
  return mismatch("a size that fits sizeTagBytes: 4", size, "out_of_range");
}

export function emptyElements(options: ArchiveOptions): number {
  return options.maxEmptyElements ?? 1_000_000;
}

/**
 * An element that takes any bytes has at least one that no element nested in it has: a number, or
 * an inner size tag. So all the size tags of an archive add up to no more than its length plus the
 * elements that take none, and one sum bounds what damaged input can make a load allocate.
 */
export function checkElements(elements: number, length: number, options: ArchiveOptions): void {
  const budget = emptyElements(options);
  if (elements <= length + budget) return;
  const reason = `size tags count ${elements} elements in ${length} bytes, more than maxEmptyElements (${budget}) allows`;
  throw new ArchiveError("limit", reason);
}
