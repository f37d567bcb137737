import { mismatch } from "../core/errors.js";
import { wholeInput } from "../core/io.js";
import { builtIn } from "./built-ins.js";
import { expanded } from "./gzip-source.js";
import type { GunzipOptions, GzipOption } from "./types.js";

/** The `gzip` option, or else whether the name ends in `.gz`. */
export function isGzip(path: string, options?: GzipOption): boolean {
  const choice = options?.gzip ?? /\.gz$/i.test(path);
  if (typeof choice !== "boolean") throw mismatch("true or false as gzip", choice, "misuse");
  return choice;
}

export function gzip(bytes: Uint8Array): Uint8Array {
  return builtIn("zlib").gzipSync(bytes);
}

/** Throws an ArchiveError for damaged input, and for more than `maxExpandedSize` of output. */
export function gunzip(bytes: Uint8Array, options?: GunzipOptions): Uint8Array {
  return wholeInput(expanded(bytes, options));
}
