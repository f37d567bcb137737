import { typeOf } from "../core/class-type.js";
import { ArchiveError, mismatch } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import { checkCount } from "../core/raw-bytes.js";
import {
  type Infer,
  type SomeType,
  type Type,
  type TypeLike,
  type UnknownType,
  defineNode,
} from "../core/type.js";
import { intern } from "./intern.js";

/** Makes the open node a sequence, as plain JSON has it, and checks its length. */
export function checkLength(ar: InputArchive, length: number): void {
  const found = ar.readSize(0);
  if (found !== length)
    throw new ArchiveError("wrong_type", `expected ${length} items, found ${found}`);
}

/** Text shows whether the open node has an item after the last, under the name `afterLast`. */
export function checkNoMore(ar: InputArchive, afterLast: string | null, length: number): void {
  if (ar.isText && !ar.formatTraits.tuplesAreArrays && ar.has(afterLast)) {
    throw new ArchiveError("wrong_type", `expected ${length} items, found more`);
  }
}

/** An array of a fixed length, with no size tag. */
function fixedLength(
  name: string,
  length: number,
  minBytes: number,
  typeAt: (index: number) => UnknownType,
  nameAt: (index: number) => string | null,
): Type<unknown[]> {
  const afterLast = nameAt(length);
  return defineNode<unknown[]>({
    name,
    minBytes,
    create: () => [],
    description: { kind: "tuple", length, typeAt, nameAt },
    save(ar, items) {
      if (!Array.isArray(items) || items.length !== length)
        throw mismatch(`an array of ${length}`, items);
      const isArray = ar.formatTraits.tuplesAreArrays;
      if (isArray) ar.writeSize(length);
      for (let index = 0; index < length; index++)
        ar.write(isArray ? null : nameAt(index), items[index], typeAt(index), index);
    },
    load(ar, items = []) {
      const isArray = ar.formatTraits.tuplesAreArrays;
      if (isArray) checkLength(ar, length);
      for (let index = 0; index < length; index++)
        items.push(ar.read(isArray ? null : nameAt(index), typeAt(index), index));
      checkNoMore(ar, afterLast, length);
      return items;
    },
  });
}

function makeArray(element: UnknownType, length: number): Type<unknown[]> {
  const minBytes = element.minBytes * checkCount(length, "the length of t.array");
  return fixedLength(
    "std::array",
    length,
    minBytes,
    () => element,
    () => null,
  );
}

/** An array of exactly `length` items: `std::array` or a C array. */
export function array<T>(element: TypeLike<T>, length: number): Type<T[]> {
  return intern(makeArray, typeOf(element) as UnknownType, length) as Type<T[]>;
}

function named(name: string, types: UnknownType[], names: string[]): Type<unknown[]> {
  const minBytes = types.reduce((sum, type) => sum + type.minBytes, 0);
  return fixedLength(
    name,
    types.length,
    minBytes,
    (index) => types[index],
    (index) => names[index],
  );
}

function makeTuple(...types: UnknownType[]): Type<unknown[]> {
  const names = Array.from({ length: types.length + 1 }, (_, index) => `tuple_element${index}`);
  return named("std::tuple", types, names);
}

export function tuple<K extends readonly SomeType[]>(
  ...elements: K
): Type<{ -readonly [I in keyof K]: Infer<K[I]> }> {
  const types = elements.map((element) => typeOf(element as UnknownType));
  return intern(makeTuple, ...types) as never;
}

function makePair(first: UnknownType, second: UnknownType): Type<unknown[]> {
  return named("std::pair", [first, second], ["first", "second", "third"]);
}

export function pair<A, B>(first: TypeLike<A>, second: TypeLike<B>): Type<[A, B]> {
  return intern(makePair, typeOf(first) as UnknownType, typeOf(second) as UnknownType) as never;
}
