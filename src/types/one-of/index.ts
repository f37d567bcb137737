import { typeOf } from "../../core/class-type.js";
import { resolved } from "../../core/description.js";
import { ArchiveError, describe, isObject, mismatch, misuse } from "../../core/errors.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { OutputArchive } from "../../core/output-archive.js";
import type { Traits } from "../../core/traits.js";
import {
  type Infer,
  type SomeType,
  type Type,
  type UnknownType,
  defineType,
} from "../../core/type.js";
import { intern } from "../intern.js";
import { int32 } from "../numbers.js";
import { levelsToAdd } from "../optionals.js";
import { loadIndex } from "../variants.js";
import { Trial, exactMember, likelyMembers, memberFor } from "./accepts.js";
import { isAllFinite, refuseNotFinite } from "./finite.js";
import { membersFitting } from "./fits.js";
import { formsOf, mayBeLeftOut } from "./forms.js";
import { grownMember, mayBeOlder } from "./older.js";
import { OverlapFinder, Overlap } from "./overlap.js";
import { verdictsOf } from "./verdicts.js";

function label(members: readonly UnknownType[], member: UnknownType): string {
  const { description: it } = resolved(member);
  const name = it.kind === "class" ? it.Class.name : "number" in it ? it.number.name : it.kind;
  return `member ${members.indexOf(member)} (${name})`;
}

function alike(what: string): ArchiveError {
  return misuse(
    `text cannot tell ${what} of this t.oneOf apart; use t.variant, t.union or t.polymorphic, which store a tag`,
  );
}

/** Throws if two members look alike. Returns those in which a quoted NaN would pass for a string. */
function checkMembers(members: readonly UnknownType[], traits: Traits): Set<UnknownType> {
  const needFinite = new Set<UnknownType>();
  const comparison = new OverlapFinder(traits);
  members.forEach((a, index) => {
    for (const b of members.slice(index + 1)) {
      const overlap = comparison.members(a, b);
      if (overlap === Overlap.Ambiguous)
        throw alike(`${label(members, a)} and ${label(members, b)}`);
      if (overlap === Overlap.IfNotFinite) needFinite.add(a).add(b);
    }
  });
  return needFinite;
}

/** Whether this type loads into `{}`, which can then exist before the member is known. */
function fillsObject({ description: it, create }: UnknownType): boolean {
  return it.kind === "oneOf"
    ? create !== undefined
    : ["struct", "union", "record"].includes(it.kind);
}

function makeOneOf(...members: UnknownType[]): UnknownType {
  if (members.length === 0) throw misuse("t.oneOf needs at least one member");
  // On first use in each kind of text, when every `t.lazy` can be resolved.
  const checked = new Map<Traits, Set<UnknownType>>();
  const check = (traits: Traits): Set<UnknownType> =>
    checked.get(traits) ?? checked.set(traits, checkMembers(members, traits)).get(traits)!;

  function saveBare(ar: OutputArchive, value: unknown, member: UnknownType): void {
    const { formatTraits: traits } = ar;
    if (check(traits).has(member) && !isAllFinite(value, verdictsOf(ar)))
      throw alike("a quoted NaN or infinity and a string");
    ar.write(null, value, member);
    if (!formsOf(member, traits).some(({ rare }) => rare === "sized") || !isObject(value)) return;
    const isArray = (type: UnknownType): boolean =>
      formsOf(type, traits).some(({ stored }) => stored === "array");
    const other =
      ar.writtenText?.wroteArray &&
      !Array.isArray(value) &&
      members.find((type) => type !== member && isArray(type));
    if (other)
      throw alike(
        `${label(members, member)}, whose hook makes an array, and ${label(members, other)}`,
      );
  }

  function memberToLoad(ar: InputArchive): UnknownType {
    const needFinite = check(ar.formatTraits);
    const stored = ar.parsedTextAccess?.peekParsed();
    if (!stored)
      return members.find((member) => mayBeLeftOut(member, ar.formatTraits)) ?? members[0];
    const fitting = membersFitting(members, stored, ar.formatTraits, ar);
    if (fitting.length === 1) {
      if (needFinite.has(fitting[0])) refuseNotFinite(stored, verdictsOf(ar));
      return fitting[0];
    }
    const found =
      stored.kind === "object" || stored.kind === "array"
        ? `this ${stored.kind}`
        : stored.kind === "string"
          ? describe(stored.text())
          : stored.text().slice(0, 60);
    const which = fitting.map((member) => label(members, member)).join(" and ") || "no member";
    throw new ArchiveError(
      "wrong_type",
      `${found} fits ${which} of the t.oneOf`,
      stored.location(),
    );
  }

  return defineType<unknown>({
    name: "std::variant",
    minBytes: 4,
    create: members.every(fillsObject) ? () => ({}) : undefined,
    description: {
      kind: "oneOf",
      members,
      memberFor: (value, userData) => members[memberFor(members, value, { userData })],
      mayBeOlder,
      grownMember: (stored, traits) => grownMember(members, stored, traits),
    },
    save(ar, value) {
      const verdicts = verdictsOf(ar);
      const { count } = verdicts;
      try {
        const likely = likelyMembers(members, value);
        const exact = likely.length > 1 && exactMember(likely, value, ar.options, verdicts);
        // Saving what has just been tried would double a trial's work at each level.
        if (exact && ar instanceof Trial) return;
        const member = exact || likely[0];
        if (!member) throw mismatch("a value that a member of the t.oneOf accepts", value);
        const levels = levelsToAdd(member, ar.formatTraits.showsKinds ? 1 : 2);
        ar.chargeDepth(levels);
        if (ar.formatTraits.showsKinds) saveBare(ar, value, member);
        else {
          ar.startNode("std::variant");
          ar.write("index", members.indexOf(member), int32);
          ar.write("data", value, member);
          ar.finishNode();
        }
        ar.chargeDepth(-levels);
      } finally {
        // The value may be changed and saved again.
        verdicts.keep(count);
      }
    },
    load(ar, target) {
      if (!ar.formatTraits.showsKinds) ar.startNode();
      const member = ar.formatTraits.showsKinds
        ? memberToLoad(ar)
        : members[loadIndex(ar, members.length)];
      const levels = levelsToAdd(member, ar.formatTraits.showsKinds ? 1 : 2);
      let value: unknown;
      ar.chargeDepth(levels);
      try {
        value = ar.read(ar.formatTraits.showsKinds ? null : "data", member, undefined, target);
      } finally {
        ar.chargeDepth(-levels);
      }
      if (!ar.formatTraits.showsKinds) ar.finishNode();
      return value;
    },
  });
}

/**
 * A value of the first member that accepts it. JSON and name = value hold the bare value; binary
 * and XML a `std::variant`, which stores the member's position. So add new members at the end.
 */
export function oneOf<K extends readonly [SomeType, ...SomeType[]]>(
  ...members: K
): Type<Infer<K[number]>> {
  return intern(makeOneOf, ...members.map((member) => typeOf(member as UnknownType))) as never;
}
