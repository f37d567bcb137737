import { typeOf } from "../core/class-type.js";
import { isPlainObject, mismatch } from "../core/errors.js";
import { setField } from "../core/fields.js";
import type { OutputArchive } from "../core/output-archive.js";
import { type Type, type TypeLike, defineNode, erased } from "../core/type.js";
import { Entries, checkDistinct, duplicate } from "./entries.js";
import { intern } from "./intern.js";
import { emptiesAlike, hidesUndefined, showsNull } from "./optionals.js";
import { string } from "./strings.js";

/** The key of a record is data, so it stays even where a field's would be left out. */
function saveItem<V>(ar: OutputArchive, key: string, item: V, type: Type<V>): void {
  if (item !== undefined || !hidesUndefined(ar, type)) return ar.write(key, item, type, key);
  if (showsNull(ar, type)) throw emptiesAlike().within(key);
  ar.setNextName(key);
  ar.writeNull();
}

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
      if (ar.isJsonLike) for (const key of keys) saveItem(ar, key, object[key], value);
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
        const isNullUndefined = hidesUndefined(ar, value) && !showsNull(ar, value);
        for (let key; (key = ar.nextRecordKey()) !== null;) {
          if (isNullUndefined) ar.setNextName(key);
          const item =
            isNullUndefined && ar.readNull() ? (undefined as V) : ar.read(key, value, key);
          if (!add(key, item)) throw duplicate(key);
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
