import { typeOf } from "../core/class-type.js";
import { resolved } from "../core/description.js";
import { type Type, type TypeLike, type UnknownType, defineType } from "../core/type.js";

/** A type that is looked up on first use, so that it can mention itself. */
export function lazy<T>(get: () => TypeLike<T>): Type<T> {
  let type: Type<T> | undefined;
  const resolve = (): Type<T> => (type ??= resolved(typeOf(get())));
  return defineType<T>({
    name: "lazy",
    description: { kind: "lazy", resolve: resolve as () => UnknownType },
    save: (ar, value) => ar.write(null, value, resolve()),
    load: (ar) => resolve().load(ar),
  });
}
