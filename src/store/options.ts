import type { JSONInputOptions } from "../archives/json/input.js";
import type { JSONOutputOptions } from "../archives/json/output.js";
import { type ArchiveError, mismatch } from "../core/errors.js";
import type { FormatArchives, RootOptions } from "../core/format.js";

/** What `openStore` and `zustandStorage` have in common. The rest goes to the format's archives. */
export interface PersistOptions<SaveOptions = object, LoadOptions = object>
  extends JSONOutputOptions, JSONInputOptions, RootOptions {
  /** Default: in files, what the key's extension stands for; otherwise JSON, which is `plain`. */
  format?: FormatArchives<SaveOptions, LoadOptions>;
  /** Whether to compress with gzip. Default: whether the key ends in `.gz`. */
  gzip?: boolean;
  /** The most bytes that gzip input may expand to. Default 256 MiB. */
  maxExpandedSize?: number;
  /**
   * What to do with data that cannot be read. "reset" keeps a copy and starts anew; "salvage" keeps a
   * copy and loads all that fits. Default: `openStore` rejects, and zustand starts anew.
   */
  onUnreadable?: "error" | "reset" | "salvage";
  /** Hears of a failure that no caller is waiting for. Default: `console.error`. */
  onError?: (error: ArchiveError) => void;
  /** Hears that stored data was kept under this key before it was replaced. Default: `console.warn`. */
  onCopy?: (key: string) => void;
}

/** The options of the chosen format. */
export type OwnOptions<SaveOptions, LoadOptions> = NoInfer<Partial<SaveOptions & LoadOptions>>;

/** As a plain function type, this would widen a literal such as `"dark"` in its result to `string`. */
export type Initial<T> = NoInfer<T> | ([T] extends [unknown] ? () => T : never);

export function checkOnUnreadable({ onUnreadable = "error" }: PersistOptions): void {
  if (!["error", "reset", "salvage"].includes(onUnreadable))
    throw mismatch('"error", "reset" or "salvage" as onUnreadable', onUnreadable, "misuse");
}

export function report({ onError }: PersistOptions, error: unknown): void {
  if (onError) onError(error as ArchiveError);
  else console.error(error);
}
