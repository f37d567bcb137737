// Which member of a `t.oneOf` saves a value.

import type { Description, StructDescription } from "../../core/description.js";
import { isObject, isPlainObject, tagOf } from "../../core/errors.js";
import type { Fields } from "../../core/fields.js";
import type { OutputOptions } from "../../core/options.js";
import { SilentArchive } from "../../core/silent-archive.js";
import type { UnknownType } from "../../core/type.js";
import { fitsBigInt } from "../../core/number-kind.js";
import { fieldOf } from "../../core/assign.js";
import { Verdicts } from "./verdicts.js";

function isOfOneKind(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return Object.is(a, b);
  return Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
}

function every<T>(items: Iterable<T>, test: (item: T) => boolean): boolean {
  for (const item of items) if (!test(item)) return false;
  return true;
}

/** Saves a value into nothing, to see whether a type takes it. */
export class Trial extends SilentArchive {}

/** Looks `levels` deep into a value. An exact judge also refuses what would load as another value. */
class Judge {
  private pointeeJudge: Judge | undefined = undefined;

  /** Only an exact judge has options, for the hooks that it tries out, and remembers verdicts. */
  constructor(
    private readonly exact?: OutputOptions,
    private readonly verdicts?: Verdicts,
    private readonly isInPointer = false,
  ) {}

  accepts(type: UnknownType, value: unknown, levels: number): boolean {
    const { description: it } = type;
    const { exact } = this;
    switch (it.kind) {
      case "bool":
        return typeof value === "boolean";
      case "string":
        return typeof value === "string";
      case "char":
        return typeof value === "string" && value.length === 1 && value <= "\xff";
      case "integer":
        if (exact && Object.is(value, -0)) return false;
        return (
          Number.isInteger(value) &&
          (value as number) >= it.number.min &&
          (value as number) <= it.number.max
        );
      case "float":
        return (
          typeof value === "number" &&
          (!exact || it.number.bytes > 4 || Object.is(Math.fround(value), value))
        );
      case "longDouble":
        return typeof value === "number";
      case "bigInteger":
        return typeof value === "bigint" && fitsBigInt(value, it.number);
      case "bigint":
        return typeof value === "bigint";
      case "date":
        return tagOf(value) === "Date";
      case "choice":
        return it.members.includes(value) && !(exact && Object.is(value, -0));
      case "typedArray":
        return (
          tagOf(value) === it.tag && (it.length ?? (value as []).length) === (value as []).length
        );
      case "class":
        return isObject(value) && Object.getPrototypeOf(value) === it.Class.prototype;
      case "bitset":
        return typeof value === "bigint" && this.survivesTrial(type, value);
      case "bytes":
        return tagOf(value) === "Uint8Array" && this.survivesTrial(type, value);
      case "custom":
      case "opaque":
      case "dynamic":
      case "schema":
        return this.survivesTrial(type, value);
      case "minimal":
        // Its hook takes anything that it can coerce, so the way back has to agree.
        return (
          !exact ||
          (this.survivesTrial(type, value) && isOfOneKind(it.fromStored(it.toStored(value)), value))
        );
      case "lazy":
        return this.once(it.resolve(), value, levels, () =>
          this.accepts(it.resolve(), value, levels),
        );
      case "optional":
      case "maybe":
        return value === undefined || this.accepts(it.inner, value, levels);
      case "nullable":
        return value === null || this.accepts(it.inner, value, levels);
      case "withDefault":
      case "wrapper":
        return this.accepts(it.inner, value, levels);
      case "pointer":
        if (value === null) return it.isNullable;
        if (it.target) return this.acceptsPointee(it.target, value, levels);
        return Object.prototype.isPrototypeOf.call(it.base!.prototype, value as object);
      case "oneOf":
        return this.once(it, value, levels, () =>
          it.members.some((member) => this.accepts(member, value, levels)),
        );
      default:
        return isObject(value) && this.acceptsContainer(it, value, levels);
    }
  }

  private once(type: object, value: unknown, levels: number, judge: () => boolean): boolean {
    const isDeep = levels > 1 && isObject(value);
    return isDeep && this.verdicts ? this.verdicts.of(type, value, judge) : judge();
  }

