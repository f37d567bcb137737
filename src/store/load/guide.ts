import type { Description } from "../../core/description.js";
import { type PathStep, isObject, tagOf } from "../../core/errors.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { UnknownType } from "../../core/type.js";

/** Looks through the types that only pass their value on, to what `initial` is stored as. */
function unwrap({ description }: UnknownType, initial: unknown): [Description, unknown] {
  switch (description.kind) {
    case "lazy":
      return unwrap(description.resolve(), initial);
    case "maybe":
    case "nullable":
    case "optional":
    case "withDefault":
      return unwrap(description.inner, initial);
    case "minimal":
      try {
        return unwrap(description.stored, initial && description.toStored(initial));
      } catch {
        return unwrap(description.stored, undefined);
      }
    case "class": {
      const isSameClass =
        isObject(initial) && Object.getPrototypeOf(initial) === description.Class.prototype;
      return [description, isSameClass ? initial : undefined];
    }
    default:
      return [description, initial];
  }
}

/** Follows a load through `initial`: there is one guide for each value being read. */
export class Guide {
  /** The value read last, which in a map is the key of the entry. */
  private last: unknown = undefined;
  /** How many entries of a map have been begun. */
  entries = 0;

  private constructor(
    /** None of these three above the root. */
    readonly parent: Guide | undefined,
    readonly step: PathStep,
    readonly description: Description | undefined,
    /** The part of `initial` that stands in the same place, if there is one of the same kind. */
    public initial: unknown,
    /** Not inside a member of `t.oneOf` that may have been given the data of another. */
    private readonly isFillable: boolean,
    /** An array lacks every field, but is no older form of an object. */
    private readonly isArray: boolean,
  ) {}

  static above(initial: unknown): Guide {
    return new Guide(undefined, undefined, undefined, initial, true, false);
  }

  get mayFill(): boolean {
    return this.isFillable && !this.isArray;
  }

  /** The guide for the value at `step`. `constructed` is what a constructor gave that field. */
  enter(step: PathStep, type: UnknownType, constructed: unknown, ar: InputArchive<unknown>): Guide {
    const { description: it } = this;
    let part = constructed ?? this.partAt(step, ar.isJsonLike);
    let { isFillable } = this;
    if (it?.kind === "oneOf" && it.members.includes(type)) {
      if (it.memberFor(part, ar.userData) !== type) part = undefined;
      const stored = ar.formatTraits.showsKinds ? ar.parsedTextAccess?.peekParsed() : undefined;
      if (stored) isFillable &&= it.mayBeOlder(type, stored, ar.formatTraits);
    }
    if (step === "key") this.entries++;
    return new Guide(
      this,
      step,
      ...unwrap(type, part),
      isFillable,
      ar.peekParsedKind() === "array",
    );
  }

  /** Some values tell which part of `initial` the next ones belong to. */
  noteRead(name: string | null, value: unknown): void {
    const { description, initial } = this;
    const tag = description?.kind === "union" ? description.tag : "index";
    const isTag =
      name === tag && (description?.kind === "union" || description?.kind === "variant");
    if (isTag && isObject(initial) && Reflect.get(initial, tag) !== value) this.initial = undefined;
    this.last = value;
  }

  partAt(step: PathStep, isJsonLike = true): unknown {
    const { description, initial } = this;
    // A wrapper or a pointer passes its value on without a step.
    if (!description || step === undefined) return initial;
    if (!isObject(initial) || step === null) return undefined;
    if (tagOf(initial) === "Map")
      return step === "value" ? (initial as Map<unknown, unknown>).get(this.last) : undefined;
    // The items of a list are not those that stood at the same index on the first run.
    if (Array.isArray(initial) && description.kind !== "tuple") return undefined;
    // XML stores a record as it does a Map.
    const key = description.kind === "record" && !isJsonLike ? String(this.last) : step;
    return Object.hasOwn(initial, key) ? Reflect.get(initial, key) : undefined;
  }
}
