import { type ClassParts, compileClassLoader, compileClassSaver } from "../generate/class.js";
import { HotSpot } from "../generate/hot-spot.js";
import { ArchiveError, describe, isObject, mismatch, misuse } from "./errors.js";
import type { InputArchive } from "./input-archive.js";
import type { OutputArchive } from "./output-archive.js";
import {
  type AnyClass,
  type Archive,
  type Body,
  type HotSpots,
  type Type,
  type TypeLike,
  defineType,
} from "./type.js";
import {
  type VersionOptions,
  type Versioning,
  loadVersion,
  saveVersion,
  versioning,
} from "./versions.js";

type Hook<T> = (this: T, ar: Archive, version: number) => unknown;

/** How the instances of a class are saved and loaded. */
export interface Hooks<T> {
  save?: Hook<T> | undefined;
  load?: Hook<T> | undefined;
  construct?: ((ar: InputArchive, version: number) => T) | undefined;
  /** Asked on first use, when static fields have their values wherever they are declared. */
  versions(): VersionOptions & { hookVersion?: number | undefined };
}

const classTypes = new WeakMap<object, unknown>();

/** The type itself, or the type that a class's hooks describe. */
export function typeOf<T>(type: TypeLike<T>): Type<T> {
  if (typeof type === "function") {
    return (classTypes.get(type) as Type<T> | undefined) ?? typeOfClass<T>(type);
  }
  if ((type as Type<T> | undefined)?.minBytes === undefined) throw notAType(type);
  return type as Type<T>;
}

/** Whether this is a `t.polymorphic`, from any copy of the package. */
export function isRegistry(value: unknown): boolean {
  return isObject(value) && "saveClass" in value;
}

/** The way out, for what is often mistaken for a type. */
function adviceOn(value: unknown): string | undefined {
  if (isRegistry(value)) return "t.polymorphic belongs inside t.shared, t.ref, t.unique or t.weak";
  if ("~standard" in Object(value)) return "a schema is no type; wrap it in t.schema";
  const { name } = Object(value) as AnyClass;
  if (typeof value !== "function" || value !== (globalThis as Record<string, unknown>)[name])
    return undefined;
  const known =
    ["String", "Number", "BigInt", "Date", "Map", "Set"].includes(name) &&
    `t.${name.toLowerCase()}`;
  const others: Record<string, string> = {
    Boolean: "t.bool",
    Array: "t.vector",
    Object: "t.struct or t.record",
  };
  const type = "BYTES_PER_ELEMENT" in value ? `t.typedArray(${name})` : known || others[name];
  return `${name} has no hooks; use ${type ?? "t.dynamic(), t.minimal or t.external"}`;
}

function notAType(value: unknown): ArchiveError {
  return misuse(
    adviceOn(value) ?? `expected a type or a class with hooks, found ${describe(value)}`,
  );
}

function typeOfClass<T>(Class: AnyClass): Type<T> {
  const hooks = findHooks<T>(Class);
  if (!hooks) {
    // A class that was compiled for ES5 is a plain function too.
    const advice = /^class\b/.test(`${Class}`)
      ? ""
      : "is a function: call it to get a type. A class ";
    throw misuse(
      adviceOn(Class) ??
        `${Class.name} ${advice}needs a serialize method, or save and load; or use t.external`,
    );
  }
  const type = classType(Class, hooks);
  classTypes.set(Class, type);
  return type;
}

function own<T>(object: object, key: string): T | undefined {
  return Object.getOwnPropertyDescriptor(object, key) && (object as Record<string, T>)[key];
}

function ownMethod<T>(object: object, key: string): T | undefined {
  const value = Object.getOwnPropertyDescriptor(object, key)?.value;
  return typeof value === "function" ? value : undefined;
}

/** The nearest class in the chain that has a hook decides; there, `serialize` wins. */
export function findHooks<T>(Class: AnyClass): Hooks<T> | undefined {
  const methods = Class.prototype as Pick<Hooks<T>, "save" | "load">;
  let factory: Hooks<T>["construct"];
  for (let level = methods; level; level = Object.getPrototypeOf(level)) {
    const owner = own<object>(level, "constructor") ?? level;
    factory ??= ownMethod(owner, "loadAndConstruct");
    const serialize = ownMethod<Hook<T>>(level, "serialize");
    if (!serialize && !ownMethod(level, "save") && !ownMethod(level, "load")) continue;
    const load = serialize ?? methods.load;
    if (!load) factory ??= (Class as { loadAndConstruct?: typeof factory }).loadAndConstruct;
    if (!load && !factory) throw misuse(`${Class.name} has save, but no load or loadAndConstruct`);
    return {
      save: serialize ?? methods.save,
      load,
      construct: factory?.bind(Class),
      versions: () => ({
        version: own(Class, "classVersion"),
        untaggedVersion: own(Class, "untaggedVersion"),
        // An inherited hook that was told version 0 would leave out its newer fields.
        hookVersion: own(owner, "classVersion"),
      }),
    };
  }
  return factory && { construct: factory.bind(Class), versions: () => Class as VersionOptions };
}

