import { typeOf } from "../core/class-type.js";
import { type ArchiveError, isObject, mismatch } from "../core/errors.js";
import { FIRST_SIGHT, LoadedIdentities, SavedIdentities } from "../core/identity.js";
import type { InputArchive } from "../core/input-archive.js";
import { UINT32, UINT8 } from "../core/number-kind.js";
import type { OutputArchive } from "../core/output-archive.js";
import { type Type, type TypeLike, type UnknownType, defineType } from "../core/type.js";
import { intern } from "./intern.js";
import { resolved } from "./lazy.js";
import type { Polymorphic, Registry } from "./polymorphic.js";

type Target = UnknownType | Registry;
type Kind = NonNullable<UnknownType["pointer"]>;

function saveShared(ar: OutputArchive, value: unknown, type: UnknownType): void {
  const identities = (ar.identities ??= new SavedIdentities());
  // Under a pointer to a shared pointer, the object's identity belongs to the inner one.
  const identity = type.pointer && type.pointer !== "unique" ? undefined : value;
  const id = value === null ? 0 : identities.pointer(identity, type.class ?? type);
  ar.setNextName("id");
  ar.writeInt(id, UINT32);
  if (id < FIRST_SIGHT) return;
  if (!type.create) identities.unfinished.add(id - FIRST_SIGHT);
  ar.write("data", value, type);
  if (!type.create) identities.unfinished.delete(id - FIRST_SIGHT);
}

function loadShared(ar: InputArchive, type: UnknownType): unknown {
  const identities = (ar.identities ??= new LoadedIdentities());
  const key = type.class ?? type;
  ar.setNextName("id");
  const id = ar.readInt(UINT32);
  if (id === 0) return null;
  if (id < FIRST_SIGHT) {
    try {
      return identities.pointer(id, key);
    } catch (error) {
      throw ar.errorAt(error as ArchiveError, 4);
    }
  }
  // Register before reading the fields, so that a cycle back to this object finds it.
  const target = type.create?.();
  const pointee = identities.add(id - FIRST_SIGHT, {
    value: target,
    key,
    state: target ? "ready" : "loading",
  });
  pointee.value = ar.read("data", type, undefined, target);
  if (pointee.state === "loading") pointee.state = "ready";
  return pointee.value;
}

function saveUnique(ar: OutputArchive, value: unknown, type: UnknownType): void {
  ar.setNextName("valid");
  ar.writeInt(value === null ? 0 : 1, UINT8);
  if (value !== null) ar.write("data", value, type);
}

function loadUnique(ar: InputArchive, type: UnknownType): unknown {
  ar.setNextName("valid");
  const valid = ar.readInt(UINT8);
  if (valid > 1) throw ar.errorAt(mismatch("0 or 1 as valid", valid, "out_of_range"), 1);
  return valid ? ar.read("data", type) : null;
}

function makePointer(target: Target, kind: Kind): UnknownType {
  const name = `std::${kind}_ptr`;
  const isUnique = kind === "unique";
  const registry = "register" in target ? target : undefined;
  const isLocked = kind === "weak" && registry !== undefined;
  return defineType<unknown>({
    name,
    pointer: kind,
    minBytes: isUnique && !registry ? 1 : 4,
    save(ar, value) {
      ar.startNode(name);
      if (isLocked) startNamedNode(ar, "locked_ptr");
      const type = registry ? registry.saveClass(ar, value) : resolved(target as UnknownType);
      if (type) {
        startNamedNode(ar, "ptr_wrapper");
        if (isUnique) saveUnique(ar, value, type);
        else saveShared(ar, value, type);
        ar.finishNode();
      }
      if (isLocked) ar.finishNode();
      ar.finishNode();
    },
    load(ar) {
      let value = null;
      ar.startNode();
      if (isLocked) startNamedNode(ar, "locked_ptr");
      const type = registry ? registry.loadClass(ar) : resolved(target as UnknownType);
      if (type) {
        startNamedNode(ar, "ptr_wrapper");
        value = isUnique ? loadUnique(ar, type) : loadShared(ar, type);
        ar.finishNode();
      }
      if (isLocked) ar.finishNode();
      ar.finishNode();
      return value;
    },
  });
}

function startNamedNode(ar: OutputArchive | InputArchive, name: string): void {
  ar.setNextName(name);
  ar.startNode(name);
}

function pointer<T>(target: TypeLike<T> | Polymorphic<T>, kind: Kind): Type<T | null> {
  const isRegistry = isObject(target) && "register" in target;
  const pointee = isRegistry ? target : typeOf(target as TypeLike<T>);
  return intern(makePointer, pointee as Target, kind) as Type<T | null>;
}

/** A reference that keeps its identity: an object reached twice loads as one. `std::shared_ptr`. */
export function shared<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return pointer(target, "shared");
}

/** A `std::weak_ptr`. It is held as a plain reference, and shares identity with `t.shared`. */
export function weak<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return pointer(target, "weak");
}

/** A value or `null`, with no identity: `std::unique_ptr`. */
export function unique<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return pointer(target, "unique");
}
