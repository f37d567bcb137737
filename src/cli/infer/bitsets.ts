// `std::bitset`, which text stores as `{ type, data }` and binary as packed bytes.

import { type Item, hasKeys } from "../sample/item.js";
import type { Scalar } from "./model.js";

const WIDEST_GUESS = 256;

/** The digits of a bitset that is too wide for an integer, which cereal stores as a string. */
function digitsOf({ children: [type, data] }: Item): string | undefined {
  return type.text === "2" && /^[01]{65,}$/.test(data.text) ? data.text : undefined;
}

export function bitsOf(item: Item): bigint | undefined {
  if (!hasKeys(item, "type", "data")) return undefined;
  const [type, data] = item.children;
  if (digitsOf(item)) return BigInt(`0b${data.text}`);
  return type.text === "0" && /^\d{1,20}$/.test(data.text) ? BigInt(data.text) : undefined;
}

/** The sizes that these could have. Binary shows only whole bytes. */
export function bitsetTypes(items: readonly Item[]): string[] {
  const stated = items.flatMap(
    (item) => digitsOf(item)?.length ?? /^std::bitset<(\d+)/.exec(item.cppType ?? "")?.[1] ?? [],
  );
  const guessed = Array.from({ length: WIDEST_GUESS / 8 }, (_, index) => 8 * (index + 1)).filter(
    (size) => items.every((item) => bitsOf(item)! >> BigInt(size) === 0n),
  );
  return (stated.length > 0 ? [stated[0]] : guessed).map((size) => `bitset(${size})`);
}

/** A struct may have the same keys, so one of unknown size is taken for a bitset only if `mayGuess`. */
export function bitsetOf(items: readonly Item[], mayGuess: boolean): Scalar | undefined {
  if (items.some((item) => bitsOf(item) === undefined)) return undefined;
  const types = bitsetTypes(items);
  return types.length === 1 || mayGuess ? { kind: "scalar", type: types[0], items } : undefined;
}
