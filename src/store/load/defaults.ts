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
import { LackedField, valueAt } from "./lacked-field.js";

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

export class Defaults implements LoadObserver {
  protected guide: Guide;
  protected holder: object | undefined = undefined;
  /** The instances of older versions that are being loaded, with what is to be done after each. */
  private readonly migrating = new Map<Guide, ((migrated: unknown) => void)[]>();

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
      for (const finish of this.migrating.get(guide) ?? []) finish(value);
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
    this.shieldFromMigrations(holder, name, () => this.copyOf(value, type) ?? value);
    return value;
  }

  /** A default is of today's version already, so what a migration makes of it is undone. */
  private shieldFromMigrations(holder: object, name: string, copy: () => unknown): void {
    let field: LackedField | undefined;
    let outermost: ((migrated: unknown) => void)[] | undefined;
    let path: PathStep[] = [];
    for (let at: Guide | undefined = this.guide; at; at = at.parent) {
      const tasks = this.migrating.get(at);
      if (tasks) {
        // The migration may change the value in place.
        const [lacked, value, place] = [(field ??= new LackedField(holder, name)), copy(), path];
        (outermost = tasks).push((migrated) => lacked.restore(value, migrated, place));
      }
      if (at.step !== undefined) path = [at.step, ...path];
    }
    outermost?.push(() => field!.stopWatching());
  }

  /** Schemas and `t.oneOf` would refuse a value before any of its fields is asked for. */
  protected load(type: UnknownType, target: unknown): unknown {
    const { ar } = this;
    const stored = ar.parsedTextAccess?.peekParsed();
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
    return true;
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
