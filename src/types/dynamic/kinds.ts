// Every built-in class, as one payload of simpler values. The text and binary forms share these.

import {
  ArchiveError,
  describe,
  isObject,
  isPlainObject,
  mismatch,
  tagOf,
} from "../../core/errors.js";
import type { Fields } from "../../core/fields.js";
import type { Archive } from "../../core/type.js";
import type { ClassList } from "./classes.js";
import { checkEntries, spendHoles } from "./limits.js";

/** One save or load of a dynamic value. */
export interface DynamicContext {
  readonly ar: Archive | undefined;
  readonly classes: ClassList;
  /** The payloads that have been copied into their objects. */
  used: Set<unknown> | undefined;
}

interface Packed {
  readonly name: string;
  pack(value: never, classes: ClassList): unknown;
}

/** Holds no other values of the user's, except that a view holds its buffer. */
export interface LeafKind extends Packed {
  /** What the payload must be, for errors. */
  readonly expected: string;
  /** Returns a falsy value, or throws, if the payload is wrong. */
  make(payload: unknown): unknown;
}

/** Is made empty and filled later, so that a cycle can lead back to it. */
export interface Container extends Packed {
  create(): object;
  fill(target: never, payload: unknown, scope: DynamicContext): void;
}

export type ObjectKind = LeafKind | Container;

export function make(kind: LeafKind, payload: unknown): object {
  try {
    const value = kind.make(payload);
    if (isObject(value)) return value;
  } catch (thrown) {
    if (thrown instanceof ArchiveError) throw thrown;
  }
  throw mismatch(`${kind.expected} for this ${kind.name}`, payload);
}

/** References to one large payload would make a small input take any amount of memory. */
function useOnce<T>(payload: T, scope: DynamicContext): T {
  const used = (scope.used ??= new Set());
  if (used.size < used.add(payload).size) return payload;
  throw new ArchiveError("malformed", "two objects have the same stored contents");
}

function itemsOf(payload: unknown, scope: DynamicContext): unknown[] {
  if (Array.isArray(payload)) return useOnce(payload, scope);
  throw mismatch("an array", payload);
}

function fieldsOf(payload: unknown, scope: DynamicContext): Fields {
  if (isPlainObject(payload)) return useOnce(payload, scope);
  throw mismatch("an object", payload);
}

/** Unlike an assignment, this meets no setter of a prototype. */
export function define(target: object, key: string, value: unknown, enumerable = true): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

function fillObject(target: object, payload: unknown, scope: DynamicContext): void {
  const fields = fieldsOf(payload, scope);
  for (const key of Object.keys(fields)) define(target, key, fields[key]);
}

export function repeatedKey(key: unknown): ArchiveError {
  return new ArchiveError("duplicate_key", `the key ${describe(key)} occurs twice`);
}

export function wouldBeLost(value: object, key: string): ArchiveError {
  const reason = `this property of ${describe(value)} would be lost`;
  return new ArchiveError("wrong_type", reason).within(key);
}

export const OBJECT: Container = {
  name: "object",
  pack: (object: object) => ({ ...object }),
  create: () => ({}),
  fill: fillObject,
};

/** An array with no holes and no other properties. */
export const LIST: Container = {
  name: "list",
  pack: (items: unknown[]) => [...items],
  create: () => [],
  fill(target: unknown[], payload, scope) {
    const items = itemsOf(payload, scope);
    for (let index = 0; index < items.length; index++) {
      if (!(index in items)) throw mismatch("an array with no holes", items);
      target[index] = items[index];
    }
  },
};

export const NULL_PROTOTYPE: Container = {
  name: "NullPrototype",
  pack: (object: object) => ({ ...object }),
  create: () => Object.create(null),
  fill: fillObject,
};

export function isIndex(key: string): boolean {
  return String(+key >>> 0) === key && +key < 2 ** 32 - 1;
}

export function holesIn(array: object, length: number): number {
  return length - Object.keys(array).filter(isIndex).length;
}

