import { typeOf } from "../core/class-type.js";
import { isObject, isPlainObject, mismatch, tagOf } from "../core/errors.js";
import { type Type, type TypeLike, defineType, erased } from "../core/type.js";
import { intern } from "./intern.js";
import { hidesUndefined } from "./optionals.js";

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
    description: { kind: "withDefault", inner: erased(type), makeDefault },
    save(ar, value) {
      if (value === undefined && kept !== undefined && ar.isKeyed && hidesUndefined(ar, type)) {
        throw mismatch("a value, since an absent one would load as the default", value).hint(
          "use t.nullable",
        );
      }
      ar.write(null, value, type);
    },
    load(ar) {
      if (!ar.skipIfAbsent()) return type.load(ar);
      ar.archiveObserver?.defaulted?.();
      return makeDefault();
    },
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
