import { typeOf } from "../core/class-type.js";
import { mismatch, tagOf } from "../core/errors.js";
import { type Type, type TypeLike, defineNode, erased } from "../core/type.js";
import { Entries, checkDistinct, checkUnchanged, duplicate } from "./entries.js";
import { intern } from "./intern.js";

function makeSet<T>(element: Type<T>): Type<Set<T>> {
  return defineNode<Set<T>>({
    name: "std::set",
    minBytes: 8,
    create: () => new Set(),
    description: { kind: "set", element: erased(element) },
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

function makeMap<K, V>(key: Type<K>, value: Type<V>): Type<Map<K, V>> {
  const entries = new Entries(key, value);
  return defineNode<Map<K, V>>({
    name: "std::map",
    minBytes: 8,
    create: () => new Map(),
    description: { kind: "map", key: erased(key), value: erased(value) },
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
    description: { kind: "multimap", key: erased(key), value: erased(value) },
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
