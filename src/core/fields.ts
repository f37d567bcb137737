import { compileFieldLoader, compileFieldSaver, hasKeys } from "../generate/fields.js";
import { HotSpot } from "../generate/hot-spot.js";
import { type Refusal, assign, checkRefusals, fieldOf, refuse } from "./assign.js";
import { typeOf } from "./class-type.js";
import { misuse } from "./errors.js";
import type { InputArchive } from "./input-archive.js";
import type { OutputArchive } from "./output-archive.js";
import type { Type, TypeLike } from "./type.js";
import { VERSION_TAG } from "./versions.js";

/**
 * Any object, with `V` inferred as a plain record of its properties, because TypeScript cannot index
 * a class's `this` type. An object with private members does not fit that record, hence `object`.
 */
export type Properties<V> = { [P in keyof V]: V[P] } | object;

/** A type for each of the properties `K` of `V`. */
export type FieldTypes<V, K extends PropertyKey> = NoInfer<{
  readonly [P in keyof V]?: TypeLike<V[P]> | Writable<V[P]>;
}> & { readonly [P in K]: P extends keyof V ? object : "no such property" };

/** A property that is a read-only collection takes the type of the ordinary one. */
type Writable<T> =
  | Typed<WritableCollection<T>>
  | (undefined extends T ? Typed<WritableCollection<Exclude<T, undefined>>, undefined> : never);

type Typed<T, Or = never> = [T] extends [never] ? never : Type<T | Or>;

type WritableCollection<T> = [T] extends [readonly (infer E)[]]
  ? readonly E[] extends T
    ? E[]
    : never
  : [T] extends [ReadonlyMap<infer K, infer V>]
    ? ReadonlyMap<K, V> extends T
      ? Map<K, V>
      : never
    : [T] extends [ReadonlySet<infer E>]
      ? ReadonlySet<E> extends T
        ? Set<E>
        : never
      : never;

export type Fields = Record<string, unknown>;
export type FieldSpec = Readonly<Record<string, TypeLike<unknown>>>;

export { setField } from "./assign.js";

/** Generated code returns whether the spec has its keys, and does nothing if not. */
type FieldRunner<A> = (ar: A, object: Fields, spec: FieldSpec) => boolean | void;

/** The generated code for the first list that a class's hook gave to `ar.fields`. */
export interface LikelyFieldList {
  run: FieldRunner<unknown> | undefined;
}

function noteAsLikely<A extends OutputArchive | InputArchive>(
  ar: A,
  compiled: FieldRunner<A> | undefined,
): FieldRunner<A> | undefined {
  if (ar.likelyFieldList) ar.likelyFieldList.run ??= compiled as FieldRunner<unknown>;
  return compiled;
}

/** Saves and loads the fields that a spec with these keys names. */
export class FieldList {
  readonly keys: readonly string[];
  /** Some key is the name of a property that every object inherits. */
  readonly mayInherit: boolean;
  private readonly saver: HotSpot<FieldRunner<OutputArchive>>;
  private readonly loader: HotSpot<FieldRunner<InputArchive>>;

  constructor(spec: FieldSpec) {
    // The caller may have changed its object by the time this is compiled.
    const sample = { ...spec };
    this.keys = Object.keys(sample);
    this.mayInherit = this.keys.some((key) => key in Object.prototype);
    // A spec with a mistake must not become the sample that later ones are compiled from.
    for (const key of this.keys) typeOf(sample[key]);
    if (VERSION_TAG in sample) throw misuse(`no field may be named ${VERSION_TAG}`);
    this.saver = new HotSpot((dialect) =>
      this.mayInherit ? undefined : compileFieldSaver(dialect, sample, typeOf),
    );
    this.loader = new HotSpot((dialect) =>
      compileFieldLoader(dialect, sample, typeOf, { assign, refuse, checkRefusals }),
    );
  }

  save(ar: OutputArchive, object: Fields, spec: FieldSpec): void {
    const compiled = noteAsLikely(ar, this.saver.get(ar));
    if (compiled) return void compiled(ar, object, spec);
    for (const key of this.keys) {
      const type = typeOf(spec[key]);
      ar.write(key, fieldOf(object, key, type), type, key);
    }
  }

  /** Returns the function instead of calling it, which spares each level of a deep value a frame. */
  loaderFor(ar: InputArchive): FieldRunner<InputArchive> {
    return noteAsLikely(ar, this.loader.get(ar)) ?? this.loadPlainly;
  }

  private readonly loadPlainly: FieldRunner<InputArchive> = (ar, object, spec) => {
    let refused: Refusal[] | undefined;
    // The iterator of a `for…of` would double this frame.
    for (let index = 0; index < this.keys.length; index++) {
      const key = this.keys[index];
      const type = typeOf(spec[key]);
      ar.archiveObserver?.field?.(object);
      const value = ar.read(key, type, key);
      try {
        assign(object, key, value, type);
      } catch (error) {
        refused = refuse(refused, object, key, value, error);
      }
    }
    if (refused) checkRefusals(object, refused);
  };
}

// Bounds the search, and the memory of a hook that makes up its keys as it goes.
const MAX_LISTS_PER_CLASS = 32;
const listsByClass = new WeakMap<object, FieldList[]>();

/** A hook builds its spec anew on every call, so it is recognised by its class and its keys. */
export function fieldListFor(object: object, spec: FieldSpec): FieldList {
  // Any function will do as the key, and this is far quicker to get than the prototype.
  const { constructor } = object;
  const key = typeof constructor === "function" ? constructor : Object;
  let lists = listsByClass.get(key);
  if (!lists) listsByClass.set(key, (lists = []));
  for (const list of lists) if (hasKeys(spec, list.keys)) return list;
  const list = new FieldList(spec);
  if (lists.length < MAX_LISTS_PER_CLASS) lists.push(list);
  return list;
}
