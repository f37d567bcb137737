// The types that the values in one place could have, and their bytes in binary.

import * as t from "../../types/index.js";
import { binary, portableBinary } from "../../archives/binary/index.js";
import type { Type } from "../../core/type.js";
import { bitsOf, bitsetTypes } from "../infer/bitsets.js";
import { fitsInteger } from "../infer/scalars.js";
import type { Item } from "../sample/item.js";
import { isInteger, isNumeric, toNumber } from "../sample/numbers.js";

export interface Layout {
  readonly isBigEndian: boolean;
  /** `stringEncoding` and `sizeTagBytes`. */
  readonly options: object;
}

/** The types that could hold all the items, the likeliest first. */
export function candidatesFor(
  items: readonly Item[],
  isInBinary: (item: Item) => boolean,
): string[] {
  if (items.every((item) => bitsOf(item) !== undefined)) return bitsetTypes(items);
  const isXml = items.every(({ sample }) => sample.format === "xml");
  const all = (test: (item: Item) => boolean): boolean => items.every(test);
  const isQuoted = !isXml && !all(({ kind }) => kind !== "string");
  const types: string[] = [];
  if (all(({ kind }) => kind === "boolean")) types.push("bool");

  const integers = isQuoted
    ? ["longLong", "ulongLong"]
    : ["int32", "uint32", "uint64", "int64", "uint8", "int8", "uint16", "int16"];
  for (const type of integers)
    if (fitsInteger(items, Number(/\d+/.exec(type)?.[0] ?? 64), type[0] !== "u")) types.push(type);
  if (all(({ text }) => isNumeric(text))) {
    // cereal writes every float in JSON with a point, so a `0` is an integer. Other whole numbers may
    // have been typed by hand, and their bytes will tell.
    const isBare = all((item) => (isInBinary(item) ? item.text === "0" : isInteger(item.text)));
    if (!isQuoted && (isXml || !isBare)) types.push("float64", "float32");
    if (isQuoted || isXml) types.push("longDouble");
  }
  if (isQuoted || isXml) {
    if (isXml && all(({ text }) => text.length <= 1 && text <= "\x7f")) types.push("char");
    types[isQuoted ? "unshift" : "push"]("string");
    const sizes = new Set(items.map(({ text }) => Buffer.byteLength(text, "base64")));
    if (
      all(({ text }) => Buffer.from(text, "base64").toString("base64") === text) &&
      !all(({ text }) => text === "")
    )
      types.push("bytes", ...(sizes.size === 1 ? [`binaryData(${[...sizes]})`] : []));
  }
  return types;
}

function valueOf(type: string, text: string): unknown {
  if (type === "string") return text;
  if (type === "char") return text || "\0";
  if (type === "bool") return text === "true";
  if (type === "bytes") return Buffer.from(text, "base64");
  return /int64$|longLong|bitset/.test(type) && isInteger(text) ? BigInt(text) : toNumber(text);
}

/** What the library saves for the text as that type; nothing if it refuses. */
export function bytesOf(
  type: string,
  text: string,
  { isBigEndian, options }: Layout,
): Uint8Array | undefined {
  if (type.startsWith("binaryData")) return Buffer.from(text, "base64");
  const bits = /^bitset\((\d+)/.exec(type)?.[1];
  const declared = (bits ? t.bitset(Number(bits)) : t[type as "bool"]) as Type<unknown>;
  const value = valueOf(type, text);
  try {
    if (isBigEndian)
      return portableBinary.encode(value, declared, { ...options, endianness: "big" }).subarray(1);
    return binary.encode(value, declared, Object.keys(options).length > 0 ? options : undefined);
  } catch {
    return undefined;
  }
}

/** Whether the file has these bytes at the offset, where padding and the sign of a NaN may differ. */
export function matchesAt(
  file: Uint8Array,
  offset: number,
  bytes: Uint8Array,
  type: string,
  text: string,
  { isBigEndian }: Layout,
): boolean {
  const { length } = bytes;
  if (offset + length > file.length) return false;
  const used = type === "longDouble" ? 10 : length;
  const isNaN = /^(float|longD)/.test(type) && /nan$/i.test(text);
  for (let index = 0; index < used; index++) {
    const at = isBigEndian ? length - 1 - index : index;
    const mask = isNaN && index === used - 1 ? 0x7f : 0xff;
    if ((file[offset + at] ^ bytes[at]) & mask) return false;
  }
  return true;
}
