import { typeOf } from "../core/class-type.js";
import type { StructDescription } from "../core/description.js";
import { ArchiveError, describe, isObject, mismatch, misuse, tagOf } from "../core/errors.js";
import { FieldList, type Fields, setField } from "../core/fields.js";
import type { InputArchive } from "../core/input-archive.js";
import {
  type Body,
  type HotSpots,
  type Infer,
  type SomeType,
  type Type,
  type UnknownType,
  defineType,
} from "../core/type.js";
import { type VersionOptions, loadVersion, saveVersion, versioning } from "../core/versions.js";
import { HotSpot } from "../generate/hot-spot.js";
import { compileStructLoader, compileStructSaver } from "../generate/struct.js";
import type { Maybe } from "./optionals.js";

/** A type for each key. */
type StructFields = Readonly<Record<string, SomeType>>;

/** The keys whose type is a `t.maybe`, and not `any`. */
type MaybeKeys<F> = {
  [K in keyof F]: 0 extends 1 & F[K] ? never : F[K] extends { readonly isMaybe: true } ? K : never;
}[keyof F];

/**
 * Picks the overload for fields that are known to have a `t.maybe`. In a user's generic helper the
 * compiler can work out only `RequiredValue`, so that has an overload of its own.
 */
type WithMaybe<F> = [MaybeKeys<F>] extends [never] ? never : unknown;

type RequiredValue<F> = { -readonly [K in keyof F]: Infer<F[K]> } & {};

export type Flatten<T> = { [K in keyof T]: T[K] } & {};

/** The plain object that a set of fields describes. */
type StructValue<F> = [MaybeKeys<F>] extends [never]
  ? RequiredValue<F>
  : Flatten<
      { -readonly [K in keyof F as Exclude<K, MaybeKeys<F>>]: Infer<F[K]> } & {
        -readonly [K in keyof F as Extract<K, MaybeKeys<F>>]?: F[K] extends Maybe<infer T>
          ? T
          : never;
      }
    >;

/** Reads an older version of a struct and returns the current one. */
type Migration<T> = { readonly migrate: (ar: InputArchive) => T };

/**
 * As a plain function type, this would leave the compiler unaware of the current fields while it
 * reads the function's body, and `"on"` would widen to `string`. A conditional type is filled in first.
 */
type Upgrade<Old, T> = [T] extends [unknown] ? (old: Old) => T : never;

export interface StructOptions<T> extends VersionOptions {
  /** For each older version, how to turn it into the current one. */
  migrations?: Readonly<Record<number, Migration<T>>>;
  /** A property that is not declared would be lost, so saving refuses it unless told to ignore it. */
  extraKeys?: "error" | "ignore";
}

function resolveFields(fields: StructFields): Record<string, UnknownType> {
  if (!isObject(fields)) throw mismatch("an object of types", fields, "misuse");
  const entries = Object.entries(fields as Record<string, UnknownType>);
  return Object.fromEntries(entries.map(([key, type]) => [key, typeOf(type)]));
}

/** The fields of an older version, and the function that upgrades them to the current one. */
export function migration<F extends StructFields, T>(
  fields: F & WithMaybe<F>,
  upgrade: Upgrade<StructValue<F>, T>,
): Migration<T>;
/** The fields of an older version, and the function that upgrades them to the current one. */
export function migration<F extends StructFields, T>(
  fields: F,
  upgrade: Upgrade<RequiredValue<F>, T>,
): Migration<T>;
export function migration<F extends StructFields, T>(
  fields: F,
  upgrade: Upgrade<StructValue<F>, T>,
): Migration<T> {
  const types = resolveFields(fields);
  const list = new FieldList(types);
  return {
    migrate(ar) {
      const old = {};
      list.loaderFor(ar)(ar, old, types);
      return upgrade(old as StructValue<F>);
    },
  };
}

