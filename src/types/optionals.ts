import { typeOf } from "../core/class-type.js";
import { ArchiveError, isObject, mismatch, tagOf } from "../core/errors.js";
import { type Type, type TypeLike, defineNode, defineType } from "../core/type.js";
import { intern } from "./intern.js";
import { resolved } from "./lazy.js";
import { isPlainObject } from "./maps.js";

/** C++ can tell an optional or pointer that holds an empty one from one that is empty itself. */
export function checkNotNested<T>(held: Type<T>): void {
  const { name, pointer } = resolved(held);
  if (!pointer && name !== "std::optional") return;
  const reason = `this holds an empty ${name}, which would load as if it held nothing; load the inner one through t.minimal, into an object of its own`;
  throw new ArchiveError("out_of_range", reason);
}

function makeOptional<T, Empty>(type: Type<T>, empty: Empty): Type<T | Empty> {
  return defineNode<T | Empty>({
    name: "std::optional",
    minBytes: 1,
    inner: type,
    save(ar, value) {
      ar.setNextName("nullopt");
      ar.writeBool(value === empty);
      if (value !== empty) ar.write("data", value as T, type);
    },
    load(ar) {
      ar.setNextName("nullopt");
      if (ar.readBool()) return empty;
      const value = ar.read("data", type);
      if ((value as unknown) === empty) checkNotNested(type);
      return value;
    },
  });
}

/** A value or `undefined`: `std::optional`. */
export function optional<T>(type: TypeLike<T>): Type<T | undefined> {
  return intern(makeOptional<T, undefined>, typeOf(type), undefined);
}

function makeNullable<T>(type: Type<T>): Type<T | null> {
  const asOptional = makeOptional(type, null);
  return defineType<T | null>({
    name: "std::optional",
    minBytes: 1,
    inner: type,
    save(ar, value) {
      if (!ar.isJsonLike) asOptional.save(ar, value);
      else if (value === null) ar.writeNull();
      else type.save(ar, value);
    },
    load(ar) {
      if (!ar.isJsonLike) return asOptional.load(ar);
      return ar.readNull() ? null : type.load(ar);
    },
  });
}

/** A value or `null`: just that in JSON, `std::optional` elsewhere. */
export function nullable<T>(type: TypeLike<T>): Type<T | null> {
  return intern(makeNullable<T>, typeOf(type));
}

/** Each load gets its own copy of a default, or a change to one value would show in the others. */
function copy(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return value.map(copy);
  if (isPlainObject(value)) return Object.fromEntries(copy(Object.entries(value)) as []);
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  const tag = tagOf(value);
  if (tag === "Date") return new Date(value as Date);
  if (tag === "Set") return new Set(copy([...(value as Set<unknown>)]) as []);
  if (tag === "Map") return new Map(copy([...(value as Map<unknown, unknown>)]) as []);
  throw mismatch("plain data or a function that makes the default", value, "misuse");
}

function makeWithDefault<T>(type: Type<T>, fallback: T | (() => T)): Type<T> {
  const kept = copy(fallback);
  const makeDefault = (typeof kept === "function" ? kept : () => copy(kept)) as () => T;
  return defineType<T>({
    name: type.name,
    minBytes: type.minBytes,
    inner: type,
    save: (ar, value) => ar.write(null, value, type),
    load: (ar) => (ar.skipIfAbsent() ? makeDefault() : type.load(ar)),
  });
}

/** A value that a text file may leave out. It is always saved, and always there in binary. */
export function withDefault<T>(
  type: TypeLike<T>,
  fallback: NoInfer<T> | (() => NoInfer<T>),
): Type<T> {
  // A Map takes -0 for 0, and an object may have changed since it was last seen.
  if (Object.is(fallback, -0) || isObject(fallback)) return makeWithDefault(typeOf(type), fallback);
  return intern(makeWithDefault<T>, typeOf(type), fallback);
}
