// Random declarations with hooks, bases, deferment, pointers and versions, and values of them.

import { Dice } from "../../fuzz/dice";

// The formats' own words, and a few others to sort around them.
export const NAMES =
  "value0 value1 value2 value10 id data key value ptr_wrapper polymorphic_id polymorphic_name valid nullopt next a m z".split(
    " ",
  );
// Some look like the ids that pointers and class names have.
const NUMBERS = [0, 1, 2, 7, 2 ** 31 + 1, 2 ** 31 + 2];

export function diceOf(seed) {
  const dice = new Dice(seed, 0);
  const below = (count) => dice.below(count);
  const pick = (items) => items[below(items.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  return { below, pick, some };
}

/** A description of a type. `uses` says whether hooks defer values, and save some without a name. */
export function randomModel(dice, uses) {
  const { below, pick } = dice;
  const targets = [];
  let serial = 0;

  function object(depth, mayDefer, isClass = below(3) > 0) {
    const members = [];
    const model = { kind: "object", isClass, members, version: pick([undefined, undefined, 1, 2]) };
    for (let count = 1 + below(4); count > 0; count--) {
      const name = pick(NAMES);
      const property = `p${serial++}`;
      const how = isClass ? below(8) : 7;
      if (how === 0 && depth > 0)
        members.push({
          property,
          name: null,
          isBase: true,
          model: object(depth - 1, mayDefer, true),
        });
      else if (how === 1 && mayDefer)
        members.push({
          property,
          name: pick([null, name]),
          isDeferred: true,
          model: any(depth, mayDefer),
        });
      else if (how === 2 && uses.unnamed)
        members.push({ property, name: null, model: any(depth, mayDefer) });
      else if (!members.some((member) => member.name === name))
        members.push({ property: isClass ? property : name, name, model: any(depth, mayDefer) });
    }
    return model;
  }

  function pointer(depth, mayDefer) {
    const usable = targets.filter((target) => mayDefer || !target.mayDefer);
    if (usable.length > 0 && below(3) > 0) return pick(usable);
    const isPolymorphic = below(2) === 0;
    const target = { kind: "shared", isPolymorphic, mayDefer, id: serial++, classes: [] };
    targets.push(target);
    for (let count = isPolymorphic ? 2 : 1; count > 0; count--)
      target.classes.push(object(depth, mayDefer, true));
    return target;
  }

  function any(depth, mayDefer) {
    const kind =
      depth === 0
        ? ""
        : pick([
            "",
            "object",
            "object",
            "shared",
            "shared",
            "vector",
            "array",
            "record",
            "optional",
          ]);
    if (kind === "") return { kind: pick(["uint32", "uint32", "string"]) };
    if (kind === "object") return object(depth - 1, mayDefer);
    if (kind === "shared") return pointer(depth - 1, mayDefer);
    // Deferred values follow the order of their owners, which a record has only in its keys.
    const item = any(depth - 1, mayDefer && kind !== "record");
    return kind === "optional" && item.kind === kind ? item : { kind, item };
  }

  return object(3, uses.deferment);
}

/**
 * The model's type for the library `t`. `revise` gives each object as a later program declares it:
 * with other `members`, or with a `laterVersion` that still reads the old one.
 */
export function declare(t, root, revise = (model) => model) {
  const types = new Map();
  const classes = new Map();
  const typeOf = (model) => types.get(model) ?? types.set(model, make(model)).get(model);

  function classOf(model, Base: new () => object = class {}) {
    const { members, laterVersion } = revise(model);
    class Random extends Base {
      static classVersion = laterVersion ?? model.version;
      static untaggedVersion = laterVersion && !model.version ? 0 : undefined;
      serialize(ar, version) {
        if (version !== (model.version ?? 0)) throw new Error(`told version ${version}`);
        for (const member of members) {
          const { name, property } = member;
          const type = typeOf(member.model);
          const run = () => void (this[property] = ar.value(name, this[property], type));
          if (member.isBase) ar.base(this, type, name ?? undefined);
          else if (member.isDeferred) ar.defer(run);
          else run();
        }
      }
    }
    classes.set(model, Random);
    return Random;
  }

  function structOf(model) {
    const { members, laterVersion } = revise(model);
    const fields = Object.fromEntries(members.map((each) => [each.name, typeOf(each.model)]));
    if (!laterVersion) return t.struct(fields, { version: model.version });
    return t.struct(
      { later: t.uint8 },
      {
        version: laterVersion,
        untaggedVersion: model.version ? undefined : 0,
        migrations: { [model.version ?? 0]: t.migration(fields, (old) => ({ ...old, later: 0 })) },
      },
    );
  }

  function make(model) {
    if (model.kind === "object") return model.isClass ? classOf(model) : structOf(model);
    if (model.kind === "added")
      return model.hasDefault ? t.withDefault(t.uint32, model.value) : t.uint32;
    if (model.kind !== "shared")
      return model.item ? t[model.kind](typeOf(model.item), 2) : t[model.kind];
    if (!model.isPolymorphic) return t.shared(typeOf(model.classes[0]));
    class Base {}
    const named = model.classes.map((each, index) => [
      `C${model.id}.${index}`,
      classOf(each, Base),
    ]);
    return t.shared(t.polymorphic(Base, Object.fromEntries(named)));
  }

  const create = (model) => {
    if (!classes.has(model)) typeOf(model);
    return model.isClass ? new (classes.get(model))() : {};
  };
  return { type: typeOf(root), typeOf, create, classes, revise };
}

/** A value in which objects are shared, and pointers form cycles. */
export function randomValue(dice, root, declared) {
  const { below, pick, some } = dice;
  const made = new Map();
  let budget = 12;

  function fill(object, model) {
    for (const member of declared.revise(model).members) {
      if (member.isBase) fill(object, member.model);
      else object[member.property] = valueOf(member.model);
    }
    return object;
  }

  function valueOf(model) {
    const item = () => valueOf(model.item);
    if (model.kind === "added") return model.value;
    if (model.kind === "uint32") return pick(NUMBERS);
    if (model.kind === "string") return pick(["", "text", "C1.0", "1"]);
    if (model.kind === "object") return fill(declared.create(model), model);
    if (model.kind === "vector") return some(3, item);
    if (model.kind === "array") return [item(), item()];
    if (model.kind === "optional") return below(4) ? (item() ?? undefined) : undefined;
    if (model.kind === "record") return Object.fromEntries(some(3, () => [pick(NAMES), item()]));
    declared.typeOf(model);
    const pool = made.get(model) ?? made.set(model, []).get(model);
    if (budget === 0 || below(2) === 0) return pool.length > 0 ? pick(pool) : null;
    budget--;
    const chosen = pick(model.classes);
    pool.push(declared.create(chosen));
    return fill(pool.at(-1), chosen);
  }

  return valueOf(root);
}

/**
 * What a value holds, with its classes and what it shares. For a value that is to be saved, `reader`
 * is the program that will load it, and the result is what that should get.
 */
export function outline(value, root, declared, reader = declared) {
  const seen = new Map();
  function walk(value, model) {
    if (model.kind === "added" && reader !== declared) return model.value;
    if (value === null || value === undefined) return String(value);
    if (model.kind === "object") {
      return reader
        .revise(model)
        .members.map((member) =>
          walk(member.isBase ? value : value[member.property], member.model),
        );
    }
    if (model.kind === "shared") {
      if (seen.has(value)) return `object ${seen.get(value)}`;
      seen.set(value, seen.size);
      const index = model.classes.findIndex(
        (each) => declared.classes.get(each) === value.constructor,
      );
      return [`class ${index}`, walk(value, model.classes[index])];
    }
    if (model.kind === "optional") return walk(value, model.item);
    if (model.kind === "record")
      return Object.keys(value)
        .sort()
        .map((key) => [key, walk(value[key], model.item)]);
    return model.item ? value.map((item) => walk(item, model.item)) : value;
  }
  return walk(value, root);
}