/** A plain object with these fields, in this order. The key of a `t.maybe` is optional. */
export function struct<F extends StructFields>(
  fields: F & WithMaybe<F>,
  options?: StructOptions<StructValue<F>>,
): Type<StructValue<F>>;
/** A plain object with these fields, in this order. */
export function struct<F extends StructFields>(
  fields: F,
  options?: StructOptions<RequiredValue<F>>,
): Type<RequiredValue<F>>;
export function struct<F extends StructFields>(
  fields: F,
  options: StructOptions<StructValue<F>> = {},
): Type<StructValue<F>> {
  const types = resolveFields(fields);
  const list = new FieldList(types);
  const versions = versioning(list, "the struct", options);
  const { version: current = 0, migrations = {} } = options;
  for (const old of Object.keys(migrations)) {
    if (!(Number(old) < current)) throw misuse(`a migration from ${old} needs a version above it`);
  }

  function check(value: unknown, allowedKey?: string): void {
    if (tagOf(value) !== "Object") throw mismatch("an object", value);
    if (options.extraKeys === "ignore") return;
    for (const key in value as Fields) {
      if (Object.hasOwn(types, key) || key === allowedKey || (value as Fields)[key] === undefined)
        continue;
      const reason = `${describe(key)} is not a field of the struct and would be lost; declare it, or set extraKeys: "ignore"`;
      throw new ArchiveError("unknown_field", reason);
    }
  }

  function migrate(ar: InputArchive, version: number): Fields {
    const step = migrations[version];
    if (!step) {
      const reason = `the struct was saved as version ${version}; add migrations[${version}] to upgrade it to ${current}`;
      throw ar.errorAt(new ArchiveError("version", reason), 4);
    }
    const value = step.migrate(ar) as Fields;
    if (tagOf(value) !== "Object")
      throw mismatch("the migration to return an object", value, "misuse");
    return value;
  }

  function migrateInto(ar: InputArchive, version: number, target: Fields | undefined): Fields {
    const value = migrate(ar, version);
    if (target) for (const key of Object.keys(value)) setField(target, key, value[key]);
    return target ?? value;
  }

  // A hook may make its struct anew each time, so only the keys tell that it is the same.
  const owner = JSON.stringify(list.keys);
  const body: Body<Fields> = {
    save(ar, value) {
      ar.archiveObserver?.object?.(value, owner);
      saveVersion(ar, versions);
      list.save(ar, value, types);
    },
    load(ar, target) {
      const version = loadVersion(ar, versions);
      if (version >= current) list.loaderFor(ar)(ar, (target ??= {}), types);
      else target = migrateInto(ar, version, target);
      ar.archiveObserver?.object?.(target, owner);
      return target;
    },
  };

  const saver: HotSpots["saver"] = new HotSpot((dialect) =>
    list.mayInherit ? undefined : compileStructSaver(dialect, description),
  );
  const loader: HotSpots["loader"] = new HotSpot((dialect) =>
    compileStructLoader(dialect, description),
  );
  const description: StructDescription = {
    kind: "struct",
    fields: types,
    version: versions.version,
    ignoresExtraKeys: options.extraKeys === "ignore",
    body,
    owner,
    hot: { saver, loader },
    check,
    saveTag: (ar) => saveVersion(ar, versions),
    loadTag: (ar) => loadVersion(ar, versions),
    migrate,
  };
  const fieldBytes = Object.values(types).reduce((sum, type) => sum + type.minBytes, 0);

  return defineType<Fields>({
    name: "struct",
    // An older version may have been smaller.
    minBytes: current > 0 ? 0 : fieldBytes,
    create: () => ({}),
    description,
    save(ar, value) {
      const compiled = saver.get(ar);
      if (compiled) return compiled(ar, value);
      check(value);
      ar.startNode("struct");
      body.save(ar, value);
      ar.finishNode();
    },
    load(ar, target) {
      const compiled = target ? undefined : loader.get(ar);
      if (compiled) return compiled(ar) as Fields;
      ar.startNode();
      const value = body.load(ar, target);
      ar.finishNode();
      return value;
    },
  }) as unknown as Type<StructValue<F>>;
}
