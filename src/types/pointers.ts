import { isRegistry, typeOf } from "../core/class-type.js";
import { resolved } from "../core/description.js";
import { ArchiveError, mismatch } from "../core/errors.js";
import { FIRST_SIGHT } from "../core/identity.js";
import type { InputArchive } from "../core/input-archive.js";
import { UINT32, UINT8 } from "../core/number-kind.js";
import type { OutputArchive } from "../core/output-archive.js";
import {
  type Archive,
  type HotSpots,
  type Type,
  type TypeLike,
  type UnknownType,
  defineType,
} from "../core/type.js";
import { HotSpot } from "../generate/hot-spot.js";
import { compilePointerLoader, compilePointerSaver } from "../generate/pointer.js";
import { memoize } from "./intern.js";
import { checkNotNested } from "./optionals.js";
import type { Polymorphic, SubclassRegistry } from "./polymorphic.js";
import { idFor, loadShared, saveShared, sharedKey } from "./sharing.js";

type PointerKind = NonNullable<UnknownType["pointer"]>;

const WRAPPER = "ptr_wrapper";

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

function startNamedNode(ar: Archive, name: string): void {
  ar.setNextName(name);
  ar.startNode(name);
}

function nullReference(): ArchiveError {
  return mismatch("a value for t.ref", null).hint("t.shared takes null too");
}

function makePointer(given: object, kind: PointerKind, isNullable: boolean): UnknownType {
  const name = `std::${kind}_ptr`;
  const isUnique = kind === "unique";
  const registry = isRegistry(given) ? (given as SubclassRegistry) : undefined;
  const target = registry ? undefined : typeOf(given as UnknownType);
  const isLocked = kind === "weak" && registry !== undefined;
  const pointee = (): UnknownType | undefined => target && resolved(target);
  const checkNull = (ar: InputArchive): void => {
    if (!isNullable) throw ar.errorAt(nullReference(), 4);
  };
  const parts = {
    name,
    wrapperName: WRAPPER,
    registry,
    pointee,
    sharedKey,
    idKind: UINT32,
    firstSight: FIRST_SIGHT,
  };
  const hot: HotSpots = {
    saver: new HotSpot((dialect) =>
      compilePointerSaver(dialect, { ...parts, rest: saveShared }, pointer.save),
    ),
    loader: new HotSpot((dialect) =>
      compilePointerLoader(dialect, { ...parts, rest: loadShared }, checkNull),
    ),
  };
  const pointer: UnknownType = defineType<unknown>({
    name,
    pointer: kind,
    minBytes: isUnique && !registry ? 1 : 4,
    description: {
      kind: "pointer",
      isNullable,
      target,
      base: registry?.base,
      hot: isUnique || isLocked ? undefined : hot,
    },
    save(ar, value) {
      if (value === null && !isNullable) throw nullReference();
      ar.startNode(name);
      if (isLocked) startNamedNode(ar, "locked_ptr");
      const type = pointee() ?? registry!.saveClass(ar, value);
      if (type) {
        startNamedNode(ar, WRAPPER);
        if (isUnique) saveUnique(ar, value, type);
        else saveShared(ar, value, type, idFor(ar, value, type));
        ar.finishNode();
      }
      if (isLocked) ar.finishNode();
      ar.finishNode();
    },
    load(ar) {
      let value = null;
      ar.startNode();
      if (isLocked) startNamedNode(ar, "locked_ptr");
      const type = pointee() ?? registry!.loadClass(ar);
      if (type) {
        startNamedNode(ar, WRAPPER);
        value = isUnique ? loadUnique(ar, type) : loadShared(ar, type, ar.readPointerId());
        ar.finishNode();
      }
      if (value === null) checkNull(ar);
      if (isLocked) ar.finishNode();
      ar.finishNode();
      return value;
    },
  });
  return pointer;
}

function pointerOf(kind: PointerKind, isNullable = true): <T>(target: object) => Type<T> {
  return memoize((target: object) => makePointer(target, kind, isNullable)) as never;
}

const sharedOf = /* @__PURE__ */ pointerOf("shared");
const refOf = /* @__PURE__ */ pointerOf("shared", false);
const weakOf = /* @__PURE__ */ pointerOf("weak");
const uniqueOf = /* @__PURE__ */ pointerOf("unique");

/** A reference that keeps its identity: an object reached twice loads as one. `std::shared_ptr`. */
export function shared<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return sharedOf(target);
}

/** As `t.shared`, with which it shares identity, but never `null`. */
export function ref<T>(target: TypeLike<T> | Polymorphic<T>): Type<T> {
  return refOf(target);
}

/** A `std::weak_ptr`. It is held as a plain reference, and shares identity with `t.shared`. */
export function weak<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return weakOf(target);
}

/** A value or `null`, with no identity: `std::unique_ptr`. */
export function unique<T>(target: TypeLike<T> | Polymorphic<T>): Type<T | null> {
  return uniqueOf(target);
}
