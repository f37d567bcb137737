// Finds the structs in different places that are one type.

import { groupBy } from "../../core/group-by.js";
import { Agreement } from "./agreement.js";
import type { Group, Groups } from "./groups.js";
import {
  type Field,
  type Settings,
  type Struct,
  type Subclasses,
  fieldsIn,
  partsOf,
} from "./model.js";
import { sameMembers } from "./unions.js";

// Bounds the number of comparisons where thousands of structs have the same keys.
const MAX_RIVALS = 48;

/** Leaves out the keys of loops, since an instance whose loop is empty lacks them. */
function keysOf({ members }: Struct): string[] {
  return members.flatMap((member) => (member.kind === "field" ? member.name : []));
}

/** The fields that both have, in pairs; nothing if they share under half of their keys. */
function commonFields(a: Struct, b: Struct): [Field, Field][] | undefined {
  const theirs = groupBy(fieldsIn(b), ({ name }) => name);
  const common = fieldsIn(a).flatMap((field): [Field, Field][] => {
    const other = theirs.get(field.name)?.shift();
    return other ? [[field, other]] : [];
  });
  const most = Math.max(keysOf(a).length, keysOf(b).length);
  // Unnamed values are known only by position, so then all must match.
  const hasUnnamed = [a, b].flatMap(fieldsIn).some(({ isUnnamed }) => isUnnamed);
  return common.length >= (hasUnnamed ? most : most / 2) ? common : undefined;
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

/** If a versioned group begins untagged in a sample, another group holds its real first instance. */
function lacksTag({ isVersioned, debuts }: Group): boolean {
  return isVersioned && [...debuts.values()].some(({ first, tagged }) => first !== tagged);
}

/** Whether equal keys are evidence of one type. A single scalar field, or `value0`, is too common. */
function isTelling(a: Struct, b: Struct): boolean {
  const fields = fieldsIn(a);
  return (
    fields.filter(({ isUnnamed }) => !isUnnamed).length > 1 ||
    fields.some(({ shape }) => shape.kind !== "scalar") ||
    fields.length === 0 ||
    a.hint === b.hint ||
    [a, b].every(({ hint }) => hint.endsWith(" part"))
  );
}

export class StructMatcher {
  constructor(
    private readonly groups: Groups,
    private readonly pointers: readonly Subclasses[],
  ) {}

  /** Joins the groups of the structs that seem to be one type. */
  merge(structs: Struct[], { merges, isPlain }: Settings): void {
    if (isPlain && merges === "all") {
      const { growth } = this.groups;
      for (const pair of sameMembers(structs)) this.groups.join(pair);
      // The fields of the joined structs have to be read again first.
      if (this.groups.growth !== growth) return;
    }
    const isVersioned = (struct: Struct): boolean => this.groupOf(struct).isVersioned;
    const alike = [...groupBy(structs, (struct) => JSON.stringify(keysOf(struct))).values()];
    // More keys are better evidence, and settle the structs inside them.
    alike.sort(([a], [b]) => b.members.length - a.members.length);
    // Join the base classes of pointers first, or one could be joined with a subclass that adds no field.
    for (const bucket of alike)
      this.joinAlike(
        bucket.filter((struct) => this.groupOf(struct).isExact),
        () => true,
      );
    if (merges !== "none") {
      const isWanted = (a: Struct, b: Struct): boolean =>
        isVersioned(a) || isVersioned(b) || (merges === "all" && isTelling(a, b));
      for (const bucket of alike) this.joinAlike(bucket, isWanted);
      for (const struct of structs) this.joinNested(struct);
    }
    for (const struct of structs) {
      for (const other of structs) {
        if (!lacksTag(this.groupOf(struct))) break;
        if (isVersioned(other)) this.tryJoin(struct, [other]);
      }
    }
  }

  private groupOf({ group }: Struct): Group {
    return this.groups.of(group!.items[0]);
  }

  /** Structs with the same keys. The versioned ones come first, so that the rest can join them. */
  private joinAlike(structs: Struct[], isWanted: (a: Struct, b: Struct) => boolean): void {
    const clusters: Struct[][] = [];
    const rank = (struct: Struct): number => (this.groupOf(struct).isVersioned ? 0 : 1);
    for (const struct of structs.toSorted((a, b) => rank(a) - rank(b))) {
      const isStranger = ([first]: Struct[]): number => (first.hint === struct.hint ? 0 : 1);
      const home =
        clusters.find(([first]) => this.groupOf(first) === this.groupOf(struct)) ??
        clusters
          .slice(-MAX_RIVALS)
          .sort((a, b) => isStranger(a) - isStranger(b))
          .find((cluster) => isWanted(struct, cluster[0]) && this.tryJoin(struct, cluster));
      if (!home) clusters.push([struct]);
      else if (home.length < MAX_RIVALS) home.push(struct);
    }
  }

  /** In `{ next: { next: … } }`, the inner struct may be the outer one again. */
  private joinNested(struct: Struct): void {
    for (const { name, shape, isUnnamed } of fieldsIn(struct)) {
      for (const inner of isUnnamed ? [] : partsOf(shape)) {
        if (inner.kind === "struct" && fieldsIn(inner).some((field) => field.name === name))
          this.tryJoin(inner, [struct]);
      }
    }
  }

  /** Joins `struct` with all of `others`, and their fields' structs too, unless any two disagree. */
  private tryJoin(struct: Struct, others: readonly Struct[]): boolean {
    const { isVersioned, isExact } = this.groupOf(others[0]);
    const agreement = new Agreement(isVersioned || isExact);
    for (const other of others) agreement.holds(struct, other);
    for (const [a, b] of agreement.pairs) {
      const [x, y] = [this.groupOf(a), this.groupOf(b)];
      if (x === y) continue;
      const common = tagsAllow(x, y) && this.classesAllow(x, y) && commonFields(a, b);
      if (!common || !common.every(([field, other]) => agreement.holds(field.shape, other.shape)))
        return false;
    }
    for (const [a, b] of agreement.pairs) this.groups.join([a.group!.items[0], b.group!.items[0]]);
    return true;
  }

  private classesAllow(a: Group, b: Group): boolean {
    if (a.className !== undefined && b.className !== undefined) return false;
    const [named, other] = a.className === undefined ? [b, a] : [a, b];
    if (named.className === undefined || !other.isExact) return true;
    // A subclass that adds no fields looks like its base.
    const holdsBoth = ({ exact, named: subclasses }: Subclasses): boolean =>
      !!exact &&
      this.groupOf(exact) === other &&
      subclasses.some((each) => this.groupOf(each) === named);
    return (a.isVersioned || b.isVersioned) && !this.pointers.some(holdsBoth);
  }
}
