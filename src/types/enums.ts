import { ArchiveError, describe, mismatch, misuse } from "../core/errors.js";
import { type Type, defineType, erased } from "../core/type.js";
import { intern } from "./intern.js";
import { bool, int32, number } from "./numbers.js";
import { string } from "./strings.js";

type EnumMember = string | number | bigint;

/** The error for a value that is none of the allowed ones. */
export function notOneOf(allowed: readonly unknown[], found: unknown): ArchiveError {
  const listed = allowed.slice(0, 12).map(describe).join(", ") + (allowed.length > 12 ? ", …" : "");
  const code = typeof found === typeof allowed[0] ? "out_of_range" : "wrong_type";
  return mismatch(`one of ${listed}`, found, code);
}

function choice<T>(
  members: readonly T[],
  stored: readonly EnumMember[],
  type: Type<EnumMember>,
): Type<T> {
  if (members.length === 0) throw misuse("t.enum and t.literal need at least one member");
  const toStored = new Map(members.map((member, index) => [member, stored[index]]));
  const toMember = new Map(members.map((member, index) => [stored[index], member]));
  const width = type === string ? 0 : type.minBytes;
  return defineType<T>({
    name: type.name,
    minBytes: type.minBytes,
    description: { kind: "choice", members, stored: erased(type) },
    save(ar, value) {
      const representation = toStored.get(value);
      if (representation === undefined) throw notOneOf(members, value);
      type.save(ar, representation);
    },
    load(ar) {
      const representation = type.load(ar);
      const member = toMember.get(representation);
      if (member === undefined) throw ar.errorAt(notOneOf(stored, representation), width);
      return member;
    },
  });
}

function makeEnum(
  object: Record<string, EnumMember>,
  underlying: Type<EnumMember> | undefined,
): Type<EnumMember> {
  // A numeric enum also maps each number back to its name.
  const members = Object.entries(object)
    .filter(
      ([key, value]) =>
        typeof value !== "string" ||
        typeof object[value] !== "number" ||
        String(object[value]) !== key,
    )
    .map(([, value]) => value);
  const type =
    underlying ?? ((typeof members[0] === "string" ? string : int32) as Type<EnumMember>);
  const wantsBigInt = type.description.kind === "bigInteger";
  return choice(members, wantsBigInt ? members.map(BigInt) : members, type);
}

/** A member of a TypeScript enum, stored as `underlying`: `t.int32`, or `t.string` for strings. */
export function enumeration<const E extends Readonly<Record<string, EnumMember>>>(
  members: E,
  underlying?: Type<number> | Type<bigint> | Type<string>,
): Type<E[keyof E]> {
  return intern(makeEnum, members, underlying as Type<EnumMember>) as unknown as Type<E[keyof E]>;
}

type Literal = string | number | boolean;

function scalarOf(kind: string | undefined): Type<Literal> {
  return (kind === "number" ? number : kind === "boolean" ? bool : string) as Type<Literal>;
}

/**
 * Binary stores every member as a string, so that adding one changes none; what is no string has a
 * NUL before its text. XML has the text alone.
 */
function makeMixedLiteral(members: Literal[]): Type<Literal> {
  const inBinary = choice(
    members,
    members.map((member) => (typeof member === "string" ? member : `\0${member}`)),
    string as Type<EnumMember>,
  );
  const byText = (text: string): Literal => {
    const [member, twin] = new Set(members.filter((each) => String(each) === text));
    if (member === undefined) throw notOneOf(members, text);
    if (twin === undefined) return member;
    throw misuse(
      `this format cannot tell ${describe(member)} from ${describe(twin)}; use t.variant`,
    );
  };
  return defineType<Literal>({
    name: "std::string",
    minBytes: 8,
    description: { kind: "choice", members, stored: undefined },
    save(ar, value) {
      if (!ar.isText) return inBinary.save(ar, value);
      if (!members.includes(value)) throw notOneOf(members, value);
      if (!ar.formatTraits.showsKinds) ar.writeString(String(byText(String(value))));
      else scalarOf(typeof value).save(ar, value === 0 ? 0 : value);
    },
    load(ar) {
      if (!ar.isText) return inBinary.load(ar);
      if (!ar.formatTraits.showsKinds) return byText(ar.readString());
      const value = scalarOf(ar.peekParsedKind()).load(ar);
      if (!members.includes(value)) throw notOneOf(members, value);
      return value === 0 ? 0 : value;
    },
  });
}

function makeLiteral(...members: Literal[]): Type<Literal> {
  for (const member of members) {
    if (typeof member === "string" || typeof member === "boolean" || Number.isFinite(member))
      continue;
    throw mismatch("a string, a finite number or a boolean in t.literal", member, "misuse");
  }
  if (!members.every((member) => typeof member === "string")) return makeMixedLiteral(members);
  return choice<Literal>(members, members, string as Type<EnumMember>);
}

/** One of a fixed set of strings, numbers and booleans. */
export function literal<const V extends readonly [Literal, ...Literal[]]>(
  ...values: V
): Type<V[number]> {
  return intern(makeLiteral, ...values) as unknown as Type<V[number]>;
}
