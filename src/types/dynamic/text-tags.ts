// The keys that have a meaning in text, and how a user's key avoids them.

import { ArchiveError, mismatch } from "../../core/errors.js";
import { numberKind } from "../../core/number-kind.js";
import { VERSION_TAG } from "../../core/versions.js";
import { KINDS } from "./built-ins.js";
import { notData } from "./classify.js";
import { type ObjectKind, LIST, OBJECT } from "./kinds.js";
import { digitsOf, parseDigits } from "./limits.js";

export const NUMBER = /* @__PURE__ */ numberKind("number", "double", 8);

/** `$ref`, `$id` and `@type` are common in JSON of other programs, so tags begin with a tilde. */
export const TILDE = 0x7e;
export const CLASS_PREFIX = "~class:";
export const KEY_PREFIX = "~key:";
/** It stays the last key when keys are sorted. */
export const DEFERRED = "~~deferred";

/** Keys that an archive may search all of its document for. */
const ARCHIVE_KEYS = [VERSION_TAG, "ptr_wrapper", "polymorphic_id", "polymorphic_name"];

function allTags(): Map<string, ObjectKind | undefined> {
  const tags = new Map<string, ObjectKind | undefined>([[DEFERRED, undefined]]);
  for (const name of "id ref parts value undefined number bigint string kind".split(" "))
    tags.set(`~${name}`, undefined);
  for (const kind of KINDS) if (kind !== OBJECT && kind !== LIST) tags.set(`~${kind.name}`, kind);
  return tags;
}

export const TAGS: ReadonlyMap<string, ObjectKind | undefined> = /* @__PURE__ */ allTags();

export function isTag(key: string): boolean {
  return TAGS.has(key) || key.startsWith(CLASS_PREFIX) || key.startsWith(KEY_PREFIX);
}

export function isArchiveKey(key: string): boolean {
  return key.length > 10 && ARCHIVE_KEYS.includes(key);
}

/** Writes half a surrogate pair, NUL and `%` as `%` and four hex digits. */
export function escapeText(text: string): string {
  return text.replace(
    /[\p{Cs}\0%]/gu,
    (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function unescapeText(text: unknown): string {
  if (typeof text !== "string" || /%(?![\da-f]{4})/i.test(text))
    throw mismatch("a string with four hex digits after each %", text);
  return text.replace(/%(.{4})/g, (_, digits) => String.fromCharCode(parseInt(digits, 16)));
}

/** The tag and payload of `undefined`, a bigint, or a number that JSON does not keep. */
export function tagPrimitive(value: unknown): [tag: string, payload: string | null] {
  if (value === undefined) return ["~undefined", null];
  if (typeof value === "bigint") return ["~bigint", digitsOf(value)];
  if (typeof value === "number") return ["~number", Object.is(value, -0) ? "-0" : String(value)];
  throw notData(value);
}

export function untagPrimitive(tag: string, payload: unknown): unknown {
  switch (tag) {
    case "~bigint":
      return parseDigits(payload);
    case "~string":
      return unescapeText(payload);
    case "~undefined":
      if (payload === null) return undefined;
      throw mismatch("null after ~undefined", payload);
    case "~number":
      if (["NaN", "Infinity", "-Infinity", "-0"].includes(payload as string))
        return Number(payload);
      throw mismatch('"NaN", "Infinity", "-Infinity" or "-0"', payload);
    default:
      throw new ArchiveError("version", "a later release saved this kind of value; upgrade");
  }
}

/** A number that needs no tag. Tools that rewrite JSON drop the sign of zero. */
export function isPlainNumber(value: unknown): value is number {
  return Number.isFinite(value) && !Object.is(value, -0);
}
