// Takes the value of a field from its object, and puts a loaded one there.

import { resolved } from "./description.js";
import { describe, isObject, isPlainObject, misuse, tagOf } from "./errors.js";
import type { Fields } from "./fields.js";
import type { UnknownType } from "./type.js";

/** Sets an own property, even one named `__proto__`. */
export function setField(object: Fields, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else
    Object.defineProperty(object, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}

/**
 * @internal The value of a field. For a `t.maybe`, an inherited `toString` or the like is absent.
 */
export function fieldOf(object: Fields, key: string, type: UnknownType): unknown {
  const value = object[key];
  if (typeof value !== "function" && key !== "__proto__") return value;
  const isInherited = key in Object.prototype && !Object.hasOwn(object, key);
  return isInherited && resolved(type).description.kind === "maybe" ? undefined : value;
}

/** @internal Leaves out an absent `t.maybe`. */
export function assign(object: Fields, key: string, value: unknown, type: UnknownType): void {
  if (value !== undefined || resolved(type).description.kind !== "maybe")
    return setField(object, key, value);
  // What the constructor gave an absent property must not come back.
  if (Object.getOwnPropertyDescriptor(object, key)?.value !== undefined) delete object[key];
  if (object[key] !== undefined && !(key in Object.prototype)) object[key] = undefined;
}

/** A loaded value whose property is read-only. */
export type Refusal = readonly [key: string, value: unknown];

/** Adds an assignment that failed to the list, unless it was a setter that threw. */
export function refuse(
  refused: Refusal[] = [],
  object: Fields,
  key: string,
  value: unknown,
  error: unknown,
): Refusal[] {
  for (let owner = object; owner; owner = Object.getPrototypeOf(owner)) {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    if (property?.set || (property?.writable && owner === object)) throw error;
    if (property) break;
  }
  return [...refused, [key, value]];
}

/** The parts of plain data. An instance of a class may hide some, so it has none here. */
function partsOf(value: unknown): unknown[] | undefined {
  if (isPlainObject(value)) return Object.entries(value);
  if (tagOf(value) === "Date") return [Number(value)];
  return isObject(value) && tagOf(value) !== "Object" && Symbol.iterator in value
    ? [...(value as [])]
    : undefined;
}

function isSame(present: unknown, stored: unknown): boolean {
  if (Object.is(present, stored)) return true;
  if (typeof present === "number") return Math.fround(present) === stored;
  const [a, b] = [partsOf(present), partsOf(stored)];
  return !!a && a.length === b?.length && a.every((part, index) => isSame(part, b[index]));
}

/** Nothing is lost if each property has its stored value anyway, once the other fields are in. */
export function checkRefusals(object: Fields, refused: readonly Refusal[]): void {
  for (const [key, value] of refused) {
    if (isSame(object[key], value)) continue;
    throw misuse(
      `this property is read-only, and does not hold the stored ${describe(value)}; give it a setter, load it with ar.value, or give the class loadAndConstruct`,
    ).within(key);
  }
}
