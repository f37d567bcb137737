// Finds the structs in different places that are one type.

import { groupBy } from "../sample/item.js";
import type { Group, Groups } from "./groups.js";
import {
  type Field,
  type Scalar,
  type Settings,
  type Shape,
  type Struct,
  fieldsIn,
  partsOf,
} from "./model.js";

// Bounds the comparisons where thousands of structs have the same keys.
const MAX_RIVALS = 48;

/** Not those of loops, which an instance with no rounds lacks. */
function keysOf({ members }: Struct): string[] {
  return members.flatMap((member) => (member.kind === "field" ? member.name : []));
}

function family({ type, items }: Scalar): string {
  if (!/int|float/.test(type)) return type;
  // XML writes a whole float as it does an integer.
  return items[0].sample.format === "xml" ? "number" : type.replace(/^u|\d+/g, "");
}

/** cereal tags the first instance of a class in each file, and no other. */
function tagsAllow(a: Group, b: Group): boolean {
  for (const sample of new Set([...a.debuts.keys(), ...b.debuts.keys()])) {
    const [first, second] = [a, b]
      .flatMap(({ debuts }) => debuts.get(sample) ?? [])
      .sort((x, y) => x.first - y.first);
    if (second && second.tagged !== Infinity) return false;
    const owner = a.debuts.get(sample) === first ? a : b;
    if (!owner.isVersioned && (a.isVersioned || b.isVersioned)) return false;
  }
  return true;
}

function namesAllow(a: Group, b: Group): boolean {
  if (a.className !== undefined && b.className !== undefined) return false;
  // A subclass that adds no fields would be taken for its base.
  const isMixed = (a.className ?? b.className) !== undefined && (a.isExact || b.isExact);
  return !isMixed || a.isVersioned || b.isVersioned;
}

/** A versioned struct whose first instance in some sample has no tag: that one is elsewhere. */
function lacksTag({ isVersioned, debuts }: Group): boolean {
  return isVersioned && [...debuts.values()].some(({ first, tagged }) => first !== tagged);
}

class Merger {
  constructor(private readonly groups: Groups) {}

  groupOf({ group }: Struct): Group {
    return this.groups.of(group!.items[0]);
  }

  /** Joins `struct` with all of `others`, and their fields' structs too, unless any two disagree. */
  tryJoin(struct: Struct, others: readonly Struct[]): boolean {
    const pairs: [Struct, Struct][] = [];
    const seen = new Map<Struct, Set<Struct>>();
    const agree = (a: Shape, b: Shape): boolean => {
      if (a === b || a.kind === "unknown" || b.kind === "unknown") return true;
      if (a.kind === "scalar" && b.kind === "scalar")
        return a.isSettled && b.isSettled ? a.type === b.type : family(a) === family(b);
      if (a.kind === "subclasses" && b.kind === "subclasses")
        return !a.exact || !b.exact || agree(a.exact, b.exact);
      if (a.kind === "call" && b.kind === "call") {
        if (a.name === "nullable" && b.name !== "nullable") return agree(a.args[0], b);
        if (b.name === "nullable" && a.name !== "nullable") return agree(a, b.args[0]);
        if (a.name !== b.name) return isUnseen(a, b) || isUnseen(b, a);
        if (a.length !== b.length || (a.name !== "variant" && a.args.length !== b.args.length))
          return false;
        return a.args.every((arg, index) => !b.args[index] || agree(arg, b.args[index]));
      }
      if (a.kind === "call" && a.name === "nullable") return agree(a.args[0], b);
      if (b.kind === "call" && b.name === "nullable") return agree(a, b.args[0]);
      if (a.kind !== "struct" || b.kind !== "struct") return false;
      if (!seen.get(a)?.has(b)) pairs.push([a, b]);
      seen.set(a, (seen.get(a) ?? new Set<Struct>()).add(b));
      return true;
    };

    for (const other of others) agree(struct, other);
    for (const [a, b] of pairs) {
      const [x, y] = [this.groupOf(a), this.groupOf(b)];
      if (x === y) continue;
      if (!tagsAllow(x, y) || !namesAllow(x, y)) return false;
      const theirs = groupBy(fieldsIn(b), ({ name }) => name);
      const shared = fieldsIn(a).flatMap((field): [Field, Field][] => {
        const other = theirs.get(field.name)?.shift();
        return other ? [[field, other]] : [];
      });
      const most = Math.max(keysOf(a).length, keysOf(b).length);
      // Unnamed values have only their place to tell them by.
      const hasUnnamed = [a, b].flatMap(fieldsIn).some(({ isUnnamed }) => isUnnamed);
      if (shared.length < (hasUnnamed ? most : most / 2)) return false;
      if (!shared.every(([field, other]) => agree(field.shape, other.shape))) return false;
    }
    for (const [a, b] of pairs) this.groups.join([a.group!.items[0], b.group!.items[0]]);
    return true;
  }

