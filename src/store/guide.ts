import { json } from "../archives/json/index.js";
import type { Description } from "../core/description.js";
import { type PathStep, isObject, tagOf } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import type { UnknownType } from "../core/type.js";
import { memberFor } from "../types/one-of/accepts.js";
import { mayBeOlder } from "./members.js";

/** Whether the type gives a missing key a meaning of its own. */
export function mayBeAbsent({ description }: UnknownType, isPlain: boolean): boolean {
  switch (description.kind) {
    case "lazy":
      return mayBeAbsent(description.resolve(), isPlain);
    case "minimal":
      return mayBeAbsent(description.stored, isPlain);
    case "optional":
      return isPlain;
    default:
      return description.kind === "maybe" || description.kind === "withDefault";
  }
}

export function fits(value: unknown, type: UnknownType, userData?: unknown): boolean {
  try {
    json.encode(value, type, { userData, deepGraphs: true });
    return true;
  } catch {
    return false;
  }
}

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
  /** The values that the running hook has already, from the constructor. */
  private held: object | undefined = undefined;
  /** The value read last, which in a map is the key of the entry. */
  private last: unknown = undefined;

  constructor(
    /** None above the root. */
    private readonly description: Description | undefined,
    /** The part of `initial` that stands in the same place, if there is one of the same kind. */
    public initial: unknown,
    /** Not inside a member of `t.oneOf` that may have been given the data of another. */
    private readonly isFillable: boolean,
    /** An array lacks every field, but is no older form of an object. */
    private readonly isArray: boolean,
  ) {}

  get mayFill(): boolean {
    return this.isFillable && !this.isArray;
  }

  /** Whether what is read now is a field. A hook's own `ar.load` may ask for any name. */
  get readsFields(): boolean {
    const kind = this.description?.kind;
    return this.held !== undefined || kind === "struct" || kind === "union";
  }

  holding<R>(values: object, operation: () => R): R {
    this.held = values;
    try {
      return operation();
    } finally {
      this.held = undefined;
    }
  }

  /** `undefined` if there is none. */
  defaultFor(name: string, type: UnknownType, ar: InputArchive<unknown>): unknown {
    if (this.description?.kind === "union" && name === this.description.tag) return undefined;
    const constructed = this.held && Reflect.get(this.held, name);
    if (isObject(constructed)) return constructed;
    // A constructor may leave a placeholder, and a migration's field may have another type by now.
    return [constructed, this.part(name)].find(
      (value) => value !== undefined && fits(value, type, ar.userData),
    );
  }

  /** The guide for the value that is read at `step`. */
  enter(step: PathStep, type: UnknownType, ar: InputArchive<unknown>): Guide {
    const constructed = typeof step === "string" ? this.held && Reflect.get(this.held, step) : null;
    let part = constructed ?? this.part(step, ar.isJsonLike);
    let { isFillable } = this;
    if (this.description?.kind === "oneOf" && this.description.members.includes(type)) {
      const { members } = this.description;
      if (members[memberFor(members, part, { userData: ar.userData })] !== type) part = undefined;
      const stored = ar.showsKinds ? ar.peekStored() : undefined;
      if (stored) isFillable &&= mayBeOlder(type, stored, ar.isPlainJson);
    }
    return new Guide(...unwrap(type, part), isFillable, ar.peekStoredKind() === "array");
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

  private part(step: PathStep, isJsonLike = true): unknown {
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
