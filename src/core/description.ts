// What the library may know of a type. The code generator, the key checks and `t.oneOf` switch on
// it. A type that describes nothing is "opaque", and works through its `save` and `load` alone.

import type { ScalarSubject } from "../generate/subject.js";
import type { DirectJson } from "./direct-json.js";
import type { ArchiveError } from "./errors.js";
import type { InputArchive } from "./input-archive.js";
import type { NumberKind } from "./number-kind.js";
import type { OutputArchive } from "./output-archive.js";
import type { ParsedNode } from "./parsed.js";
import type { Traits } from "./traits.js";
import type { AnyClass, Body, HotSpots, Type, UnknownType } from "./type.js";

export type Description =
  | ScalarSubject<NumberKind>
  | StructDescription
  | ClassDescription
  | VectorDescription
  | PointerDescription
  | OneOfDescription
  | SchemaDescription
  | { readonly kind: "bigInteger"; readonly number: NumberKind }
  | { readonly kind: "longDouble" | "bigint" | "bitset" | "char" | "date" | "bytes" | "custom" }
  | { readonly kind: "opaque" }
  /** `lists` says whether a value is an instance of a class with hooks that the type was given. */
  | { readonly kind: "dynamic"; readonly json: DirectJson; lists(value: unknown): boolean }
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
  | { readonly kind: "optional" | "nullable" | "maybe"; readonly inner: UnknownType }
  | { readonly kind: "withDefault"; readonly inner: UnknownType; makeDefault(): unknown }
  /** A node that holds the value under the name `field`. */
  | { readonly kind: "wrapper"; readonly inner: UnknownType; readonly field: string }
  | { readonly kind: "variant"; readonly members: readonly UnknownType[] }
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

export interface StructDescription {
  readonly kind: "struct";
  readonly fields: Readonly<Record<string, UnknownType>>;
  readonly version: number | undefined;
  readonly ignoresExtraKeys: boolean;
  /** Its version tag and fields without its node, for bases and unions. */
  readonly body: Body<Record<string, unknown>>;
  /** What an observer knows it by. */
  readonly owner: string;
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

export interface OneOfDescription {
  readonly kind: "oneOf";
  readonly members: readonly UnknownType[];
  /** The member that would save this value. */
  memberFor(value: unknown, userData: unknown): UnknownType | undefined;
  /** Whether `stored` may be this member as it was before it gained fields. */
  mayBeOlder(member: UnknownType, stored: ParsedNode, traits: Traits): boolean;
  /** Where no member fits as it is, the only one that may have gained fields. */
  grownMember(stored: ParsedNode, traits: Traits): UnknownType | undefined;
}

/** Why a schema refuses its input, and the keys that lead to the part that it refuses. */
export interface Fault {
  readonly error: ArchiveError;
  readonly path: readonly unknown[];
}

export interface SchemaDescription {
  readonly kind: "schema";
  /** The type that the schema's input is stored as. */
  readonly stored: UnknownType;
  /** The keys that tell the members of its unions apart, as far as its library shows them. */
  tagNames(): readonly string[];
  /** The input from which the schema makes this value; `undefined` if there is none. */
  inputOf(value: unknown): unknown;
  /** Loads a value. While the schema refuses the input, `mend` may change that, and say so. */
  loadMending(ar: InputArchive, mend: (input: unknown, fault: Fault) => boolean): unknown;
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
