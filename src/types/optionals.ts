import { typeOf } from "../core/class-type.js";
import { resolved } from "../core/description.js";
import { ArchiveError } from "../core/errors.js";
import {
  type Archive,
  type Body,
  type Type,
  type TypeLike,
  type UnknownType,
  defineType,
  erased,
} from "../core/type.js";
import { intern } from "./intern.js";

/** The type of an optional property. In a struct, its key is optional to the compiler too. */
export interface Maybe<T> extends Type<T | undefined> {
  readonly isMaybe: true;
}

/** @internal C++ can tell an optional or pointer that holds an empty one from one that is empty itself. */
export function checkNotNested<T>(held: Type<T>): void {
  const { name, description } = resolved(held);
  if (description.kind === "withDefault") return checkNotNested(description.inner);
  if (description.kind === "minimal") return checkNotNested(description.stored);
  if (!["pointer", "optional", "nullable", "maybe"].includes(description.kind)) return;
  const reason = `this holds an empty ${name}, which would load as if it held nothing; load the inner one through t.minimal, into an object of its own`;
  throw new ArchiveError("out_of_range", reason);
}

/** Whether a type that is stored bare here, or one that such a type holds, passes `test`. */
function holdsBare(
  { description: it }: UnknownType,
  ar: Archive,
  test: (kind: string) => boolean,
): boolean {
  switch (it.kind) {
    case "lazy":
      return holdsBare(it.resolve(), ar, test);
    case "withDefault":
      return holdsBare(it.inner, ar, test);
    case "oneOf":
      return ar.formatTraits.showsKinds && it.members.some((member) => holdsBare(member, ar, test));
    case "optional":
    case "nullable":
    case "maybe":
      return IS_BARE[it.kind](ar) && (test(it.kind) || holdsBare(it.inner, ar, test));
    default:
      return test(it.kind);
  }
}

/** @internal Whether this type stores `undefined` here as nothing, or as `null`. */
export function hidesUndefined<T>(ar: Archive, type: Type<T>): boolean {
  return holdsBare(erased(type), ar, (kind) => kind === "maybe" || kind === "optional");
}

/** @internal Whether this type may store `null` here as itself. */
export function showsNull<T>(ar: Archive, type: Type<T>): boolean {
  return holdsBare(erased(type), ar, (kind) =>
    ["nullable", "opaque", "dynamic", "schema"].includes(kind),
  );
}

/** @internal */
export function emptiesAlike(): ArchiveError {
  return new ArchiveError(
    "out_of_range",
    "with no key to leave out, null and undefined would be stored alike",
  );
}

/** @internal A link to an object counts as three levels, as a pointer does: `nodes` are there already. */
export function levelsToAdd<T>({ description: { kind } }: Type<T>, nodes: number): number {
  return kind === "lazy" || kind === "class" || kind === "custom" || kind === "struct"
    ? 3 - nodes
    : 0;
}

/** A node of `nullopt` and `data`, as in C++. */
function asNode<T, Empty>(type: Type<T>, empty: Empty): Body<T | Empty> {
  const levels = levelsToAdd(type, 2);
  return {
    save(ar, value) {
      ar.startNode("std::optional");
      ar.setNextName("nullopt");
      ar.writeBool(value === empty);
      if (value !== empty) {
        ar.chargeDepth(levels);
        ar.write("data", value as T, type);
        ar.chargeDepth(-levels);
      }
      ar.finishNode();
    },
    load(ar) {
      let value: T | Empty = empty;
      ar.startNode();
      ar.setNextName("nullopt");
      if (!ar.readBool()) {
        ar.chargeDepth(levels);
        value = ar.read("data", type);
        ar.chargeDepth(-levels);
        if ((value as unknown) === empty) checkNotNested(type);
      }
      ar.finishNode();
      return value;
    },
  };
}

/** The value itself. An empty one is `null` or, if it is `undefined` and has a key, left out. */
function asBare<T, Empty>(type: Type<T>, empty: Empty): Body<T | Empty> {
  const levels = levelsToAdd(type, 1);
  return {
    save(ar, value) {
      const omits = empty === undefined && ar.isKeyed;
      if (value === empty) return omits ? ar.dropName() : ar.writeNull();
      if (
        value === null ? !omits : value === undefined && !ar.isKeyed && hidesUndefined(ar, type)
      ) {
        throw emptiesAlike();
      }
      ar.chargeDepth(levels);
      type.save(ar, value as T);
      ar.chargeDepth(-levels);
    },
    load(ar) {
      if (empty === undefined && ar.isKeyed ? ar.skipIfAbsent() : ar.readNull()) return empty;
      ar.chargeDepth(levels);
      try {
        return type.load(ar);
      } finally {
        // A hook may catch that the value is missing, and carry on.
        ar.chargeDepth(-levels);
      }
    },
  };
}

const IS_BARE = {
  optional: (ar: Archive): boolean => ar.formatTraits.optionalsAreBare,
  nullable: (ar: Archive): boolean => ar.isJsonLike,
  maybe: (ar: Archive): boolean => ar.isJsonLike || (ar.isText && ar.isKeyed),
};

function makeOptional<T, Empty>(
  type: Type<T>,
  kind: keyof typeof IS_BARE,
  empty: Empty,
): Type<T | Empty> {
  const [node, bare, isBare] = [asNode(type, empty), asBare(type, empty), IS_BARE[kind]];
  return defineType<T | Empty>({
    name: "std::optional",
    minBytes: 1,
    description: { kind, inner: erased(type) },
    save: (ar, value) => (isBare(ar) ? bare.save(ar, value) : node.save(ar, value)),
    load: (ar) => (isBare(ar) ? bare.load(ar) : node.load(ar)),
  });
}

/** A value or `undefined`: `std::optional`. */
export function optional<T>(type: TypeLike<T>): Type<T | undefined> {
  return intern(makeOptional<T, undefined>, typeOf(type), "optional", undefined);
}

/** A value or `null`: just that in JSON, `std::optional` elsewhere. */
export function nullable<T>(type: TypeLike<T>): Type<T | null> {
  return intern(makeOptional<T, null>, typeOf(type), "nullable", null);
}

function makeMaybe<T>(type: Type<T>): Maybe<T> {
  return { ...makeOptional(type, "maybe", undefined), isMaybe: true };
}

/** An optional property, `name?: T`. Text leaves its key out; binary has a `std::optional`. */
export function maybe<T>(type: TypeLike<T>): Maybe<T> {
  return intern(makeMaybe<T>, typeOf(type));
}
