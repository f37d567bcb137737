import { ArchiveError } from "../../core/errors.js";
import type { ArchiveOptions } from "../../core/options.js";

/**
 * An element that takes any bytes has at least one that no element nested in it has: a number, or
 * an inner size tag. So all the size tags of an archive add up to no more than its length plus the
 * elements that take none, and one sum bounds what damaged input can make a load allocate.
 */
export function checkElements(elements: number, length: number, options: ArchiveOptions): void {
  const budget = options.maxEmptyElements ?? 1_000_000;
  if (elements <= length + budget) return;
  const reason = `size tags count ${elements} elements in ${length} bytes, more than maxEmptyElements (${budget}) allows`;
  throw new ArchiveError("limit", reason);
}
