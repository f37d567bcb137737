import { typeOf } from "../core/class-type.js";
import { isPlainObject, mismatch } from "../core/errors.js";
import { setField } from "../core/fields.js";
import { type Type, type TypeLike, defineNode, erased } from "../core/type.js";
import { Entries, checkDistinct, duplicate } from "./entries.js";
import { intern } from "./intern.js";
import { string } from "./strings.js";

function makeRecord<V>(value: Type<V>): Type<Record<string, V>> {
  const entries = new Entries(string, value);
  return defineNode<Record<string, V>>({
    name: "std::map",
    minBytes: 8,
    create: () => ({}),
    description: { kind: "record", element: erased(value) },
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
        for (let key; (key = ar.nextKey()) !== null;) {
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
