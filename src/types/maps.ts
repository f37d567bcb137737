import { typeOf } from "../core/class-type.js";
import { ArchiveError, describe, isObject, mismatch, tagOf } from "../core/errors.js";
import { setField } from "../core/fields.js";
import type { InputArchive } from "../core/input-archive.js";
import type { OutputArchive } from "../core/output-archive.js";
import { type Type, type TypeLike, defineNode } from "../core/type.js";
import { intern } from "./intern.js";
import { resolved } from "./lazy.js";
import { string } from "./strings.js";

function duplicate(key: unknown): ArchiveError {
  return new ArchiveError("duplicate_key", `the key ${describe(key)} occurs twice`);
}

function innermost<T>(type: Type<T>): Type<T> {
  // A type may wrap itself, through `t.lazy`.
  const seen = new Set<unknown>();
  while ((type = resolved(type)).inner && seen.size < seen.add(type).size)
    type = type.inner as Type<T>;
  return type;
}

/** Keys that differ here may be stored as equal, and such a file would not load. */
function checkDistinct<K>(ar: OutputArchive, keys: Iterable<K>, type: Type<K>): void {
  const { name } = type.inner || type.resolve ? innermost(type) : type;
  const toWidth = name === "float" ? Math.fround : Number;
  const rounds = name === "float" || (ar.round && name.endsWith("double"));
  if (!rounds && (name !== "std::string" || ar.options.loneSurrogates !== "replace")) return;
  const stored = new Set<unknown>();
  for (const key of keys) {
    if (typeof key !== (rounds ? "number" : "string")) continue;
    const form = rounds
      ? toWidth(ar.round?.(toWidth(key as number)) ?? (key as number))
      : (key as string).replace(/\p{Cs}/gu, "\ufffd");
    if (stored.size < stored.add(form).size) continue;
    throw duplicate(key).hint(
      rounds ? "keys are rounded to float32, or to the precision" : "lone surrogates are replaced",
    );
  }
}

/** A hook that adds to a collection while it is being saved would falsify its size tag. */
function checkUnchanged(saved: number, size: number): void {
  if (saved !== size)
    throw new ArchiveError("misuse", "the collection changed while it was being saved");
}

function makeSet<T>(element: Type<T>): Type<Set<T>> {
  return defineNode<Set<T>>({
    name: "std::set",
    minBytes: 8,
    create: () => new Set(),
    save(ar, items) {
      if (tagOf(items) !== "Set") throw mismatch("a Set", items);
      checkDistinct(ar, items, element);
      const { size } = items;
      ar.writeSize(size);
      let index = 0;
      for (const item of items) ar.write(null, item, element, index++);
      checkUnchanged(index, size);
    },
    load(ar, items = new Set()) {
      const size = ar.readSize(element.minBytes);
      for (let index = 0; index < size; index++) {
        const item = ar.read(null, element, index);
        if (items.add(item).size === index) throw duplicate(item).within(index);
      }
      return items;
    },
  });
}

/** A Set: `std::set` or `unordered_set`. For a `multiset`, use `t.vector`. */
export function set<T>(element: TypeLike<T>): Type<Set<T>> {
  return intern(makeSet<T>, typeOf(element));
}

/** The size tag and the `key`/`value` nodes that every kind of map shares. */
class Entries<K, V> {
  constructor(
    private readonly key: Type<K>,
    private readonly value: Type<V>,
  ) {}

  save(ar: OutputArchive, entries: Iterable<readonly [K, V]>, size: number): void {
    ar.writeSize(size);
    let index = 0;
    for (const entry of entries) {
      try {
        if (!Array.isArray(entry) || entry.length !== 2)
          throw mismatch("a [key, value] pair", entry);
        ar.startNode("cereal::MapItem");
        ar.write("key", entry[0], this.key, "key");
        ar.write("value", entry[1], this.value, "value");
        ar.finishNode();
      } catch (thrown) {
        throw ar.blame(thrown, index);
      }
      index++;
    }
    checkUnchanged(index, size);
  }

  /** `add` returns false for a key that is there already. */
  load(ar: InputArchive, add: (key: K, value: V) => boolean): void {
    const size = ar.readSize(this.key.minBytes + this.value.minBytes);
    for (let index = 0; index < size; index++) {
      try {
        ar.startNode();
        const key = ar.read("key", this.key, "key");
        if (!add(key, ar.read("value", this.value, "value"))) throw duplicate(key);
        ar.finishNode();
      } catch (thrown) {
        throw ar.blame(thrown, index);
      }
    }
  }
}

function makeMap<K, V>(key: Type<K>, value: Type<V>): Type<Map<K, V>> {
  const entries = new Entries(key, value);
  return defineNode<Map<K, V>>({
    name: "std::map",
    minBytes: 8,
    create: () => new Map(),
    save(ar, items) {
      if (tagOf(items) !== "Map") throw mismatch("a Map", items);
      checkDistinct(ar, items.keys(), key);
      entries.save(ar, items, items.size);
    },
    load(ar, items = new Map()) {
      entries.load(ar, (k, v) => items.size < items.set(k, v).size);
      return items;
    },
  });
}

/** A Map: `std::map` or `unordered_map`. Entries keep their order. */
export function map<K, V>(key: TypeLike<K>, value: TypeLike<V>): Type<Map<K, V>> {
  return intern(makeMap<K, V>, typeOf(key), typeOf(value));
}

function makeMultimap<K, V>(key: Type<K>, value: Type<V>): Type<[K, V][]> {
  const entries = new Entries(key, value);
  return defineNode<[K, V][]>({
    name: "std::multimap",
    minBytes: 8,
    create: () => [],
    save(ar, items) {
      if (!Array.isArray(items)) throw mismatch("an array of pairs", items);
      entries.save(ar, items, items.length);
    },
    load(ar, items = []) {
      entries.load(ar, (k, v) => items.push([k, v]) > 0);
      return items;
    },
  });
}

/** An array of `[key, value]` pairs: `std::multimap` or `unordered_multimap`. */
export function multimap<K, V>(key: TypeLike<K>, value: TypeLike<V>): Type<[K, V][]> {
  return intern(makeMultimap<K, V>, typeOf(key), typeOf(value));
}

/** True of object literals from any realm, and of objects with no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function makeRecord<V>(value: Type<V>): Type<Record<string, V>> {
  const entries = new Entries(string, value);
  return defineNode<Record<string, V>>({
    name: "std::map",
    minBytes: 8,
    create: () => ({}),
    save(ar, object) {
      if (!isPlainObject(object)) throw mismatch("a plain object", object);
      const keys = Object.keys(object);
      checkDistinct(ar, keys, string);
      if (ar.isJsonLike) for (const key of keys) ar.write(key, object[key], value, key);
      else entries.save(ar, Object.entries(object), keys.length);
    },
    load(ar, object = {}) {
      const add = (key: string, item: V): boolean => {
        if (Object.hasOwn(object, key)) return false;
        setField(object, key, item);
        return true;
      };
      if (!ar.isJsonLike) entries.load(ar, add);
      else {
        for (let key; (key = ar.getNodeName()) !== null;) {
          if (!add(key, ar.read(key, value, key))) throw duplicate(key);
        }
      }
      return object;
    },
  });
}

/** An object with any string keys: an object in JSON, `std::map<std::string, V>` elsewhere. */
export function record<V>(value: TypeLike<V>): Type<Record<string, V>> {
  return intern(makeRecord<V>, typeOf(value));
}
