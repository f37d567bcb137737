// Which kind an object is, or why it cannot be saved.

import { ArchiveError, mismatch, tagOf } from "../../core/errors.js";
import type { AnyClass } from "../../core/type.js";
import { BOXED, KINDS, NODE_BUFFER, globalClass } from "./built-ins.js";
import { type ClassList, ERROR_NAMES, Listed, isErrorClass } from "./classes.js";
import {
  ARRAY,
  ERROR,
  type ObjectKind,
  LIST,
  NULL_PROTOTYPE,
  OBJECT,
  wouldBeLost,
} from "./kinds.js";
import { checkItems } from "./limits.js";

// Finding the properties of a typed array means listing its items, which dwarfs copying them.
const LONGEST_CHECKED_VIEW = 256;

const kindsByPrototype = /* @__PURE__ */ new WeakMap<object, ObjectKind>();

function classOf(prototype: object): AnyClass | undefined {
  const { value: Class, get } = Object.getOwnPropertyDescriptor(prototype, "constructor") ?? {};
  // Node's own errors have hidden subclasses, which pass for the built-in class in this way.
  if (get && ERROR_NAMES.includes(prototype.constructor?.name)) return prototype.constructor;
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

function builtInKind(prototype: object, value: object): ObjectKind | undefined {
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

function checkNoSymbols(object: object): void {
  const symbols = Object.getOwnPropertySymbols(object);
  for (let index = 0; index < symbols.length; index++) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbols[index]))
      throw mismatch("only strings as keys", symbols[index]);
  }
}

/** Whether an array has no holes and no other properties. */
function isList(array: unknown[]): boolean {
  const length = array.length;
  // Unlike `Object.keys`, this makes no string for each index.
  if (Object.values(array).length !== length) return false;
  for (let index = 0; index < length; index++)
    if (array[index] === undefined && !(index in array)) return false;
  checkItems(length);
  return true;
}

function checkNoProperties(value: object, kind: ObjectKind): void {
  const isIndexed = kind === BOXED || kind === NODE_BUFFER || ArrayBuffer.isView(value);
  const items = isIndexed ? ((value as { length?: number }).length ?? 0) : 0;
  if (items > LONGEST_CHECKED_VIEW && kind !== BOXED) return;
  if (Object.values(value).length > items) throw wouldBeLost(value, Object.keys(value)[items]);
}

function kindOf(prototype: object | null, value: object, classes: ClassList): ObjectKind | Listed {
  if (prototype === Object.prototype) return OBJECT;
  if (prototype === Array.prototype) return ARRAY;
  if (prototype === null) return NULL_PROTOTYPE;
  const known = classes.withHooks.get(prototype) ?? kindsByPrototype.get(prototype);
  if (known) return known;
  const kind = builtInKind(prototype, value);
  if (kind) kindsByPrototype.set(prototype, kind);
  else if (!classes.errors.has(prototype)) throw unlisted(prototype);
  return kind ?? ERROR;
}

/** Throws for an object that would not load as it is. */
export function classify(value: object, classes: ClassList): ObjectKind | Listed {
  const kind = kindOf(Object.getPrototypeOf(value), value, classes);
  if (kind === OBJECT || kind === NULL_PROTOTYPE || kind === ERROR) checkNoSymbols(value);
  else if (kind === ARRAY) {
    if (!Array.isArray(value)) throw notData(value);
    checkNoSymbols(value);
    if (isList(value)) return LIST;
  } else if (!(kind instanceof Listed)) {
    // Some runtimes keep the state of a URL under symbols.
    if (!kind.name.startsWith("URL")) checkNoSymbols(value);
    checkNoProperties(value, kind);
  }
  return kind;
}
