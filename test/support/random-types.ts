// Random nested types, each with random values of it.

import { t } from "cereal-ts";
import fc from "fast-check";

interface RandomType {
  type: never;
  values: fc.Arbitrary<unknown>;
  /** How fast-check shows it in a failure. */
  toString(): string;
}

const random = (label, type, values) => ({ type, values, toString: () => label }) as RandomType;
const few = (values) => fc.array(values, { maxLength: 3 });
const orEmpty = (values, nil) => fc.option(values, { nil, freq: 3 });
const integers = (min, max) => fc.integer({ min, max });

// XML cannot hold NUL. The long ones lie on both sides of the writers' thresholds.
const strings = fc
  .oneof(
    fc.string({ unit: "binary-ascii" }),
    fc.string({ unit: "binary" }),
    fc.tuple(fc.constantFrom("a", "é", "😀"), integers(10, 140)).map(([unit, n]) => unit.repeat(n)),
  )
  .filter((text) => !text.includes("\0"));

const leaves = Object.entries({
  bool: fc.boolean(),
  int8: integers(-128, 127),
  uint8: integers(0, 255),
  int16: integers(-32768, 32767),
  uint16: integers(0, 65535),
  int32: fc.integer(),
  uint32: integers(0, 2 ** 32 - 1),
  int64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  ulongLong: fc.bigInt(0n, 2n ** 64n - 1n),
  int64AsNumber: fc.maxSafeInteger(),
  uint64AsNumber: fc.maxSafeNat(),
  float32: fc.float(),
  float64: fc.double(),
  longDouble: fc.double(),
  string: strings,
  char: integers(1, 127).map((code) => String.fromCharCode(code)),
  date: fc.date({ noInvalidDate: true }),
  bytes: fc.uint8Array({ maxLength: 5 }),
}).map(([name, values]) => random(name, t[name], values));

const leaf = fc.constantFrom(
  ...leaves,
  random("bitset(70)", t.bitset(70), fc.bigInt(0n, 2n ** 70n - 1n)),
  random("literal", t.literal("", "a b"), fc.constantFrom("", "a b")),
  random("Int16Array", t.typedArray(Int16Array), fc.int16Array({ maxLength: 3 })),
);

/** Each takes a type's values, and gives those of the type of this name around it. */
const wrappers = {
  vector: few,
  queue: few,
  priorityQueue: few,
  set: (values) => few(values).map((items) => new Set(items)),
  record: (values) =>
    few(fc.tuple(fc.oneof(strings, fc.constant("__proto__")), values)).map(Object.fromEntries),
  optional: (values) => orEmpty(values, undefined),
  nullable: (values) => orEmpty(values, null),
  unique: (values) => orEmpty(values, null),
  atomic: (values) => values,
};

const pairs = {
  pair: (a, b) => fc.tuple(a, b),
  tuple: (a, b) => fc.tuple(a, b),
  multimap: (a, b) => few(fc.tuple(a, b)),
  map: (a, b) => few(fc.tuple(a, b)).map((entries) => new Map(entries)),
  variant: (...all) =>
    fc.oneof(...all.map((values, index) => values.map((value) => ({ index, value })))),
};

function objectOf(kind, fields, version) {
  const types = Object.fromEntries(fields.map(([name, { type }]) => [name, type]));
  const plain = fc
    .tuple(...fields.map(([name, { values }]) => fc.tuple(fc.constant(name), values)))
    .map(Object.fromEntries);
  const label = `${kind} v${version} {${fields.map(([name, type]) => `${JSON.stringify(name)}: ${type}`)}}`;
  if (kind === "class") {
    class Random {
      static classVersion = version;
      serialize(ar) {
        ar.fields(this, { ...types });
      }
    }
    return random(
      label,
      Random,
      plain.map((object) => Object.setPrototypeOf(object, Random.prototype)),
    );
  }
  const struct = t.struct(types, { version });
  if (kind === "struct") return random(label, struct, plain);
  if (kind === "shared") return random(label, t.shared(struct), orEmpty(plain, null));
  const union = t.union("kind", { none: t.struct({}), some: struct });
  return random(
    label,
    union,
    plain.map((object) => ({ kind: "some", ...object })),
  );
}

/** Types up to `depth` levels deep, whose fields are named from `names`. */
function randomTypes(names: string[], depth = 3): fc.Arbitrary<RandomType> {
  if (depth === 0) return leaf;
  const inner = fc.oneof(leaf, randomTypes(names, depth - 1));
  const fields = fc.uniqueArray(fc.tuple(fc.constantFrom(...names), inner), {
    maxLength: 4,
    selector: ([name]) => name,
  });
  const objects = fc
    .tuple(
      fc.constantFrom("struct", "struct", "class", "class", "shared", "union"),
      fields,
      fc.constantFrom(undefined, 0, 2),
    )
    .map((parts) => objectOf(...parts));
  return fc.oneof(
    { weight: 3, arbitrary: objects },
    fc
      .tuple(fc.constantFrom("vector", "vector", ...Object.keys(wrappers)), inner)
      .map(([name, a]) => random(`${name}(${a})`, t[name](a.type), wrappers[name](a.values))),
    fc
      .tuple(fc.constantFrom(...Object.keys(pairs)), inner, inner)
      .map(([name, a, b]) =>
        random(`${name}(${a}, ${b})`, t[name](a.type, b.type), pairs[name](a.values, b.values)),
      ),
  );
}

/** A random type with one of its values. */
export function typedValues(names: string[]) {
  return randomTypes(names).chain((type) => fc.tuple(fc.constant(type), type.values));
}