/** Any other array. */
export const ARRAY: Container = {
  name: "Array",
  pack: (array: unknown[]) => ({ ...array, length: array.length }),
  create: () => [],
  fill(target: unknown[], payload, scope) {
    const { length, ...fields } = fieldsOf(payload, scope);
    if (typeof length !== "number" || length >>> 0 !== length)
      throw mismatch("the length of an array", length);
    const keys = Object.keys(fields);
    const outside = keys.find((key) => isIndex(key) && +key >= length);
    if (outside !== undefined) throw mismatch(`an index below ${length}`, +outside, "out_of_range");
    spendHoles(scope.ar, holesIn(fields, length));
    // V8 allocates for a length of up to 2^25. Past that it turns to a table, and keeps it while sparse.
    target.length = 2 ** 32 - 1;
    target.length = length;
    for (const key of keys) define(target, key, fields[key]);
  },
};

export const MAP: Container = {
  name: "Map",
  pack: (map: Map<unknown, unknown>) => [...map],
  create: () => new Map(),
  fill(map: Map<unknown, unknown>, payload, scope) {
    const entries = itemsOf(payload, scope);
    checkEntries(entries.length, "entries in a Map");
    for (const entry of entries) {
      if (!Array.isArray(entry) || entry.length !== 2) throw mismatch("[key, value]", entry);
      if (map.size === map.set(entry[0], entry[1]).size) throw repeatedKey(entry[0]);
    }
  },
};

export const SET: Container = {
  name: "Set",
  pack: (set: Set<unknown>) => [...set],
  create: () => new Set(),
  fill(set: Set<unknown>, payload, scope) {
    const items = itemsOf(payload, scope);
    checkEntries(items.length, "items in a Set");
    for (const item of items) if (set.size === set.add(item).size) throw repeatedKey(item);
  },
};

/** The payload has the properties that are not enumerable, such as `stack`; `fields` has the rest. */
export const ERROR: Container = {
  name: "Error",
  pack(error: Fields, classes) {
    const prototype = Object.getPrototypeOf(error);
    const payload: Fields = { class: classes.errors.get(prototype) ?? prototype.name };
    for (const key of Object.getOwnPropertyNames(error)) {
      if (Object.getOwnPropertyDescriptor(error, key)!.enumerable) continue;
      if (key === "class" || key === "fields") throw wouldBeLost(error, key);
      // Node gives some errors a `toString` of their own.
      if (key !== "toString") define(payload, key, error[key]);
    }
    if (Object.keys(error).length > 0) payload.fields = { ...error };
    return payload;
  },
  create() {
    const error = new Error();
    delete error.stack;
    return error;
  },
  fill(error: Error, payload, scope) {
    const { class: name, fields = {}, ...parts } = fieldsOf(payload, scope);
    if (typeof name !== "string") throw mismatch("the name of an Error's class", name);
    Object.setPrototypeOf(error, scope.classes.errorPrototype(name));
    for (const key of Object.keys(parts)) define(error, key, parts[key], false);
    fillObject(error, fields, scope);
  },
};

export const DATE: LeafKind = {
  name: "Date",
  expected: 'null, or a time such as "2024-01-31T12:00:00.000Z",',
  pack: (date: Date) => (Number.isNaN(date.getTime()) ? null : date.toISOString()),
  make(text) {
    if (typeof text !== "string") return text === null && new Date(NaN);
    const date = new Date(text);
    // `Date` takes much that is no ISO 8601, and turns 30 February into March.
    const exact = date.toISOString();
    return (exact === text || exact.replace(".000", "") === text) && date;
  },
};

/** Each form stores the bytes in a way of its own. */
export const ARRAY_BUFFER: LeafKind = {
  name: "ArrayBuffer",
  expected: "bytes",
  pack(buffer: ArrayBuffer & { resizable?: boolean }) {
    if (buffer.resizable)
      throw new ArchiveError(
        "wrong_type",
        "a resizable ArrayBuffer cannot be stored; save a slice of it",
      );
    try {
      return new Uint8Array(buffer);
    } catch {
      throw new ArchiveError("misuse", "this ArrayBuffer is detached");
    }
  },
  make: (bytes) => tagOf(bytes) === "Uint8Array" && new Uint8Array(bytes as Uint8Array).buffer,
};
