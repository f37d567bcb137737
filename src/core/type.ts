import type { HotSpot } from "../generate/hot-spot.js";
import type { Description } from "./description.js";
import type { InputArchive } from "./input-archive.js";
import type { OutputArchive } from "./output-archive.js";

/** The argument of a `serialize` hook. Testing `isSaving` or `isLoading` narrows it. */
export type Archive = OutputArchive | InputArchive;

/** Says what a value is made of. Build one with the functions under `t`. */
export interface Type<T> {
  /** The C++ name in short, such as `std::vector`. */
  readonly name: string;
  /** Which pointer this is, if it is one. */
  readonly pointer: "shared" | "unique" | "weak" | undefined;
  /** Checks the value and writes it under the archive's next name. */
  readonly save: (ar: OutputArchive, value: T) => void;
  /** Reads the value under the archive's next name; into `target`, if the type made one. */
  readonly load: (ar: InputArchive, target?: T) => T;
  /** @internal The fewest bytes that a value takes in binary; 0 where unknown. */
  readonly minBytes: number;
  /** @internal Makes an empty target, so that a cycle can refer to a value still being loaded. */
  readonly create: (() => T) | undefined;
  /** @internal Its kind and its children. */
  readonly description: Description;
}

/** @internal */
export type Body<T> = Pick<Type<T>, "save" | "load">;

/** @internal The `save` and `load` of a type that can be compiled. */
export interface HotSpots {
  readonly saver: HotSpot<Body<unknown>["save"]>;
  readonly loader: HotSpot<Body<unknown>["load"]>;
}

/**
 * The buffer of a typed array. A property may be declared over `ArrayBuffer` (as `new Uint8Array()`
 * infers) or over `ArrayBufferLike` (as the bare name means), and only `any` fits both.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyBuffer = any;

/** Any class, abstract or not, whatever its constructor. */
export interface AnyClass<T = unknown> {
  readonly prototype: T;
  readonly name: string;
}

interface Saves {
  save(ar: OutputArchive, version: number): void;
}

interface Loads {
  load(ar: InputArchive, version: number): void;
}

interface Serializes {
  serialize(ar: Archive, version: number): void;
}

/** An instance of a class that can be loaded in place. */
export type Serializable = Serializes | Loads;

/** A class with hooks, which is itself a type. */
export type SerializableClass<T> =
  | (new () => T & Serializable)
  | {
      readonly prototype: T & (Serializes | Saves);
      loadAndConstruct(ar: InputArchive, version: number): NoInfer<T>;
    };

/** What every function that wants a type accepts. */
export type TypeLike<T> = Type<T> | SerializableClass<T>;

/** A type or a class with hooks, of whatever values. */
export type SomeType =
  | {
      readonly pointer: unknown;
      readonly save: (ar: OutputArchive, value: never) => void;
      readonly load: (ar: InputArchive) => unknown;
    }
  | SerializableClass<unknown>;

/** The TypeScript type of the values that a type describes. */
export type Infer<K> = K extends { readonly pointer: unknown; load(ar: InputArchive): infer T }
  ? T
  : K extends AnyClass<infer T>
    ? T
    : never;

/**
 * `T` with nothing writable. Saving takes that too, since it only reads. It stops at a tuple, where the
 * compiler would expand a recursive type for ever.
 */
export type Frozen<T> = T extends
  Serializes | Saves | Date | ArrayBufferView | ((...args: never) => unknown)
  ? T
  : T extends Map<infer K, infer V>
    ? ReadonlyMap<Frozen<K>, Frozen<V>>
    : T extends Set<infer E>
      ? ReadonlySet<Frozen<E>>
      : T extends (infer E)[]
        ? E[] extends T
          ? readonly Frozen<E>[]
          : Readonly<T>
        : T extends object
          ? { readonly [K in keyof T]: Frozen<T[K]> }
          : T;

/** A value to be saved as a `Type<T>`. */
export type Saved<T> = NoInfer<T | Frozen<T>>;

/** @internal */
export type UnknownType = Type<unknown>;

/** @internal A type whose values are not the reader's concern, as in a description. */
export function erased<T>(type: Type<T>): UnknownType {
  return type as UnknownType;
}

/** @internal Gives every type the same layout, which keeps calls through types monomorphic. */
export function defineType<T>(parts: Partial<Type<T>> & Body<T> & { name: string }): Type<T> {
  return {
    name: parts.name,
    pointer: parts.pointer,
    save: parts.save,
    load: parts.load,
    minBytes: parts.minBytes ?? 0,
    create: parts.create,
    description: parts.description ?? { kind: "opaque" },
  };
}

/** @internal A type that puts `parts.save` and `parts.load` inside a node of their own. */
export function defineNode<T>(parts: Partial<Type<T>> & Body<T> & { name: string }): Type<T> {
  const { name, save, load } = parts;
  return defineType({
    ...parts,
    save(ar, value) {
      ar.startNode(name);
      save(ar, value);
      ar.finishNode();
    },
    load(ar, target) {
      ar.startNode();
      const value = load(ar, target);
      ar.finishNode();
      return value;
    },
  });
}
