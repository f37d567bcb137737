// `t.dynamic` and `t.schema` load as a whole, with no field for an archive to find missing. So where
// one of them is the state, or a schema is part of it, `initial` is applied to the loaded value.

import { json } from "../archives/json/index.js";
import { JSONInputArchive } from "../archives/json/input.js";
import { resolved } from "../core/description.js";
import { ArchiveError, isPlainObject } from "../core/errors.js";
import { type Fields, setField } from "../core/fields.js";
import { type Type, type UnknownType, defineType, erased } from "../core/type.js";
import { dynamic } from "../types/dynamic/dynamic.js";
import { fits } from "./guide.js";

/** A key of `initial` that has no value in the state. */
interface Gap {
  readonly holder: Fields;
  readonly key: string;
  readonly path: readonly string[];
  readonly value: unknown;
}

/**
 * Goes through the plain objects that stand in the same place in the state and in two results of
 * `initial`. A key that only one result has is no field but made up, such as a random id.
 */
function gapsIn(state: unknown, initial: () => unknown): Gap[] {
  const gaps: Gap[] = [];
  const seen = new Set<unknown>();
  const places: [unknown, unknown, unknown, string[]][] = [[state, initial(), initial(), []]];
  for (const [holder, first, second, above] of places) {
    if (!isPlainObject(holder) || !isPlainObject(first) || !isPlainObject(second)) continue;
    if (seen.size === seen.add(holder).size) continue;
    for (const [key, value] of Object.entries(first)) {
      if (value === undefined || !Object.hasOwn(second, key)) continue;
      const path = [...above, key];
      const own = Object.hasOwn(holder, key) ? holder[key] : undefined;
      if (own === undefined) gaps.push({ holder, key, path, value });
      else places.push([own, value, second[key], path]);
    }
  }
  return gaps;
}

const isAbsent = ({ holder, key }: Gap): boolean => !Object.hasOwn(holder, key);

/** Saves `value` as one type, and loads it as another. */
function convert(value: unknown, from: UnknownType, to: UnknownType, userData: unknown): unknown {
  const options = { userData, deepGraphs: true, indent: 0, maxTextSize: Infinity };
  const ar = new JSONInputArchive(json.encode(value, from, options), options);
  // With `read`, the path of an error has no step for this root.
  const converted = ar.read(null, to);
  ar.serializeDeferments();
  return converted;
}

/** Nothing says which keys are fields. So a deleted key is saved as `undefined`, and any other is new. */
function fillingDynamic(type: UnknownType, initial: () => unknown): UnknownType {
  return defineType({
    name: type.name,
    save(ar, state) {
      if (!gapsIn(state, initial).some(isAbsent)) return type.save(ar, state);
      const copy = convert(state, type, type, ar.userData);
      for (const { holder, key } of gapsIn(copy, initial)) setField(holder, key, undefined);
      type.save(ar, copy);
    },
    load(ar) {
      const state = type.load(ar);
      for (const gap of gapsIn(state, initial)) {
        if (isAbsent(gap)) setField(gap.holder, gap.key, gap.value);
        else delete gap.holder[gap.key];
      }
      return state;
    },
  });
}

function isAt({ path }: Gap, error: ArchiveError): boolean {
  const place = new ArchiveError(error.code, "");
  for (const step of [...path].reverse()) place.within(step);
  return place.path === error.path;
}

/** Only the keys that the schema complains of are filled, so an optional one stays deleted. */
export function fillingSchema(type: UnknownType, initial: () => unknown): UnknownType {
  const unchecked = dynamic();
  return defineType({
    name: type.name,
    save: type.save,
    load(ar) {
      const state = unchecked.load(ar);
      for (;;) {
        try {
          return convert(state, unchecked, type, ar.userData);
        } catch (error) {
          if (!(error instanceof ArchiveError)) throw error;
          const gap = gapsIn(state, initial).find((each) => isAbsent(each) && isAt(each, error));
          if (!gap && error.code === "wrong_type")
            error.hint("if the key is new, give it a default in the schema");
          // The place is one in the converted text; the archive will give its own.
          if (!gap) throw Object.assign(error, { line: undefined, column: undefined });
          setField(gap.holder, gap.key, gap.value);
        }
      }
    },
  });
}

const isUntyped = ({ description }: UnknownType): boolean =>
  description.kind === "dynamic" || description.kind === "schema";

/** A schema that takes even this Set checks nothing, and counts as `t.dynamic`. */
export function isSchema(type: UnknownType): boolean {
  return isUntyped(type) && !fits(new Set([0n, null]), type);
}

/** The type of a state, made to take missing keys from `initial` if it is one of those two. */
export function fillingRoot<T>(type: Type<T>, initial: () => T | undefined): Type<T> {
  const root = erased(resolved(type));
  if (!isUntyped(root)) return type;
  return (isSchema(root) ? fillingSchema : fillingDynamic)(root, initial) as Type<T>;
}
