// The type of the numbers, strings or bools that the samples have in one place.

import type { Item } from "../sample/item.js";
import { isInteger, isSameNumber, significantDigits, toNumber } from "../sample/numbers.js";
import type { Scalar } from "./model.js";

type Guess = Pick<Scalar, "type" | "doubt" | "isSettled">;

// As GCC, Clang and MSVC name them. `long` is taken as on Linux and macOS.
const CPP_TYPES = new Map([
  ["bool", "bool"],
  ["char", "char"],
  ["signed char", "int8"],
  ["unsigned char", "uint8"],
  ["short", "int16"],
  ["unsigned short", "uint16"],
  ["int", "int32"],
  ["unsigned int", "uint32"],
  ["long", "int64"],
  ["unsigned long", "uint64"],
  ["__int64", "int64"],
  ["unsigned __int64", "uint64"],
  ["long long", "longLong"],
  ["unsigned long long", "ulongLong"],
  ["float", "float32"],
  ["double", "float64"],
  ["long double", "longDouble"],
]);

/** Whether all are integers that `intN` or `uintN` holds. */
export function fitsInteger(items: readonly Item[], bits: number, isSigned: boolean): boolean {
  const wrap = isSigned ? BigInt.asIntN : BigInt.asUintN;
  return items.every(({ text }) => isInteger(text) && wrap(bits, BigInt(text)) === BigInt(text));
}

function fromAttribute(items: readonly Item[]): Guess | undefined {
  const { cppType = "", text } = items.find((item) => item.cppType) ?? items[0];
  if (cppType === "cereal binary data")
    return { type: `binaryData(${Buffer.byteLength(text, "base64")})`, isSettled: true };
  const type = /^(class )?std::(\w+::)?(basic_)?string\b/.test(cppType)
    ? "string"
    : CPP_TYPES.get(cppType);
  return type ? { type, isSettled: true } : undefined;
}

function integerType(items: readonly Item[]): Guess | undefined {
  if (fitsInteger(items, 32, true)) return { type: "int32", doubt: "width guessed" };
  if (fitsInteger(items, 32, false)) return { type: "uint32", doubt: "or 64 bits wide" };
  if (!fitsInteger(items, 64, true))
    return fitsInteger(items, 64, false) ? { type: "uint64" } : undefined;
  return { type: "int64", doubt: fitsInteger(items, 64, false) ? "or uint64" : undefined };
}

/** cereal widens a `float` before it prints it, which leaves many digits that a `float` holds. */
function floatType(items: readonly Item[]): Guess {
  const values = items.map(({ text }) => toNumber(text));
  if (values.every((value) => Object.is(Math.fround(value), value))) {
    const isWidened = values.some((value) => significantDigits(String(value)) > 12);
    return isWidened ? { type: "float32" } : { type: "float64", doubt: "or float32" };
  }
  // Someone may have typed a short number into a float's place.
  const isLong = values.some((value) => significantDigits(String(value)) > 9);
  return { type: "float64", doubt: isLong ? undefined : "or float32, if typed by hand" };
}

/** In XML, text such as the version "1.10" or a long serial number would not survive as a number. */
function isOnlyText({ sample, text, name }: Item): boolean {
  if (sample.format !== "xml") return false;
  if (significantDigits(text) > 17 || (isInteger(text) && !isSameNumber(text, `${text}.0`)))
    return true;
  return /\.\d+0$|e\d|E/.test(text) || (/version/i.test(name) && text.includes("."));
}

function numberType(items: readonly Item[], isPlain: boolean): Guess {
  if (isPlain) return { type: "number" };
  const integer = integerType(items);
  const isXml = items.every(({ sample }) => sample.format === "xml");
  if (integer) return isXml ? { ...integer, doubt: "or any other number" } : integer;
  return items.some(isOnlyText) ? { type: "string", doubt: "or a number" } : floatType(items);
}

function isDate({ text }: Item): boolean {
  return /^\d{4}-.*Z$/.test(text) && new Date(text).toJSON() === text;
}

function guess(items: readonly Item[], isPlain: boolean): Guess {
  if (items.every(({ kind }) => kind === "boolean")) return { type: "bool" };
  if (items.every(({ kind }) => kind === "number")) return numberType(items, isPlain);
  if (isPlain) return { type: items.every(isDate) ? "date" : "string" };
  const isQuoted = items.every(({ text }) => isInteger(text));
  return { type: "string", doubt: isQuoted ? "or longLong" : undefined };
}

export function scalarOf(items: readonly Item[], isPlain: boolean): Scalar {
  return { kind: "scalar", items, ...(fromAttribute(items) ?? guess(items, isPlain)) };
}
