// Random nested types. Beside what leaves.mjs describes, a type may say:
//   isObject  its values have an identity in JavaScript, so a shared pointer to one can recur
//   empties   which of null and undefined it uses; a wrapper that needs the same one cannot hold it

import { LEAVES, float, integer, string } from "./leaves.mjs";

const join = (items, language) => items.map((item) => item[language]).join(", ");

/** Collects the declarations that the types and values refer to, in both languages. */
export class Generator {
  types = { cpp: [], ts: [] };
  values = { cpp: [], ts: [] };
  #count = 0;

  constructor(dice) {
    this.dice = dice;
  }

  type(depth) {
    if (depth === 0) return this.dice.pick(LEAVES)(this.dice);
    return this.dice.pick(COMPOSITES)(this, () => this.type(depth - 1));
  }

  /** One deep part and up to two leaves, in any order; more would take too long to compile. */
  parts(inner, min = 0, max = 2) {
    const parts = this.dice.some(min, max, () => this.type(0));
    parts.splice(this.dice.below(parts.length + 1), 0, inner());
    return parts;
  }

  name(prefix) {
    return `${prefix}${this.#count++}`;
  }

  declare(where, cpp, ts) {
    where.cpp.push(cpp);
    where.ts.push(ts);
  }
}

/** A type whose value is a list of items that `items` makes. */
function listOf(cpp, ts, items, { open = "[", close = "]", build = `of<${cpp}>` } = {}) {
  const value = (all = items()) => ({
    cpp: `${build}(${join(all, "cpp")})`,
    ts: open + join(all, "ts") + close,
  });
  return { cpp, ts, value, isObject: true };
}

// std::deque claims to be copyable whatever it holds, and then fails to compile.
const isCopyable = (type) => !type.isMoveOnly;
const holding = (parts, type) => ({ ...type, isMoveOnly: !parts.every(isCopyable) });

function sequence({ dice }, inner) {
  const item = inner();
  const kinds = ["vector", "vector", "list", "forward_list"];
  const kind = dice.pick(isCopyable(item) ? [...kinds, "deque", "queue", "stack"] : kinds);
  const isAdapter = kind === "queue" || kind === "stack";
  const ts = `t.${isAdapter ? kind : "vector"}(${item.ts})`;
  const cpp = `std::${kind}<${item.cpp}>`;
  const build = isAdapter ? `adapter<${cpp}>` : undefined;
  const items = () => dice.some(dice.pick([0, 1, 1, 2]), 3, () => item.value());
  return holding([item], listOf(cpp, ts, items, { build }));
}

function typedArray({ dice }) {
  const [Class, item] = dice.pick([
    ["Float32Array", float(dice, false)],
    ["Float64Array", float(dice, true)],
    ["Int16Array", integer(dice, ["std::int16_t", "int16", 16])],
    ["BigUint64Array", integer(dice, ["std::uint64_t", "uint64", 64])],
  ]);
  const items = () => dice.some(0, 5, () => item.value());
  const around = { open: `${Class}.of(`, close: ")" };
  return listOf(`std::vector<${item.cpp}>`, `t.typedArray(${Class})`, items, around);
}

function array({ dice }, inner) {
  const item = inner();
  const length = 1 + dice.below(3);
  const cpp = `std::array<${item.cpp}, ${length}>`;
  const items = () => dice.some(length, length, () => item.value());
  const build = `braced<${cpp}>`;
  return holding([item], listOf(cpp, `t.array(${item.ts}, ${length})`, items, { build }));
}

function product(kind, parts) {
  const cpp = `std::${kind}<${join(parts, "cpp")}>`;
  const items = () => parts.map((part) => part.value());
  return holding(parts, listOf(cpp, `t.${kind}(${join(parts, "ts")})`, items, { build: cpp }));
}

const pair = (generator, inner) => product("pair", generator.parts(inner, 1, 1));
const tuple = (generator, inner) => product("tuple", generator.parts(inner));

/** Keys in the order that a std::map keeps them. */
function sortedKeys(dice, key, mayRepeat) {
  const all = dice.some(0, 4, () => key.value());
  const distinct = [...new Map(all.map((value) => [value.order, value])).values()];
  const keys = mayRepeat ? [...distinct, ...distinct.slice(0, 1)] : distinct;
  return keys.sort((a, b) => (a.order > b.order) - (a.order < b.order));
}

function set({ dice }) {
  const key = dice.pick([integer, string])(dice);
  const around = { open: "new Set([", close: "])" };
  return listOf(`std::set<${key.cpp}>`, `t.set(${key.ts})`, () => sortedKeys(dice, key), around);
}

function map({ dice }, inner) {
  const [key, item] = [dice.pick([integer, string])(dice), inner()];
  const kind = dice.pick(["map", "map", "multimap"]);
  const entries = () =>
    sortedKeys(dice, key, kind === "multimap").map((first) => {
      const both = [first, item.value()];
      return {
        cpp: `std::pair<${key.cpp}, ${item.cpp}>(${join(both, "cpp")})`,
        ts: `[${join(both, "ts")}]`,
      };
    });
  const cpp = `std::${kind}<${key.cpp}, ${item.cpp}>`;
  const around = kind === "map" ? { open: "new Map([", close: "])" } : {};
  return holding([item], listOf(cpp, `t.${kind}(${key.ts}, ${item.ts})`, entries, around));
}