  /** Going on through further pointers could lead round a cycle, or through the whole graph. */
  private acceptsPointee(type: UnknownType, value: unknown, levels: number): boolean {
    if (this.isInPointer) return this.accepts(type, value, 0);
    // It stops short of what this judge sees, so its verdicts are kept apart.
    this.pointeeJudge ??= new Judge(this.exact, this.verdicts && new Verdicts(), true);
    return this.pointeeJudge.accepts(type, value, levels);
  }

  private acceptsContainer(it: Description, value: object, levels: number): boolean {
    const holds = (type: UnknownType, item: unknown): boolean =>
      levels === 0 || this.accepts(type, item, levels - 1);
    const items = value as unknown[];
    switch (it.kind) {
      case "vector":
        return Array.isArray(value) && every(items, (item) => holds(it.element, item));
      case "set":
        return tagOf(value) === "Set" && every(items, (item) => holds(it.element, item));
      case "record":
        return (
          isPlainObject(value) && every(Object.values(value), (item) => holds(it.element, item))
        );
      case "tuple":
        return (
          Array.isArray(value) &&
          items.length === it.length &&
          every(items.keys(), (index) => holds(it.typeAt(index), items[index]))
        );
      case "map":
      case "multimap":
        if (tagOf(value) !== (it.kind === "map" ? "Map" : "Array")) return false;
        return every(
          items,
          (entry) =>
            Array.isArray(entry) &&
            entry.length === 2 &&
            holds(it.key, entry[0]) &&
            holds(it.value, entry[1]),
        );
      case "variant": {
        const { index, value: held } = value as Fields;
        if (this.exact && Object.keys(value).length > 2) return false;
        return typeof index === "number" && index in it.members && holds(it.members[index], held);
      }
      case "union": {
        let member = it.members[it.names.indexOf((value as Fields)[it.tag] as string)]?.description;
        if (member?.kind === "lazy") member = member.resolve().description;
        return (
          member?.kind === "struct" && this.acceptsStruct(member, value as Fields, holds, it.tag)
        );
      }
      default:
        return it.kind === "struct" && this.acceptsStruct(it, value as Fields, holds);
    }
  }

  private acceptsStruct(
    { fields, ignoresExtraKeys }: StructDescription,
    value: Fields,
    holds: (type: UnknownType, item: unknown) => boolean,
    tag?: string,
  ): boolean {
    if (this.exact ? !isPlainObject(value) : tagOf(value) !== "Object") return false;
    const isKept = (key: string): boolean =>
      Object.hasOwn(fields, key) || key === tag || value[key] === undefined;
    if ((this.exact || !ignoresExtraKeys) && !Object.keys(value).every(isKept)) return false;
    return Object.keys(fields).every((key) => holds(fields[key], fieldOf(value, key, fields[key])));
  }

  /** What has no description can only be asked by saving the value, into nothing. */
  private survivesTrial(type: UnknownType, value: unknown): boolean {
    try {
      if (this.exact) new Trial(this.exact).walk(value, type);
      return true;
    } catch {
      return false;
    }
  }
}

const glance = /* @__PURE__ */ new Judge();

/** The members that may take a value. This nearly always settles it, without a walk through the value. */
export function likelyMembers(members: readonly UnknownType[], value: unknown): UnknownType[] {
  return members.filter((member) => glance.accepts(member, value, 1));
}

/** The first member that keeps the value exactly. */
export function exactMember(
  members: readonly UnknownType[],
  value: unknown,
  options: OutputOptions,
  verdicts: Verdicts,
): UnknownType | undefined {
  const judge = new Judge(options, verdicts);
  return members.find((member) => judge.accepts(member, value, Infinity));
}

/** The position of the member that saves a value; -1 for none. */
export function memberFor(
  members: readonly UnknownType[],
  value: unknown,
  options: OutputOptions,
): number {
  const likely = likelyMembers(members, value);
  const exact = likely.length > 1 && exactMember(likely, value, options, new Verdicts());
  return members.indexOf(exact || likely[0]);
}
