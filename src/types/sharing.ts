// The inside of a shared pointer's `ptr_wrapper`: its id and, on first sight, its data.

import { classOf, resolved } from "../core/description.js";
import { ArchiveError, describe, misuse } from "../core/errors.js";
import { FIRST_SIGHT, PUT_OFF_MARK } from "../core/identity.js";
import type { InputArchive } from "../core/input-archive.js";
import { UINT32 } from "../core/number-kind.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { UnknownType } from "../core/type.js";
import { checkNotNested } from "./optionals.js";
import { isTooDeep, loadPutOff, putOff, savePutOff } from "./put-off.js";

/** `first` is what the object was first shared as: see `Identities.sharedAs`. */
function checkBackReference(first: object | null | undefined, again: object): void {
  if (first === again || first === undefined) return;
  if (first === null) {
    throw new ArchiveError(
      "cycle",
      "a cycle leads back to a value that loadAndConstruct, or a type like it, has not finished; put that link in ar.defer",
    );
  }
  const [a, b] = [first, again].map((key) => (key as { name: string }).name);
  const reason = `this pointer to ${b} refers to an object stored as ${a === b ? "another " : ""}${a}; every pointer to an object needs the same type, declared once`;
  throw new ArchiveError("pointer", reason);
}

/** `t.dynamic` stores such an instance as a pointer, which would lead back to the one around it. */
function checkNotListed(value: unknown, type: UnknownType): void {
  const { description: it } = resolved(type);
  if ("inner" in it) checkNotListed(value, it.inner);
  else if (it.kind === "dynamic" && it.lists(value)) {
    throw misuse(
      `t.dynamic keeps the identity of ${describe(value)} by itself; take away the t.ref, t.shared or t.weak around it, or point to the class`,
    );
  }
}

/** What every pointer to one object must agree on. */
export function sharedKey(type: UnknownType): object {
  return classOf(type) ?? type;
}

export function idFor(ar: OutputArchive, value: unknown, type: UnknownType): number {
  // Under a pointer to a shared pointer, the object's identity belongs to the inner one.
  const isInner = type.pointer && type.pointer !== "unique" && value !== null;
  return ar.registerSharedPointer(isInner ? undefined : value);
}

/** `marked` is what `idFor` gave. */
export function saveShared(
  ar: OutputArchive,
  value: unknown,
  type: UnknownType,
  marked: number,
): void {
  const seen = ar.seen();
  const { sharedAs } = seen;
  const key = sharedKey(type);
  ar.setNextName("id");
  if (marked < FIRST_SIGHT) {
    checkBackReference(sharedAs[marked], key);
    return ar.writeInt(marked, UINT32);
  }
  if (!type.create) checkNotListed(value, type);
  const id = marked - FIRST_SIGHT;
  sharedAs[id] = type.create ? key : null;
  if (type.create && isTooDeep(ar)) {
    putOff(ar, id, value, type);
    return ar.writeInt(id + PUT_OFF_MARK, UINT32);
  }
  ar.writeInt(marked, UINT32);
  const level = ++seen.openPointers;
  ar.write("data", value, type);
  if (seen.putOff?.owner === level) savePutOff(ar);
  seen.openPointers = level - 1;
  sharedAs[id] = key;
}

function loadReference(ar: InputArchive, id: number, key: object): unknown {
  try {
    checkBackReference(ar.seen().sharedAs[id], key);
    return ar.getSharedPointer(id);
  } catch (error) {
    throw ar.errorAt(error as ArchiveError, 4);
  }
}

/** Registers the object before its fields are read, so that a cycle back to it finds it. */
function createTarget(ar: InputArchive, type: UnknownType, id: number): unknown {
  const target = type.create?.();
  if (target) ar.registerSharedPointer(id + FIRST_SIGHT, target);
  ar.seen().sharedAs[id] = target ? sharedKey(type) : null;
  return target;
}

/** A pointer with no data of its own: a reference to a known object, or one that was put off. */
function loadBareId(ar: InputArchive, type: UnknownType, marked: number): unknown {
  const seen = ar.seen();
  const isPutOff = marked > PUT_OFF_MARK && type.create && seen.openPointers > 0;
  if (!isPutOff) return loadReference(ar, marked, sharedKey(type));
  const id = marked - PUT_OFF_MARK;
  // Text that is read in another order than it was written may have come to the object already.
  if (ar.isText && seen.sharedAs[id] !== undefined) return loadReference(ar, id, sharedKey(type));
  const target = createTarget(ar, type, id);
  putOff(ar, id, target, type);
  return target;
}

/** `marked` is the id that has been read. Each link of a chain holds this frame, so keep it small. */
export function loadShared(ar: InputArchive, type: UnknownType, marked: number): unknown {
  if (marked < FIRST_SIGHT) return loadBareId(ar, type, marked);
  const seen = ar.seen();
  const target = createTarget(ar, type, marked - FIRST_SIGHT);
  const level = ++seen.openPointers;
  const value = ar.read("data", type, undefined, target);
  if (seen.putOff?.owner === level) loadPutOff(ar);
  seen.openPointers = level - 1;
  if (target) return value;
  if (value === null) checkNotNested(type);
  ar.registerSharedPointer(marked, value);
  seen.sharedAs[marked - FIRST_SIGHT] = sharedKey(type);
  return value;
}