/** A type that is either `empty` or what `full` makes. */
function maybe({ dice }, item, empty, type, full) {
  if (item.empties?.includes(empty)) return item;
  const value = () => (dice.below(5) === 0 ? { cpp: `${type.cpp}()`, ts: empty } : full());
  return { ...type, value, empties: [empty, ...(item.empties ?? [])] };
}

function optional(generator, inner) {
  const item = inner();
  const cpp = `std::optional<${item.cpp}>`;
  const type = holding([item], { cpp, ts: `t.optional(${item.ts})` });
  return maybe(generator, item, "undefined", type, (value = item.value()) => ({
    cpp: `${cpp}(std::in_place, ${value.cpp})`,
    ts: value.ts,
  }));
}

function variant(generator, inner) {
  // cereal cannot load a variant that lists a type twice.
  const parts = [...new Map(generator.parts(inner, 1).map((part) => [part.cpp, part])).values()];
  const cpp = `std::variant<${join(parts, "cpp")}>`;
  const value = (index = generator.dice.below(parts.length), held = parts[index].value()) => ({
    cpp: `${cpp}(std::in_place_index<${index}>, ${held.cpp})`,
    ts: `{ index: ${index}, value: ${held.ts} }`,
  });
  return holding(parts, { cpp, ts: `t.variant(${join(parts, "ts")})`, value, isObject: true });
}

function pointer(generator, inner) {
  const item = inner();
  return pointerTo(generator, item, item, () => item);
}

/** `declared` is the pointer's own type, and `dynamic` chooses the type of each new pointee. */
function pointerTo(generator, item, declared, dynamic) {
  const { dice, values } = generator;
  const kind = dice.pick(["shared", "shared", "unique"]);
  const cpp = `std::${kind}_ptr<${declared.cpp}>`;
  const type = { cpp, ts: `t.${kind}(${declared.ts})`, isMoveOnly: kind === "unique" };
  const earlier = [];
  return maybe(generator, item, "null", type, () => {
    if (earlier.length > 0 && dice.below(2) === 0) return dice.pick(earlier);
    const pointee = dynamic();
    const value = pointee.value();
    const made = `${cpp}(new ${pointee.cpp}(${value.cpp}))`;
    if (kind === "unique" || !pointee.isObject) return { cpp: made, ts: value.ts };
    const name = generator.name("shared");
    generator.declare(values, `const auto ${name} = ${made};`, `const ${name} = ${value.ts};`);
    earlier.push({ cpp: name, ts: name });
    return earlier.at(-1);
  });
}

/** A struct or a class, with or without a version. `Base` makes it a polymorphic class. */
function record(generator, inner, { Base, isClass = generator.dice.below(2) === 0 } = {}) {
  const { dice, types } = generator;
  const own = generator.parts(inner).map((part) => ({ ...part, key: generator.name("field") }));
  const fields = [...(Base?.fields ?? []), ...own];
  const name = generator.name("Type");
  // A derived class inherits its base's hook, so both take a version or neither does.
  const isVersioned = Base?.isVersioned ?? dice.below(2) === 0;
  const version = dice.below(9);
  const parent = Base?.cpp;

  const saved = own.map(({ key }) => `CEREAL_NVP(${key})`);
  if (parent) saved.unshift(`cereal::base_class<${parent}>(this)`);
  const cpp = `struct ${name}${parent ? ` : ${parent}` : Base ? " : Virtual" : ""} {
  ${own.map((field) => `${field.cpp} ${field.key};`).join(" ")}
  template <class A> void serialize(A& ar${isVersioned ? ", std::uint32_t" : ""}) {
    ar(${saved.join(", ")});
  }
};
${isVersioned ? `CEREAL_CLASS_VERSION(${name}, ${version})` : ""}
${parent ? `CEREAL_REGISTER_TYPE(${name})` : ""}`;

  const spec = `{ ${own.map((field) => `${field.key}: ${field.ts}`).join(", ")} }`;
  const ts = isClass
    ? `class ${name} ${parent ? `extends ${parent} ` : ""}{
  ${isVersioned ? `static classVersion = ${version};` : ""}
  serialize(ar) { ${parent ? `ar.base(this, ${parent}); ` : ""}ar.fields(this, ${spec}); }
}`
    : `const ${name} = t.struct(${spec}, { ${isVersioned ? `version: ${version}` : ""} });`;
  generator.declare(types, cpp, ts);

  function value() {
    const all = fields.map((field) => ({ ...field.value(), key: field.key }));
    const assignments = all.map((field) => `made.${field.key} = ${field.cpp};`).join(" ");
    const object = `{ ${all.map((field) => `${field.key}: ${field.ts}`).join(", ")} }`;
    return {
      cpp: `[] { ${name} made{}; ${assignments} return made; }()`,
      ts: isClass ? `make(${name}, ${object})` : object,
    };
  }
  return holding(fields, { cpp: name, ts: name, value, isObject: true, fields, isVersioned });
}

function polymorphic(generator, inner) {
  const Base = record(generator, () => generator.type(0), { Base: {}, isClass: true });
  const Derived = record(generator, inner, { Base, isClass: true });
  const name = generator.name("family");
  generator.types.ts.push(`const ${name} = t.polymorphic(${Base.ts}, { ${Derived.ts} });`);
  const dynamic = () => generator.dice.pick([Base, Derived, Derived]);
  return pointerTo(generator, Base, { cpp: Base.cpp, ts: name }, dynamic);
}

// prettier-ignore
const COMPOSITES = [
  sequence, sequence, sequence, typedArray, array, pair, tuple, set, map, map,
  optional, optional, variant, pointer, pointer, record, record, polymorphic,
];
