import { misuse } from "../core/errors.js";
import type { FormatArchives, RootOptions } from "../core/format.js";
import type { TypeLike } from "../core/type.js";
import { type SessionOptions, beginEdit } from "./session.js";

/**
 * Loads a text, has `change` alter the value in place, and rewrites only what it altered. The rest
 * keeps its bytes, declared or not. A string gives a string, and bytes give bytes.
 */
export function edit<T, SaveOptions, LoadOptions, Input extends string | Uint8Array>(
  format: FormatArchives<SaveOptions, LoadOptions>,
  input: Input,
  type: TypeLike<T>,
  change: (value: NoInfer<T>) => void,
  options?: NoInfer<SaveOptions & LoadOptions> & RootOptions,
): Input extends string ? string : Uint8Array {
  const session = beginEdit(format, input, type, options as SessionOptions);
  const result: unknown = change(session.value);
  if (typeof (result as Promise<unknown> | undefined)?.then === "function")
    throw misuse("the callback returned a promise; an edit is synchronous");
  return session.finish(session.value) as never;
}
