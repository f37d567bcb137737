import { typeOf } from "../core/class-type.js";
import { ArchiveError, isObject, mismatch } from "../core/errors.js";
import { DIRECT } from "../core/generate.js";
import { FIRST_SIGHT } from "../core/identity.js";
import type { InputArchive } from "../core/input-archive.js";
import { UINT32, UINT8 } from "../core/number-kind.js";
import type { OutputArchive } from "../core/output-archive.js";
import { type Type, type TypeLike, type UnknownType, defineType } from "../core/type.js";
import { memoize } from "./intern.js";
import { resolved } from "./lazy.js";
import { checkNotNested } from "./optionals.js";
import { type DirectInput, loadQuickly, saveQuickly } from "./pointer-shortcuts.js";
import type { Polymorphic, Registry } from "./polymorphic.js";

type Target = UnknownType | Registry;
type Kind = NonNullable<UnknownType["pointer"]>;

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

function saveShared(ar: OutputArchive, value: unknown, type: UnknownType): void {
  const { sharedAs } = ar.seen();
  const key = type.class ?? type;
  // Under a pointer to a shared pointer, the object's identity belongs to the inner one.
  const isInner = type.pointer && type.pointer !== "unique" && value !== null;
  const id = ar.registerSharedPointer(isInner ? undefined : value);
  if (id < FIRST_SIGHT) checkBackReference(sharedAs[id], key);
  ar.setNextName("id");
  ar.writeInt(id, UINT32);
  if (id < FIRST_SIGHT) return;
  sharedAs[id & ~FIRST_SIGHT] = type.create ? key : null;
  ar.write("data", value, type);
  sharedAs[id & ~FIRST_SIGHT] = key;
}

function loadShared(ar: InputArchive, type: UnknownType): unknown {
  const { sharedAs } = ar.seen();
  const key = type.class ?? type;
  const id = ar.readPointerId();
  if (id < FIRST_SIGHT) {
    try {
      checkBackReference(sharedAs[id], key);
      return ar.getSharedPointer(id);
    } catch (error) {
      throw ar.errorAt(error as ArchiveError, 4);
    }
  }
  // Register before reading the fields, so that a cycle back to this object finds it.
  const target = type.create?.();
  if (target) ar.registerSharedPointer(id, target);
  sharedAs[id & ~FIRST_SIGHT] = target ? key : null;
  const value = ar.read("data", type, undefined, target);
  if (target) return value;
  if (value === null) checkNotNested(type);
  ar.registerSharedPointer(id, value);
  sharedAs[id & ~FIRST_SIGHT] = key;
  return value;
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
  if (!valid) return null;
  const value = ar.read("data", type);
  if (value === null) checkNotNested(type);
  return value;
}

function makePointer(target: Target, kind: Kind): UnknownType {
  const name = `std::${kind}_ptr`;
  const isUnique = kind === "unique";
  const registry = "register" in target ? target : undefined;
  const isLocked = kind === "weak" && registry !== undefined;
  const hasShortcut = !isUnique && !isLocked;
  const pointee = (): UnknownType | undefined =>
    registry ? undefined : resolved(target as UnknownType);
  return defineType<unknown>({
    name,
    pointer: kind,
    inner: registry ? undefined : target,
    minBytes: isUnique && !registry ? 1 : 4,
    save(ar, value) {
      if (hasShortcut && ar.codeKey === DIRECT && saveQuickly(ar, value, registry, pointee()))
        return;
      ar.startNode(name);
      if (isLocked) startNamedNode(ar, "locked_ptr");
      const type = registry ? registry.saveClass(ar, value) : pointee();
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
      const found =
        hasShortcut && ar.codeKey === DIRECT && loadQuickly(ar as DirectInput, registry, pointee());
      if (found) return found;
      let value = null;
      ar.startNode();
      if (isLocked) startNamedNode(ar, "locked_ptr");
      const type = registry ? registry.loadClass(ar) : pointee();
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

function pointerOf(kind: Kind): <T>(target: TypeLike<T> | Polymorphic<T>) => Type<T | null> {
  return memoize((target: object) => {
    const isRegistry = isObject(target) && "register" in target;
    return makePointer(isRegistry ? (target as Registry) : typeOf(target as UnknownType), kind);
  }) as never;
}

const sharedOf = /* @__PURE__ */ pointerOf("shared");
const weakOf = /* @__PURE__ */ pointerOf("weak");
const uniqueOf = /* @__PURE__ */ pointerOf("unique");

/** A reference that keeps its identity: an object reached twice loads as one. `std::shared_ptr`. */
export function shared<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return sharedOf(target);
}

/** A `std::weak_ptr`. It is held as a plain reference, and shares identity with `t.shared`. */
export function weak<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return weakOf(target);
}

/** A value or `null`, with no identity: `std::unique_ptr`. */
export function unique<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return uniqueOf(target);
}
