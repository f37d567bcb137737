// Random declarations with hooks, bases, deferment, pointers and versions, and values of them.

import { Dice } from "../../fuzz/dice";

// The formats' own words, and a few others to sort around them.
const NAMES =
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

/** The model's type for the library `t`, less the members that `isSkipped` picks. */
export function declare(t, root, isSkipped = (_member) => false) {
  const types = new Map();
  const classes = new Map();
  const typeOf = (model) => types.get(model) ?? types.set(model, make(model)).get(model);

  function classOf(model, Base: new () => object = class {}) {
    class Random extends Base {
      static classVersion = model.version;
      serialize(ar, version) {
        if (version !== (model.version ?? 0)) throw new Error(`told version ${version}`);
        for (const member of model.members.filter((each) => !isSkipped(each))) {
          const { name, property } = member;
          const type = typeOf(member.model);
          const run = () => void (this[property] = ar.value(name, this[property], type));
          if (member.isBase) ar.base(this, type);
          else if (member.isDeferred) ar.defer(run);
          else run();
        }
      }
    }
    classes.set(model, Random);
    return Random;
  }

  function make(model) {
    if (model.kind === "object") {
      if (model.isClass) return classOf(model);
      const kept = model.members.filter((member) => !isSkipped(member));
      const fields = kept.map((member) => [member.name, typeOf(member.model)]);
      return t.struct(Object.fromEntries(fields), { version: model.version });
    }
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
  return { type: typeOf(root), typeOf, create, classes };
}

/** A value in which objects are shared, and pointers form cycles. */
export function randomValue(dice, root, declared) {
  const { below, pick, some } = dice;
  const made = new Map();
  let budget = 12;

  function fill(object, model) {
    for (const member of model.members) {
      if (member.isBase) fill(object, member.model);
      else object[member.property] = valueOf(member.model);
    }
    return object;
  }

  function valueOf(model) {
    const item = () => valueOf(model.item);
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

/** What a value holds in the members that are not skipped, with its classes and what it shares. */
export function outline(value, root, declared, isSkipped = (_member) => false) {
  const seen = new Map();
  function walk(value, model) {
    if (value === null || value === undefined) return String(value);
    if (model.kind === "object") {
      return model.members
        .filter((member) => !isSkipped(member))
        .map((member) => walk(member.isBase ? value : value[member.property], member.model));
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
