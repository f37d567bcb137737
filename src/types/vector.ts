import { typeOf } from "../core/class-type.js";
import type { VectorDescription } from "../core/description.js";
import { ArchiveError, mismatch } from "../core/errors.js";
import {
  type Body,
  type HotSpots,
  type Type,
  type TypeLike,
  type UnknownType,
  defineType,
} from "../core/type.js";
import { HotSpot } from "../generate/hot-spot.js";
import { compileVectorLoader, compileVectorSaver } from "../generate/vector.js";
import { memoize } from "./intern.js";

// V8 kills the process when an array grows by half past 2^27 items.
const MAX_LENGTH = 2 ** 26;
// `new Array(n)` is quickest, but a size tag is not trusted with more than this in advance.
const MAX_PREALLOCATED = 2 ** 20;

function roomFor(length: number): number {
  if (length <= MAX_PREALLOCATED) return length;
  if (length <= MAX_LENGTH) return MAX_PREALLOCATED;
  const reason = `${length} items are too many for an array; use t.typedArray, or saveEach and loadEach`;
  throw new ArchiveError("limit", reason);
}

function makeVector<T>(element: Type<T>): Type<T[]> {
  const save: Body<T[]>["save"] = (ar, items) => {
    if (!Array.isArray(items)) throw mismatch("an array", items);
    const { length } = items;
    const compiled = saver.get(ar, length);
    if (compiled) return compiled(ar, items);
    ar.startNode("std::vector");
    roomFor(length);
    ar.writeSize(length);
    for (let index = 0; index < length; index++) ar.write(null, items[index], element, index);
    ar.finishNode();
  };

  const load: Body<T[]>["load"] = (ar, target) => {
    const compiled = target ? undefined : loader.get(ar);
    if (compiled) return compiled(ar) as T[];
    ar.startNode();
    const length = ar.readSize(element.minBytes);
    loader.get(ar, length);
    const room = roomFor(length);
    const items = target ?? new Array<T>(room);
    for (let index = 0; index < length; index++) items[index] = ar.read(null, element, index);
    ar.finishNode();
    return items;
  };

  const saver: HotSpots["saver"] = new HotSpot((dialect) =>
    compileVectorSaver(dialect, description, save),
  );
  const loader: HotSpots["loader"] = new HotSpot((dialect) =>
    compileVectorLoader(dialect, description),
  );
  const description: VectorDescription = {
    kind: "vector",
    element: element as UnknownType,
    roomFor,
    hot: { saver, loader },
  };
  return defineType({
    name: "std::vector",
    minBytes: 8,
    create: () => [],
    description,
    save,
    load,
  });
}

const vectorOf = /* @__PURE__ */ memoize((element: UnknownType) => makeVector(typeOf(element)));

/** An array: `std::vector`, `deque`, `list`, `forward_list`, `valarray` or `multiset`. */
export function vector<T>(element: TypeLike<T>): Type<T[]> {
  return vectorOf(element as UnknownType) as Type<T[]>;
}
