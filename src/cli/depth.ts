// How deep the command goes. C++ nests each pointer's object in the one before it, so a long list
// is deeper than the library's default `maxDepth` and than the call stack of Node's main thread.

import { ArchiveError } from "../core/errors.js";

/** The command's default `maxDepth`: 10,000 pointers of up to five nodes each, and their root. */
export const MAX_DEPTH = 51_200;

/** Indentation grows with the square of the depth: 130 MB of JSON here, and 5 GB at 10,000 pointers. */
export const MAX_INDENTED_DEPTH = 5000;

/** Several times what `MAX_DEPTH` takes, so `--max-depth` can be raised. Only what is used costs memory. */
export const STACK_SIZE_MB = 256;

export function isTooDeep(error: unknown): boolean {
  return (
    error instanceof ArchiveError && error.code === "limit" && error.message.includes("maxDepth")
  );
}
