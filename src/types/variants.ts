import { typeOf } from "../core/class-type.js";
import { type StructDescription, resolved } from "../core/description.js";
import { type ArchiveError, isObject, mismatch, misuse } from "../core/errors.js";
import { type Fields, setField } from "../core/fields.js";
import type { InputArchive } from "../core/input-archive.js";
import {
  type Infer,
  type SomeType,
  type Type,
  type UnknownType,
  defineNode,
} from "../core/type.js";
import { literal, notOneOf } from "./enums.js";
import { intern } from "./intern.js";
import { int32 } from "./numbers.js";
import type { Flatten } from "./struct.js";

/** Which alternative a variant holds, and its value. */
type VariantValue<K extends readonly unknown[]> = {
  [I in keyof K]: { index: I extends `${infer N extends number}` ? N : number; value: Infer<K[I]> };
}[number];

type UnionMember = { readonly pointer: unknown; readonly load: (ar: InputArchive) => object };

/** Each member's fields, with its key as the tag. */
type UnionValue<Tag extends string, M> = {
  [K in keyof M & string]: Flatten<Record<Tag, K> & Infer<M[K]>>;
}[keyof M & string];

function wrongIndex(count: number, index: unknown): ArchiveError {
  const code = typeof index === "number" ? "out_of_range" : "wrong_type";
  return mismatch(`a variant index from 0 to ${count - 1}`, index, code);
}

/** @internal */
export function loadIndex(ar: InputArchive, count: number): number {
  const index = ar.read("index", int32);
  if (index >= 0 && index < count) return index;
  throw ar.errorAt(wrongIndex(count, index), 4);
}

function makeVariant(...types: UnknownType[]): Type<Fields> {
  return defineNode<Fields>({
    name: "std::variant",
    minBytes: 4,
    create: () => ({ index: 0, value: undefined }),
    description: { kind: "variant", members: types },
    save(ar, variant) {
      if (!isObject(variant)) throw mismatch("{ index, value }", variant);
      const { index } = variant;
      if (typeof index !== "number" || !types[index]) throw wrongIndex(types.length, index);
      ar.write("index", index, int32);
      ar.write("data", variant.value, types[index], "value");
    },
    load(ar, variant = { index: 0, value: undefined }) {
      const index = (variant.index = loadIndex(ar, types.length));
      variant.value = ar.read("data", types[index], "value");
      return variant;
    },
  });
}

/** `{ index, value }`: a `std::variant`. For `std::monostate`, use `t.struct({})`. */
export function variant<K extends readonly [SomeType, ...SomeType[]]>(
  ...alternatives: K
): Type<VariantValue<K>> {
  const types = alternatives.map((type) => typeOf(type as UnknownType));
  return intern(makeVariant, ...types) as never;
}

function makeUnion(tag: string, ...entries: (string | UnknownType)[]): Type<Fields> {
  const names = entries.filter((entry) => typeof entry === "string");
  const types = entries.filter((entry) => typeof entry !== "string");
  const tagType = literal(...(names as [string]));

  function memberAt(index: number): StructDescription {
    const { description } = resolved(types[index]);
    if (description.kind === "struct") return description;
    throw misuse(
      `the member "${names[index]}" of t.union must be a t.struct; for classes, use t.polymorphic`,
    );
  }

  return defineNode<Fields>({
    name: "std::variant",
    minBytes: 4,
    create: () => ({}),
    description: { kind: "union", tag, names, members: types },
    save(ar, value) {
      if (!isObject(value)) throw mismatch("an object", value);
      const index = names.indexOf(value[tag] as string);
      if (index < 0) throw notOneOf(names, value[tag]).within(tag);
      const { check, fields, body } = memberAt(index);
      check(value, tag);
      if (!ar.isText) ar.write("index", index, int32);
      else if (!Object.hasOwn(fields, tag)) ar.write(tag, names[index], tagType, tag);
      body.save(ar, value);
    },
    load(ar, value = {}) {
      const index = ar.isText
        ? names.indexOf(ar.read(tag, tagType, tag))
        : loadIndex(ar, names.length);
      setField(value, tag, names[index]);
      return memberAt(index).body.load(ar, value);
    },
  });
}

/**
 * A discriminated union of structs: in text an object with its tag, in binary a `std::variant`,
 * which stores the member's position. So add new members at the end.
 */
export function union<Tag extends string, M extends Readonly<Record<string, UnionMember>>>(
  tag: Tag,
  members: M,
): Type<UnionValue<Tag, M>> {
  const entries = Object.entries(members).flatMap(([name, type]) => [
    name,
    typeOf(type as UnknownType),
  ]);
  return intern(makeUnion, tag, ...entries) as never;
}
