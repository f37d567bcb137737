// What the library may know of a type. The code generator, the key checks and `t.oneOf` switch on
// it. A type that describes nothing is "opaque", and works through its `save` and `load` alone.

import type { HotSpots } from "../generate/hot-spot.js";
import type { InputArchive } from "./input-archive.js";
import type { NumberKind } from "./number-kind.js";
import type { OutputArchive } from "./output-archive.js";
import type { AnyClass, Body, Type, UnknownType } from "./type.js";

export type Description =
  | Scalar
  | StructDescription
  | ClassDescription
  | VectorDescription
  | PointerDescription
  | { readonly kind: "bigInteger"; readonly number: NumberKind }
  | { readonly kind: "longDouble" | "bigint" | "bitset" | "char" | "date" | "bytes" | "custom" }
  | { readonly kind: "opaque" }
  /** `lists` says whether a value is an instance of a class with hooks that the type was given. */
  | { readonly kind: "dynamic"; readonly tree: TreeForm; lists(value: unknown): boolean }
  /** `stored` loads the schema's input, which `parse` turns into the value or refuses. */
  | { readonly kind: "schema"; readonly stored: UnknownType; parse(input: unknown): unknown }
  /** An enum or a literal. A literal with more than strings has no one `stored` type. */
  | {
      readonly kind: "choice";
      readonly members: readonly unknown[];
      readonly stored: UnknownType | undefined;
    }
  | {
      readonly kind: "typedArray";
      readonly tag: string;
      readonly element: UnknownType;
      readonly length: number | undefined;
    }
  /** A tuple, a pair or a fixed array. A `null` name is `valueN`. */
  | {
      readonly kind: "tuple";
      readonly length: number;
      typeAt(index: number): UnknownType;
      nameAt(index: number): string | null;
    }
  | { readonly kind: "set" | "record"; readonly element: UnknownType }
  | { readonly kind: "map" | "multimap"; readonly key: UnknownType; readonly value: UnknownType }
  | {
      readonly kind: "optional" | "nullable" | "maybe" | "withDefault";
      readonly inner: UnknownType;
    }
  /** A node that holds the value under the name `field`. */
  | { readonly kind: "wrapper"; readonly inner: UnknownType; readonly field: string }
  | { readonly kind: "variant" | "oneOf"; readonly members: readonly UnknownType[] }
  | {
      readonly kind: "union";
      readonly tag: string;
      readonly names: readonly string[];
      readonly members: readonly UnknownType[];
    }
  | {
      readonly kind: "minimal";
      readonly stored: UnknownType;
      toStored(value: unknown): unknown;
      fromStored(stored: unknown): unknown;
    }
  | { readonly kind: "lazy"; resolve(): UnknownType };

/** What one call of an archive saves or loads, as a JavaScript boolean, string or number. */
export type Scalar =
  | { readonly kind: "bool" | "string" }
  | { readonly kind: "integer" | "float"; readonly number: NumberKind };

export interface StructDescription {
  readonly kind: "struct";
  readonly fields: Readonly<Record<string, UnknownType>>;
  readonly version: number | undefined;
  readonly ignoresExtraKeys: boolean;
  /** Its version tag and fields without its node, for bases and unions. */
  readonly body: Body<Record<string, unknown>>;
  readonly hot: HotSpots;
  /** Throws unless the value is an object with no undeclared keys. */
  check(value: unknown, allowedKey?: string): void;
  saveTag(ar: OutputArchive): void;
  /** Returns the stored version. */
  loadTag(ar: InputArchive): number;
  /** Loads the rest of an older version. */
  migrate(ar: InputArchive, version: number): unknown;
}

/** A class with hooks, or a `t.external`. */
export interface ClassDescription {
  readonly kind: "class";
  readonly Class: AnyClass;
  /** Its version tag and fields without its node, for bases. */
  readonly body: Body<unknown>;
  readonly hot: HotSpots;
}

export interface VectorDescription {
  readonly kind: "vector";
  readonly element: UnknownType;
  readonly hot: HotSpots;
  /** How many items to allocate in advance. Throws if there are too many. */
  roomFor(length: number): number;
}

export interface PointerDescription {
  readonly kind: "pointer";
  readonly isNullable: boolean;
  /** What it points to or, if it is polymorphic, the base class. */
  readonly target: UnknownType | undefined;
  readonly base: AnyClass | undefined;
  readonly hot: HotSpots | undefined;
}

/**
 * For a type that stores JSON's own values as they are, and others as `{ tag: payload }`. It covers
 * values in which no object is shared; its methods throw for whatever else needs an archive.
 */
export interface TreeForm {
  isPlainKey(key: string): boolean;
  /** `undefined` for an object or array that is stored as it is. */
  toTagged(value: unknown): [tag: string, payload: unknown] | undefined;
  fromTagged(tag: string, payload: unknown): unknown;
}

/** A number that needs no tag in a tree. Tools that rewrite JSON drop the sign of zero. */
export function isPlainNumber(value: unknown): value is number {
  return Number.isFinite(value) && !Object.is(value, -0);
}

/** The type behind any number of `t.lazy`. */
export function resolved<T>(type: Type<T>): Type<T> {
  const { description } = type;
  return description.kind === "lazy" ? (description.resolve() as Type<T>) : type;
}

/** The class of a type's values, for classes and `t.external`. */
export function classOf({
  description,
}: {
  readonly description: Description;
}): AnyClass | undefined {
  return description.kind === "class" ? description.Class : undefined;
}