  /** Structs with the same keys. The versioned ones come first, so that the rest can join them. */
  joinAlike(structs: Struct[], isWanted: (a: Struct, b: Struct) => boolean): void {
    const clusters: Struct[][] = [];
    const rank = (struct: Struct): number => (this.groupOf(struct).isVersioned ? 0 : 1);
    for (const struct of structs.toSorted((a, b) => rank(a) - rank(b))) {
      const isNamesake = ([first]: Struct[]): number => (first.hint === struct.hint ? 0 : 1);
      const home =
        clusters.find(([first]) => this.groupOf(first) === this.groupOf(struct)) ??
        clusters
          .slice(-MAX_RIVALS)
          .sort((a, b) => isNamesake(a) - isNamesake(b))
          .find((cluster) => isWanted(struct, cluster[0]) && this.tryJoin(struct, cluster));
      if (!home) clusters.push([struct]);
      else if (home.length < MAX_RIVALS) home.push(struct);
    }
  }

  /** A struct that holds another in a field which that one has too is recursive. */
  joinNested(struct: Struct): void {
    for (const { name, shape, isUnnamed } of fieldsIn(struct)) {
      for (const inner of isUnnamed ? [] : partsOf(shape))
        if (inner.kind === "struct" && fieldsIn(inner).some((field) => field.name === name))
          this.tryJoin(inner, [struct]);
    }
  }
}

/** An empty vector may be a map, and a null polymorphic pointer may be unique. */
function isUnseen(a: Shape & { kind: "call" }, b: Shape & { kind: "call" }): boolean {
  const [held] = a.args;
  if (a.name === "vector") return held.kind === "unknown" && b.name.endsWith("map");
  if (a.name === "map") return b.name === "multimap" && a.args[1].kind === b.args[1].kind;
  return held.kind === "subclasses" && !held.exact && !held.named[0] && b.name === "unique";
}

/** Joins the groups of the structs that seem to be one type. */
export function mergeStructs(structs: Struct[], groups: Groups, { merges }: Settings): void {
  const merger = new Merger(groups);
  const isVersioned = (struct: Struct): boolean => merger.groupOf(struct).isVersioned;
  const isWanted = (a: Struct, b: Struct): boolean => {
    if (isVersioned(a) || isVersioned(b)) return true;
    // One key says little, and the keys of unnamed values say nothing.
    const named = fieldsIn(a).filter(({ isUnnamed }) => !isUnnamed);
    const holdsStruct = fieldsIn(a).some(({ shape }) => shape.kind !== "scalar");
    const isBase = [a, b].every(({ hint }) => hint.endsWith(" part"));
    return (
      merges === "all" &&
      (named.length > 1 || holdsStruct || isBase || a.hint === b.hint || a.members.length === 0)
    );
  };

  if (merges !== "none") {
    const alike = [...groupBy(structs, (struct) => JSON.stringify(keysOf(struct))).values()];
    // More keys are better evidence, and settle the structs inside them.
    alike.sort(([a], [b]) => b.members.length - a.members.length);
    for (const bucket of alike) merger.joinAlike(bucket, isWanted);
    for (const struct of structs) merger.joinNested(struct);
  }
  for (const struct of structs) {
    for (const other of structs) {
      if (!lacksTag(merger.groupOf(struct))) break;
      if (isVersioned(other)) merger.tryJoin(struct, [other]);
    }
  }
}
