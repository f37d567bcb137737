import { ArchiveError, isObject, tagOf } from "../../core/errors.js";
import {
  ARRAY,
  ARRAY_BUFFER,
  DATE,
  ERROR,
  type ObjectKind,
  LIST,
  type LeafKind,
  MAP,
  NULL_PROTOTYPE,
  OBJECT,
  SET,
  define,
  wouldBeLost,
} from "./kinds.js";

interface GlobalClass {
  readonly prototype: object;
  new (...parts: unknown[]): object;
  from(source: unknown): object;
}

/** A global class, such as "URL" or "Temporal.Instant", if this runtime has it. */
export function globalClass(name: string): GlobalClass | undefined {
  let found: unknown = globalThis;
  for (const key of name.split(".")) found = (found as Record<string, unknown> | undefined)?.[key];
  return found as GlobalClass | undefined;
}

function required(name: string): GlobalClass {
  const Class = globalClass(name);
  if (Class) return Class;
  throw new ArchiveError("wrong_type", `this runtime has no ${name}; add a global polyfill`);
}

function isBuffer(value: unknown): value is ArrayBuffer {
  return tagOf(value) === "ArrayBuffer";
}

function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function textual(name: string): LeafKind {
  return {
    name,
    expected: "valid text",
    pack: (value: object) => value.toString(),
    make(text) {
      const Class = required(name);
      return typeof text === "string" && (name.includes(".") ? Class.from(text) : new Class(text));
    },
  };
}

function view(name: string): LeafKind {
  return {
    name,
    expected: "a buffer of whole items, or [buffer, offset, length] that fits,",
    pack({ buffer, byteOffset, byteLength, length = byteLength }: Uint8Array) {
      return byteLength === buffer.byteLength ? buffer : [buffer, byteOffset, length];
    },
    make(payload) {
      const Class = required(name);
      if (!Array.isArray(payload)) return isBuffer(payload) && new Class(payload);
      const [buffer, offset, length] = payload;
      const isValid = payload.length === 3 && isCount(offset) && isCount(length);
      return isValid && isBuffer(buffer) && new Class(buffer, offset, length);
    },
  };
}

const REG_EXP: LeafKind = {
  name: "RegExp",
  expected: "a valid [source, flags]",
  pack({ source, flags, lastIndex }: RegExp) {
    if (isCount(lastIndex)) return lastIndex ? [source, flags, lastIndex] : [source, flags];
    throw new ArchiveError("wrong_type", "the lastIndex of this RegExp is no index");
  },
  make(payload) {
    if (!Array.isArray(payload) || payload.length > 3) return false;
    const [source, flags, lastIndex = 0] = payload;
    const isValid = typeof source === "string" && typeof flags === "string" && isCount(lastIndex);
    return isValid && Object.assign(new RegExp(source, flags), { lastIndex });
  },
};

export const BOXED: LeafKind = {
  name: "Boxed",
  expected: "a number, string, boolean or bigint",
  pack: (box: object) => box.valueOf(),
  make: (value) => value !== undefined && value !== null && !isObject(value) && Object(value),
};

/** Node cuts small Buffers from a pool, whose other bytes must stay out of the file. */
export const NODE_BUFFER: LeafKind = {
  name: "Buffer",
  expected: "an ArrayBuffer",
  pack: (bytes: Uint8Array) => new Uint8Array(bytes).buffer,
  make: (buffer) =>
    isBuffer(buffer) && (globalClass("Buffer")?.from(buffer) ?? new Uint8Array(buffer)),
};

const DOM_EXCEPTION: LeafKind = {
  name: "DOMException",
  expected: "[name, message, stack]",
  pack(error: Error) {
    if (Object.hasOwn(error, "cause")) throw wouldBeLost(error, "cause");
    return [error.name, error.message, typeof error.stack === "string" ? error.stack : null];
  },
  make(payload) {
    if (!Array.isArray(payload) || payload.length !== 3) return false;
    const [name, message, stack] = payload;
    if ([name, message, stack ?? ""].some((part) => typeof part !== "string")) return false;
    const error = new (required("DOMException"))(message, name);
    define(error, "stack", stack ?? undefined, false);
    return error;
  },
};

function allKinds(): ObjectKind[] {
  const words = (text: string): string[] => text.split(" ");
  const items = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64";
  const times = "Duration Instant PlainDate PlainDateTime PlainMonthDay PlainTime PlainYearMonth";
  return [
    ...[OBJECT, LIST, NULL_PROTOTYPE, ARRAY, MAP, SET, ERROR, DATE, ARRAY_BUFFER, REG_EXP, BOXED],
    ...[textual("URL"), textual("URLSearchParams"), NODE_BUFFER, view("DataView")],
    ...words(`${items} BigInt64 BigUint64`).map((item) => view(`${item}Array`)),
    ...words(`${times} ZonedDateTime`).map((time) => textual(`Temporal.${time}`)),
    DOM_EXCEPTION,
  ];
}

/** Binary stores the index, so this only ever grows at its end. */
export const KINDS: readonly ObjectKind[] = /* @__PURE__ */ allKinds();
