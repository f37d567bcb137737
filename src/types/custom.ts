import { classType, refuseAsync, typeOf } from "../core/class-type.js";
import { misuse } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import type { OutputArchive } from "../core/output-archive.js";
import {
  type Archive,
  type Type,
  type TypeLike,
  defineNode,
  defineType,
  erased,
} from "../core/type.js";
import { type VersionOptions, loadVersion, saveVersion, versioning } from "../core/versions.js";

export interface CustomHooks<T> extends VersionOptions {
  save(ar: OutputArchive, value: T, version: number): void;
  load(ar: InputArchive, version: number): T;
}

export interface ExternalHooks<T> extends VersionOptions {
  serialize(ar: Archive, value: T, version: number): void;
}

export interface MinimalHooks<T, Stored, Saved> {
  save(value: Saved): Stored;
  load(stored: Stored): T & NoInfer<Saved>;
}

// TypeScript reads the hooks in order. Where `save` comes first with no annotation, nothing is known
// yet of its parameter, and `T` has to stay open for `load` to settle.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type AnyIfUnknown<T> = unknown extends T ? any : T;

function requireHooks(name: string, hooks: object, ...keys: string[]): void {
  for (const key of keys) {
    if (typeof (hooks as Record<string, unknown>)?.[key] !== "function")
      throw misuse(`${name} needs a ${key} function`);
  }
}

/** Any value, as a node that two functions save and load. */
export function custom<T>(hooks: CustomHooks<T>): Type<T> {
  requireHooks("t.custom", hooks, "save", "load");
  const versions = versioning(hooks, "the custom type", hooks);
  return defineNode<T>({
    name: "class",
    description: { kind: "custom" },
    save(ar, value) {
      ar.isExposed = true;
      saveVersion(ar, versions);
      refuseAsync(hooks.save(ar, value, versions.version ?? 0));
    },
    load(ar) {
      ar.isExposed = true;
      return refuseAsync(hooks.load(ar, loadVersion(ar, versions)));
    },
  });
}

/** A `serialize` hook for a class that you cannot change. Loading calls `new Class()`. */
export function external<T extends object>(Class: new () => T, hooks: ExternalHooks<T>): Type<T> {
  requireHooks("t.external", hooks, "serialize");
  function serialize(this: T, ar: Archive, version: number): void {
    return hooks.serialize(ar, this, version);
  }
  return classType<T>(Class, { save: serialize, load: serialize, versions: () => hooks });
}

/** A value stored as another type, with no node of its own. */
export function minimal<T, Stored, Saved = AnyIfUnknown<T>>(
  stored: TypeLike<Stored>,
  hooks: MinimalHooks<T, NoInfer<Stored>, Saved>,
): Type<T> {
  requireHooks("t.minimal", hooks, "save", "load");
  const type = typeOf(stored);
  return defineType<T>({
    name: type.name,
    minBytes: type.minBytes,
    description: {
      kind: "minimal",
      stored: erased(type),
      toStored: (value) => hooks.save(value as Saved),
      fromStored: (value) => hooks.load(value as Stored),
    },
    save: (ar, value) => ar.write(null, hooks.save(value as unknown as Saved), type),
    load: (ar) => refuseAsync(hooks.load(type.load(ar))),
  });
}
