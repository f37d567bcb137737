import { ArchiveError, describe, mismatch, misuse } from "../core/errors.js";
import { type Type, defineType, erased } from "../core/type.js";
import { intern } from "./intern.js";
import { int32 } from "./numbers.js";
import { string } from "./strings.js";

type Member = string | number | bigint;

/** The error for a value that is none of the allowed ones. */
export function notOneOf(allowed: readonly unknown[], found: unknown): ArchiveError {
  const listed = allowed.slice(0, 12).map(describe).join(", ") + (allowed.length > 12 ? ", …" : "");
  const code = typeof found === typeof allowed[0] ? "out_of_range" : "wrong_type";
  return mismatch(`one of ${listed}`, found, code);
}

function choice(
  members: readonly Member[],
  stored: readonly Member[],
  type: Type<Member>,
): Type<Member> {
  if (members.length === 0) throw misuse("t.enum and t.literal need at least one member");
  const toStored = new Map(members.map((member, index) => [member, stored[index]]));
  const toMember = new Map(members.map((member, index) => [stored[index], member]));
  const width = type === string ? 0 : type.minBytes;
  return defineType<Member>({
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
  object: Record<string, Member>,
  underlying: Type<Member> | undefined,
): Type<Member> {
  // A numeric enum also maps each number back to its name.
  const members = Object.entries(object)
    .filter(
      ([key, value]) =>
        typeof value !== "string" ||
        typeof object[value] !== "number" ||
        String(object[value]) !== key,
    )
    .map(([, value]) => value);
  const type = underlying ?? ((typeof members[0] === "string" ? string : int32) as Type<Member>);
  const wantsBigInt = type.description.kind === "bigInteger";
  return choice(members, wantsBigInt ? members.map(BigInt) : members, type);
}

/** A member of a TypeScript enum, stored as `underlying`: `t.int32`, or `t.string` for strings. */
export function enumeration<const E extends Readonly<Record<string, Member>>>(
  members: E,
  underlying?: Type<number> | Type<bigint> | Type<string>,
): Type<E[keyof E]> {
  return intern(makeEnum, members, underlying as Type<Member>) as unknown as Type<E[keyof E]>;
}

function makeLiteral(...values: string[]): Type<Member> {
  return choice(values, values, string as Type<Member>);
}

/** One of a fixed set of strings. */
export function literal<const V extends readonly [string, ...string[]]>(
  ...values: V
): Type<V[number]> {
  return intern(makeLiteral, ...values) as unknown as Type<V[number]>;
}
