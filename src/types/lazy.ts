import { typeOf } from "../core/class-type.js";
import { type Type, type TypeLike, defineType } from "../core/type.js";

/** The type behind any number of `t.lazy`. */
export function resolved<T>(type: Type<T>): Type<T> {
  return type.resolve ? type.resolve() : type;
}

/** A type that is looked up on first use, so that it can mention itself. */
export function lazy<T>(get: () => TypeLike<T>): Type<T> {
  let type: Type<T> | undefined;
  const resolve = (): Type<T> => (type ??= resolved(typeOf(get())));
  return defineType<T>({
    name: "lazy",
    resolve,
    save: (ar, value) => ar.write(null, value, resolve()),
    load: (ar) => resolve().load(ar),
  });
}
