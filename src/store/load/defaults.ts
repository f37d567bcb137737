// Gives a field that stored text lacks its value from the constructor, or from `initial`.

import { jsonArchives } from "../../archives/json/archives.js";
import type { Fault, SchemaDescription } from "../../core/description.js";
import { ArchiveError, type PathStep, isObject, isPlainObject } from "../../core/errors.js";
import { setField } from "../../core/fields.js";
import { decodeBytes, encodeBytes } from "../../core/format.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { LoadObserver } from "../../core/observer.js";
import type { Traits } from "../../core/traits.js";
import type { Type, UnknownType } from "../../core/type.js";
import type { Versioning } from "../../core/versions.js";
import { hidesUndefined, showsNull } from "../../types/optionals.js";
import { Guide } from "./guide.js";

/** A field that an older version lacked, by its path from the instance that is migrated. */
interface Lacked {
  readonly path: readonly PathStep[];
  readonly holder: object;
  readonly value: unknown;
}

/** Whether the type gives a missing key a meaning of its own. */
export function mayBeAbsent({ description }: UnknownType, traits: Traits): boolean {
  switch (description.kind) {
    case "lazy":
      return mayBeAbsent(description.resolve(), traits);
    case "minimal":
      return mayBeAbsent(description.stored, traits);
    case "optional":
      return traits.optionalsAreBare;
    default:
      return description.kind === "maybe" || description.kind === "withDefault";
  }
}

/** Looks through the types that add nothing to the text of a value that is there. */
function bare(type: UnknownType, ar: InputArchive): UnknownType {
  const { description: it } = type;
  switch (it.kind) {
    case "lazy":
      return bare(it.resolve(), ar);
    case "withDefault":
      return bare(it.inner, ar);
    case "maybe":
    case "optional":
      return hidesUndefined(ar, type) ? bare(it.inner, ar) : type;
    case "nullable":
      return showsNull(ar, type) ? bare(it.inner, ar) : type;
    default:
      return type;
  }
}

/** What lies at `path`, through own properties alone. */
export function valueAt(root: unknown, path: readonly unknown[]): unknown {
  const step = (value: unknown, key: unknown): unknown =>
    isObject(value) && Object.hasOwn(value, key as string)
      ? Reflect.get(value, key as string)
      : undefined;
  return path.reduce(step, root);
}

export class Defaults implements LoadObserver {
  /** Whether any field has taken a default. */
  hasFilled = false;
  protected guide: Guide;
  protected holder: object | undefined = undefined;
  private readonly migrating = new Map<Guide, Lacked[]>();

  /** `others` hears of the load too. */
  constructor(
    protected readonly ar: InputArchive,
    initial: unknown,
    private readonly others: LoadObserver = {},
  ) {
    this.guide = Guide.above(initial);
  }

  field(holder: object): void {
    this.holder = holder;
  }

  object(object: object, owner: unknown): void {
    this.others.object?.(object, owner);
  }

  defer(work: () => void): () => void {
    return this.others.defer?.(work) ?? work;
  }

  validated(...event: Parameters<NonNullable<LoadObserver["validated"]>>): void {
    this.others.validated?.(...event);
  }

  instance(type: Versioning, version: number): void {
    const { guide, migrating } = this;
    if (version < (type.version ?? 0) && !migrating.has(guide)) migrating.set(guide, []);
    this.others.instance?.(type, version);
  }

  read<T>(name: string | null, type: Type<T>, step: PathStep, target: T | undefined): T {
    const { ar, guide: outer } = this;
    const holder = name === null ? undefined : this.holder;
    const unknown = type as UnknownType;
    this.holder = undefined;
    if (holder && !mayBeAbsent(unknown, ar.formatTraits) && outer.mayFill && !ar.has(name)) {
      const fallback = this.defaultFor(holder, name!, unknown);
      if (fallback !== undefined) return (ar.dropName(), fallback as T);
    }
    try {
      const constructed = holder && this.constructedIn(holder, name!);
      const guide = (this.guide = outer.enter(holder ? name : step, unknown, constructed, ar));
      const value = this.load(unknown, target);
      for (const lacked of this.migrating.get(guide) ?? []) restore(value, lacked);
      this.migrating.delete(guide);
      outer.noteRead(name, value);
      return value as T;
    } catch (error) {
      const lacksDefault =
        holder && error instanceof ArchiveError && error.code === "missing_field";
      throw lacksDefault ? error.hint("declare a new field with t.withDefault") : error;
    } finally {
      this.guide = outer;
    }
  }

