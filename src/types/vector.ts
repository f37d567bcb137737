import { typeOf } from "../core/class-type.js";
import { mismatch } from "../core/errors.js";
import { HotSpot, MAX_PREALLOCATED, type VectorShape, compileVector } from "../core/generate.js";
import { type Body, type Type, type TypeLike, type UnknownType, defineType } from "../core/type.js";
import { memoize } from "./intern.js";

function makeVector<T>(element: Type<T>): Type<T[]> {
  const save: Body<T[]>["save"] = (ar, items) => {
    if (!Array.isArray(items)) throw mismatch("an array", items);
    const { length } = items;
    const compiled = saver.get(ar, length);
    if (compiled) return compiled(ar, items);
    ar.startNode("std::vector");
    ar.writeSize(length);
    for (let index = 0; index < length; index++) ar.write(null, items[index], element, index);
    ar.finishNode();
  };

  const load: Body<T[]>["load"] = (ar, target) => {
    const compiled = target ? undefined : loader.get(ar);
    if (compiled) return compiled(ar);
    ar.startNode();
    const length = ar.readSize(element.minBytes);
    loader.get(ar, length);
    const items = target ?? new Array<T>(Math.min(length, MAX_PREALLOCATED));
    for (let index = 0; index < length; index++) items[index] = ar.read(null, element, index);
    ar.finishNode();
    return items;
  };

  const saver: HotSpot<typeof save> = new HotSpot((key) => compileVector(shape, save, true, key));
  const loader: HotSpot<typeof load> = new HotSpot((key) => compileVector(shape, load, false, key));
  const shape: VectorShape = { kind: "vector", element: element as UnknownType, saver, loader };
  return defineType({ name: "std::vector", minBytes: 8, create: () => [], shape, save, load });
}

const vectorOf = /* @__PURE__ */ memoize((element: UnknownType) => makeVector(typeOf(element)));

/** An array: `std::vector`, `deque`, `list`, `forward_list`, `valarray` or `multiset`. */
export function vector<T>(element: TypeLike<T>): Type<T[]> {
  return vectorOf(element as UnknownType) as Type<T[]>;
}
