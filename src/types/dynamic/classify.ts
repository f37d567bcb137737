// Which kind an object is, or why it cannot be saved.

import { ArchiveError, describe, mismatch, tagOf } from "../../core/errors.js";
import type { AnyClass } from "../../core/type.js";
import { BOXED, KINDS, NODE_BUFFER, globalClass } from "./built-ins.js";
import { type ClassList, ERROR_NAMES, type Listed, isErrorClass } from "./classes.js";
import { ARRAY, ERROR, type Kind, LIST, NULL_PROTOTYPE, OBJECT } from "./kinds.js";
import { checkItems } from "./limits.js";

// Listing the keys of a typed array makes a string for each item.
const LONGEST_CHECKED_VIEW = 256;

const kindsByPrototype = /* @__PURE__ */ new WeakMap<object, Kind>();

function classOf(prototype: object): AnyClass | undefined {
  const Class = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  return typeof Class === "function" && Class.prototype === prototype ? Class : undefined;
}

/** The name of a class that is global here, or that is built into another realm. */
function builtInName(prototype: object, value: object): string | undefined {
  const Class = classOf(prototype);
  const name = [tagOf(value), Class?.name].find(
    (each) => each && globalClass(each)?.prototype === prototype,
  );
  const isNative = Class && /\{\s*\[native code\]\s*\}$/.test(Function.toString.call(Class));
  return name ?? (isNative ? Class.name : undefined);
}

function builtInKind(prototype: object, value: object): Kind | undefined {
  const name = builtInName(prototype, value) ?? "";
  if (name === "Object") return OBJECT;
  if (ERROR_NAMES.includes(name)) return ERROR;
  if (["Number", "String", "Boolean", "BigInt"].includes(name)) return BOXED;
  return KINDS.find((kind) => kind.name === name);
}

function unlisted(prototype: object): ArchiveError {
  const Class = classOf(prototype);
  if (!Class) return new ArchiveError("wrong_type", "this object inherits from another object");
  const name = Class.name || "Class";
  const hooks = isErrorClass(Class) ? "" : "give it hooks and ";
  const reason = `an instance of ${name} is not plain data; ${hooks}list it, as in t.dynamic({ ${name} })`;
  return new ArchiveError("wrong_type", reason);
}

export function notData(value: unknown): ArchiveError {
  return mismatch("a value that can be stored", value);
}

export function checkNoSymbols(object: object): void {
  const symbols = Object.getOwnPropertySymbols(object);
  for (let index = 0; index < symbols.length; index++) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbols[index]))
      throw mismatch("only strings as keys", symbols[index]);
  }
}

/** Whether an array has no holes and no other properties. `values` is its `Object.values`. */
export function isList(array: unknown[], values: unknown[]): boolean {
  const { length } = array;
  if (values.length !== length) return false;
  for (let index = 0; index < length; index++)
    if (array[index] === undefined && !(index in array)) return false;
  checkItems(length);
  return true;
}

function checkNoProperties(value: object, kind: Kind): void {
  const isIndexed = kind === BOXED || kind === NODE_BUFFER || ArrayBuffer.isView(value);
  const items = isIndexed ? ((value as { length?: number }).length ?? 0) : 0;
  if (items > LONGEST_CHECKED_VIEW && kind !== BOXED) return;
  const key = Object.keys(value)[items];
  if (key === undefined) return;
  const reason = `${describe(value)} is stored without properties, and this one would be lost`;
  throw new ArchiveError("wrong_type", reason).within(key);
}

/** Throws for an object that would not load as it is. */
export function classify(value: object, classes: ClassList): Kind | Listed {
  const prototype = Object.getPrototypeOf(value);
  const listed = classes.withHooks.get(prototype);
  if (listed) return listed;
  let kind = prototype === null ? NULL_PROTOTYPE : kindsByPrototype.get(prototype);
  if (!kind && classes.errors.has(prototype)) kind = ERROR;
  if (!kind) {
    kind = builtInKind(prototype, value);
    if (!kind) throw unlisted(prototype);
    kindsByPrototype.set(prototype, kind);
  }
  // Some runtimes keep the state of a URL under symbols.
  if (!kind.name.startsWith("URL")) checkNoSymbols(value);
  if (kind === ARRAY) {
    if (!Array.isArray(value)) throw notData(value);
    return isList(value, Object.values(value)) ? LIST : ARRAY;
  }
  if (kind !== OBJECT && kind !== NULL_PROTOTYPE && kind !== ERROR) checkNoProperties(value, kind);
  return kind;
}
