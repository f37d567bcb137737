import { isObject, isPlainObject, mismatch, misuse } from "../core/errors.js";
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
  if (typeof change !== "function")
    throw mismatch("a function that changes the value", change, "misuse");
  const session = beginEdit(format, input, type, options as SessionOptions);
  const { value } = session;
  if (!isObject(value)) throw mismatch("an object to change in place", value, "misuse");
  const result: unknown = change(value);
  if (typeof (result as Promise<unknown> | undefined)?.then === "function")
    throw misuse("the callback returned a promise; an edit is synchronous");
  const output = session.finish(value);
  if (output === input && isCopyOf(value, result))
    throw misuse("the callback returned a copy, which is ignored; change the value in place");
  return output as never;
}

/** Arrow functions return what they assign, so only what looks like the whole value is suspect. */
function isCopyOf(value: object, result: unknown): boolean {
  if (!isPlainObject(value) || !isPlainObject(result) || result === value) return false;
  const keys = Object.keys(value);
  return keys.length > 0 && keys.every((key) => key in result && value[key] !== result);
}
