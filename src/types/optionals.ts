import { typeOf } from "../core/class-type.js";
import { ArchiveError, isObject, isPlainObject, mismatch, tagOf } from "../core/errors.js";
import { type Type, type TypeLike, defineNode, defineType } from "../core/type.js";
import { intern } from "./intern.js";
import { resolved } from "./lazy.js";

/** C++ can tell an optional or pointer that holds an empty one from one that is empty itself. */
export function checkNotNested<T>(held: Type<T>): void {
  const { name, pointer } = resolved(held);
  if (!pointer && name !== "std::optional") return;
  const reason = `this holds an empty ${name}, which would load as if it held nothing; load the inner one through t.minimal, into an object of its own`;
  throw new ArchiveError("out_of_range", reason);
}

/**
 * A link to an object takes as much call stack as a pointer, so it must use up as much of `maxDepth`:
 * three levels, `nodes` of them its own. Or a chain that optimised code saves might not load.
 */
function extraDepth<T>(type: Type<T>, nodes: number): number {
  return type.resolve || type.name === "class" || type.name === "struct" ? 3 - nodes : 0;
}

function makeOptional<T, Empty>(type: Type<T>, empty: Empty): Type<T | Empty> {
  const extra = extraDepth(type, 2);
  return defineNode<T | Empty>({
    name: "std::optional",
    minBytes: 1,
    inner: type,
    save(ar, value) {
      ar.setNextName("nullopt");
      ar.writeBool(value === empty);
      if (value === empty) return;
      ar.depth += extra;
      ar.write("data", value as T, type);
      ar.depth -= extra;
    },
    load(ar) {
      ar.setNextName("nullopt");
      if (ar.readBool()) return empty;
      ar.depth += extra;
      const value = ar.read("data", type);
      ar.depth -= extra;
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
  const extra = extraDepth(type, 1);
  return defineType<T | null>({
    name: "std::optional",
    minBytes: 1,
    inner: type,
    save(ar, value) {
      if (!ar.isJsonLike) return asOptional.save(ar, value);
      if (value === null) return ar.writeNull();
      ar.depth += extra;
      type.save(ar, value);
      ar.depth -= extra;
    },
    load(ar) {
      if (!ar.isJsonLike) return asOptional.load(ar);
      if (ar.readNull()) return null;
      ar.depth += extra;
      try {
        return type.load(ar);
      } finally {
        // A hook may catch that the value is missing, and carry on.
        ar.depth -= extra;
      }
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