  /** `undefined` if there is none. */
  protected defaultFor(holder: object, name: string, type: UnknownType): unknown {
    const { guide } = this;
    if (guide.description?.kind === "union" && name === guide.description.tag) return undefined;
    const constructed = this.constructedIn(holder, name);
    // A constructor may leave a placeholder, and a migration's field may have another type by now.
    const value = isObject(constructed)
      ? constructed
      : [constructed, guide.partAt(name)].find((each) => this.copyOf(each, type) !== undefined);
    if (value === undefined) return undefined;
    this.hasFilled = true;
    const path: PathStep[] = [name];
    for (let at: Guide | undefined = guide; at; at = at.parent) {
      // The migration may change the value in place.
      const lacked = this.migrating.get(at);
      lacked?.push({ path: [...path], holder, value: this.copyOf(value, type) ?? value });
      if (at.step !== undefined) path.unshift(at.step);
    }
    return value;
  }

  /** Schemas and `t.oneOf` would refuse a value before any of its fields is asked for. */
  protected load(type: UnknownType, target: unknown): unknown {
    const { ar } = this;
    const stored = ar.parsedText?.peekParsed();
    if (stored?.kind !== "object" && stored?.kind !== "array") return type.load(ar, target);
    const { description: it } = bare(type, ar);
    if (it.kind === "minimal") return it.fromStored(ar.read(null, it.stored));
    if (it.kind === "schema")
      return it.loadMending(ar, (input, fault) => this.mend(it, input, fault));
    const isBareMember = it.kind === "oneOf" && ar.formatTraits.showsKinds;
    const member = isBareMember && it.grownMember(stored, ar.formatTraits);
    return member ? ar.read(null, member, undefined, target) : type.load(ar, target);
  }

  /** Fills only a key that the schema complains of, so that an optional one stays deleted. */
  protected mend(schema: SchemaDescription, input: unknown, { path }: Fault): boolean {
    const { guide } = this;
    const holders = path.map((_, length) => valueAt(input, path.slice(0, length)));
    const [holder, key] = [holders.at(-1) as object, path.at(-1) as string];
    if (!guide.mayFill || !holder || !holders.every(isPlainObject) || Object.hasOwn(holder, key))
      return false;
    const value =
      guide.initial === undefined ? undefined : valueAt(schema.inputOf(guide.initial), path);
    if (value === undefined) return false;
    setField(holder as Record<string, unknown>, key, value);
    return (this.hasFilled = true);
  }

  /** A struct's object is still empty, but for what every object inherits. */
  private constructedIn(holder: object, name: string): unknown {
    return isPlainObject(holder) ? valueAt(holder, [name]) : Reflect.get(holder, name);
  }

  /** `undefined` if the type refuses the value. */
  private copyOf(value: unknown, type: UnknownType): unknown {
    const options = { userData: this.ar.userData, deepGraphs: true };
    try {
      if (value === undefined) return undefined;
      return decodeBytes(
        jsonArchives,
        encodeBytes(jsonArchives, value, type, options),
        type,
        options,
      );
    } catch {
      return undefined;
    }
  }
}

/** A default is of today's version already, so what a migration made of it is undone. */
function restore(migrated: unknown, { path, holder, value }: Lacked): void {
  const name = path.at(-1) as string;
  // A migration may reorder a list, so only its own object tells an item.
  const isInList = path.some((step) => typeof step !== "string");
  for (const object of [holder, isInList ? undefined : valueAt(migrated, path.slice(0, -1))])
    if (isObject(object) && Object.hasOwn(object, name)) Reflect.set(object, name, value);
}