/** A hook that returns a promise would do its work after the archive has moved on. */
export function refuseAsync<T>(result: T): T {
  if (result instanceof Promise) throw misuse("a hook returned a promise; hooks are synchronous");
  return result;
}

export function classType<T>(Class: AnyClass, hooks: Hooks<T>): Type<T> {
  const { name, prototype } = Class;
  const { construct } = hooks;
  const load: Hook<T> =
    hooks.load ??
    (() => {
      throw misuse(`${name} has no load or serialize method to load in place with`);
    });
  const save: Hook<T> =
    hooks.save ??
    (() => {
      throw misuse(`${name} has no save or serialize method`);
    });
  const create = (): T => new (Class as unknown as new () => T)();
  let versions: Versioning | undefined;
  let current = 0;

  function readVersions(): Versioning {
    const options = hooks.versions();
    current = options.version ?? options.hookVersion ?? 0;
    return (versions = versioning(Class, name, options));
  }

  function saveTag(ar: OutputArchive, value: T): number {
    ar.isExposed = true;
    ar.archiveObserver?.object?.(value as object, Class);
    saveVersion(ar, versions ?? readVersions());
    return current;
  }

  function loadTag(ar: InputArchive): number {
    ar.isExposed = true;
    const type = versions ?? readVersions();
    const stored = loadVersion(ar, type);
    return type.version === undefined ? stored || current : stored;
  }

  const saveBody: Type<T>["save"] = (ar, value) => {
    refuseAsync(save.call(value, ar, saveTag(ar, value)));
  };

  function constructed(ar: InputArchive, version: number): T {
    const value = refuseAsync(construct!(ar, version));
    if (isObject(value) && Object.getPrototypeOf(value) === prototype) return value;
    throw mismatch(`loadAndConstruct to return a ${name}`, value, "misuse");
  }

  const loadBody: Type<T>["load"] = (ar, value) => {
    const version = loadTag(ar);
    if (value === undefined && construct) value = constructed(ar, version);
    else refuseAsync(load.call((value ??= create()), ar, version));
    ar.archiveObserver?.object?.(value as object, Class);
    return value;
  };

  function wrongClass(value: unknown): ArchiveError {
    const error = mismatch(`an instance of ${name}`, value);
    const isSubclass = Object.prototype.isPrototypeOf.call(prototype, value as object);
    return isSubclass ? error.hint("to save subclasses, use t.polymorphic in a pointer") : error;
  }

  const saveNode: Type<T>["save"] = (ar, value) => {
    if (!isObject(value) || Object.getPrototypeOf(value) !== prototype) throw wrongClass(value);
    ar.virtualBases?.delete(value);
    ar.startNode("class");
    // The step of `saveBody`, here so that each level of a deep graph takes one frame less.
    refuseAsync(save.call(value, ar, saveTag(ar, value)));
    ar.finishNode();
  };

  function partsFor(hook: Hook<T>, tag: unknown): ClassParts {
    const fixedVersion = versions && versions.version === undefined ? current : undefined;
    return { Class, hook, tag, fixedVersion, refuseAsync };
  }

  const saver: HotSpots["saver"] = new HotSpot((dialect) =>
    compileClassSaver(dialect, partsFor(save, saveTag), saveNode),
  );
  const loader: HotSpots["loader"] = new HotSpot((dialect) =>
    construct ? undefined : compileClassLoader(dialect, partsFor(load, loadTag)),
  );
  const body = { save: saveBody, load: loadBody } as Body<unknown>;

  return defineType<T>({
    name: "class",
    create: construct ? undefined : create,
    description: { kind: "class", Class, body, hot: { saver, loader } },
    save: (ar, value) => (saver.get(ar) ?? saveNode)(ar, value),
    load(ar, target) {
      const compiled = loader.get(ar);
      if (compiled) return compiled(ar, target) as T;
      ar.virtualBases?.delete(target as object);
      ar.startNode();
      const value = loadBody(ar, target);
      ar.finishNode();
      return value;
    },
  });
}
