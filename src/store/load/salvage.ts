// Loads all of a text that fits: a field that does not takes its default, and an item is left out.

import type { Fault, SchemaDescription } from "../../core/description.js";
import { ArchiveError, type PathStep, isObject, tagOf, toArchiveError } from "../../core/errors.js";
import type { Type, UnknownType } from "../../core/type.js";
import type { Versioning } from "../../core/versions.js";
import { Defaults, mayBeAbsent } from "./defaults.js";
import type { Guide } from "./guide.js";
import { valueAt } from "./lacked-field.js";

/** Stands for an item that is left out, until its collection has been loaded. */
class Gap {}

const COLLECTIONS = ["vector", "set", "map", "multimap", "record"];

function isGap(value: unknown): boolean {
  return value instanceof Gap;
}

function removeGaps(collection: object, kind: string): void {
  if (Array.isArray(collection)) {
    const hasGap = kind === "multimap" ? (entry: unknown[]) => entry.some(isGap) : isGap;
    for (const item of collection.splice(0)) if (!hasGap(item)) collection.push(item);
  } else if (tagOf(collection) === "Object") {
    for (const [key, value] of Object.entries(collection))
      if (isGap(value)) Reflect.deleteProperty(collection, key);
  } else {
    const entries = collection as Map<unknown, unknown>;
    for (const [key, value] of entries.entries())
      if (isGap(key) || isGap(value)) entries.delete(key);
  }
}

export class Salvage extends Defaults {
  /** Why each part was left out, with its path. */
  readonly misfits: ArchiveError[] = [];
  private readonly withGaps = new Set<Guide>();
  /** Shared objects whose load failed, to which other pointers may still lead. */
  private readonly broken = new Set<unknown>();
  /** Types that were stored at a newer version. Only their first instance need say so. */
  private readonly newer = new Set<object>();
  /** The keys that have been taken out of a schema's input, by their objects. */
  private readonly removed = new Map<unknown, Set<unknown>>();

  override instance(type: Versioning, version: number): void {
    super.instance(type, version);
    if (version > (type.version ?? 0) && !this.ar.options.allowNewerVersions)
      this.newer.add(type.key);
    else if (this.newer.has(type.key))
      throw new ArchiveError("version", `${type.label} was saved as a newer version`);
  }

  override read<T>(name: string | null, type: Type<T>, step: PathStep, target: T | undefined): T {
    const { ar, guide, misfits } = this;
    const holder = name === null ? undefined : this.holder;
    const isItem = step !== undefined && COLLECTIONS.includes(guide.description?.kind ?? "");
    const count = misfits.length;
    const read = (): T => {
      const value = super.read(name, type, step, target);
      if (!this.broken.has(value)) return value;
      throw new ArchiveError("pointer", "this points to an object that was left out");
    };
    try {
      return holder || isItem ? ar.parsedTextAccess!.skipIfFails(read) : read();
    } catch (thrown) {
      if (target !== undefined && !holder) this.broken.add(target);
      const error = toArchiveError(thrown);
      if (error.code === "misuse") throw error;
      const fallback = holder
        ? this.fallbackFor(holder, name!, type as UnknownType)
        : isItem && [new Gap()];
      if (!fallback) throw error;
      if (isItem) this.withGaps.add(guide);
      misfits.length = count;
      this.noteMisfit(ar.errorAt(error, 0), holder ? name : step);
      return fallback[0] as T;
    }
  }

  protected override load(type: UnknownType, target: unknown): unknown {
    const { guide } = this;
    const value = super.load(type, target);
    if (this.withGaps.delete(guide)) removeGaps(value as object, guide.description!.kind);
    return value;
  }

  /** Takes out the innermost part that holds what the schema refuses. A default may then replace it. */
  protected override mend(schema: SchemaDescription, input: unknown, fault: Fault): boolean {
    if (super.mend(schema, input, fault)) return true;
    const { path, error } = fault;
    const holders = path.map((_, length) => valueAt(input, path.slice(0, length)));
    // A key is taken out only once, since its default may be what the schema refuses.
    const wasRemoved = (at: number): boolean =>
      this.removed.get(holders[at])?.has(path[at]) ?? false;
    const at = holders.findLastIndex(
      (holder, at) =>
        isObject(holder) && Object.hasOwn(holder, path[at] as string) && !wasRemoved(at),
    );
    if (at < 0) return false;
    const holder = holders[at] as object;
    if (Array.isArray(holder)) holder.splice(Number(path[at]), 1);
    else {
      Reflect.deleteProperty(holder, path[at] as string);
      this.removed.set(holder, (this.removed.get(holder) ?? new Set()).add(path[at]));
    }
    if (!wasRemoved(path.length - 1) || at === path.length - 1) this.noteMisfit(error, undefined);
    return true;
  }

  /** The value of a field that is taken to be absent, in a box, since it may be `undefined`. */
  private fallbackFor(holder: object, name: string, type: UnknownType): [unknown] | undefined {
    if (mayBeAbsent(type, this.ar.formatTraits)) return [absentValueOf(type)];
    const value = this.guide.mayFill ? this.defaultFor(holder, name, type) : undefined;
    return value === undefined ? undefined : [value];
  }

  private noteMisfit(error: ArchiveError, step: PathStep): void {
    for (let at: Guide | undefined = this.guide; at; step = at.step, at = at.parent) {
      error.within(step);
      // An entry of a map is no value of its own.
      if (
        at.entries > 0 &&
        COLLECTIONS.includes(at.description!.kind) &&
        at.description!.kind !== "record"
      )
        error.within(at.entries - 1);
    }
    this.misfits.push(error);
  }
}

function absentValueOf({ description: it }: UnknownType): unknown {
  if (it.kind === "lazy") return absentValueOf(it.resolve());
  if (it.kind === "minimal") return it.fromStored(absentValueOf(it.stored));
  return it.kind === "withDefault" ? it.makeDefault() : undefined;
}
