// What an object is made of, as far as it can be seen from outside. Nothing here uses `instanceof`,
// since Jest runs tests in another realm than Node's own modules.

import { isPlainObject, tagOf } from "../core/errors.js";

export type PartKey = string | number | symbol;
export type Parts = Map<PartKey, unknown>;

function builtInName(value: object): string | undefined {
  const Class = Object.getPrototypeOf(value)?.constructor;
  if (typeof Class !== "function") return undefined;
  const isBuiltIn =
    Class.name === "URL" || Function.prototype.toString.call(Class).includes("[native code]");
  return isBuiltIn ? Class.name : undefined;
}

export function isSameClass(a: object, b: object): boolean {
  if (Object.getPrototypeOf(a) === Object.getPrototypeOf(b)) return true;
  if (isPlainObject(a) && isPlainObject(b)) return true;
  const name = builtInName(a);
  return name !== undefined && name === builtInName(b);
}

/** The items of a typed array, or the bytes of a buffer or a DataView. */
export function numbersOf(value: object): ArrayLike<number | bigint> | undefined {
  if (tagOf(value).endsWith("ArrayBuffer")) return new Uint8Array(value as ArrayBuffer);
  if (!ArrayBuffer.isView(value)) return undefined;
  const { buffer, byteOffset, byteLength } = value;
  return "length" in value ? (value as Uint8Array) : new Uint8Array(buffer, byteOffset, byteLength);
}

/** The one primitive that a Date, a RegExp, a URL or a boxed value stands for. */
export function contentOf(value: object): unknown {
  const tag = tagOf(value);
  if (tag === "Date") return (value as Date).toJSON();
  if (tag === "RegExp" || tag === "URL") return String(value);
  return ["Number", "String", "Boolean", "BigInt"].includes(tag) ? value.valueOf() : undefined;
}

function hiddenParts(value: object): [PartKey, unknown][] {
  if (Array.isArray(value)) return [["length", value.length]];
  const tag = tagOf(value);
  if (tag === "Map" || tag === "Set") {
    const items = [...(value as Set<unknown>)];
    const parts = items.map((item, index): [PartKey, unknown] => {
      if (tag === "Set") return [index, item];
      const [key, value] = item as unknown[];
      return [index, { key, value }];
    });
    return [["size", items.length], ...parts];
  }
  if (tag !== "Error") return [];
  return ["name", "message", "cause", "errors"].map((key) => [key, Reflect.get(value, key)]);
}

/** The items and the enumerable properties. */
export function partsOf(value: object): Parts {
  const parts = new Map(hiddenParts(value));
  for (const key of Reflect.ownKeys(value)) {
    if (!Object.prototype.propertyIsEnumerable.call(value, key)) continue;
    const isIndex = Array.isArray(value) && typeof key === "string" && /^\d+$/.test(key);
    parts.set(isIndex ? Number(key) : key, Reflect.get(value, key));
  }
  return parts;
}

/** The getters of an instance's classes, which are the only view of its `#private` fields. */
export function gettersOf(value: object): string[] {
  if (tagOf(value) !== "Object") return [];
  const names: string[] = [];
  let level = Object.getPrototypeOf(value);
  for (; level && Object.getPrototypeOf(level); level = Object.getPrototypeOf(level)) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(level)))
      if (get) names.push(name);
  }
  return names;
}
