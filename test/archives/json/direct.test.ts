// One-call JSON has code of its own for plain data and for t.dynamic. The archive is the reference.

import { json, t } from "cereal-ts";
import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { DirectReader } from "../../../src/archives/json/direct/reader";
import { runs } from "../../support/runs";

const isAllowed = !process.execArgv.includes("--disallow-code-generation-from-strings");
const typed = (type, values) => ({ type, values });
const few = (values) => fc.array(values, { maxLength: 3 });

const leaf = fc.constantFrom(
  typed(t.bool, fc.boolean()),
  typed(t.uint8, fc.nat(255)),
  typed(t.int64AsNumber, fc.oneof(fc.integer(), fc.maxSafeInteger(), fc.constant(-0))),
  typed(t.float32, fc.oneof(fc.float(), fc.constant(0.1))),
  ...[t.float64, t.number].map((type) =>
    typed(
      type,
      fc.oneof(
        fc.double(),
        fc.integer(),
        fc.integer().map((n) => n / 1000),
        fc.integer().map((n) => n / 7),
      ),
    ),
  ),
  typed(
    t.string,
    fc.oneof(
      fc.string({ maxLength: 40, size: "max" }),
      fc.string({ unit: "binary" }),
      fc.constant("a\n\u001f\\"),
    ),
  ),
  typed(t.literal("a", "é"), fc.constantFrom("a", "é")),
);

function struct(fields) {
  const type = t.struct(
    Object.fromEntries(
      fields.map(([name, { type }, isMaybe]) => [name, isMaybe ? t.maybe(type) : type]),
    ),
  );
  const requiredKeys = fields.filter(([, , isMaybe]) => !isMaybe).map(([name]) => name);
  const values = fc.record(Object.fromEntries(fields.map(([name, { values }]) => [name, values])), {
    requiredKeys,
    noNullPrototype: true,
  });
  return typed(type, values);
}

function types(depth) {
  if (depth === 0) return leaf;
  const inner = fc.oneof(leaf, types(depth - 1));
  const field = fc.tuple(
    fc.constantFrom("a", "ab", "long name", "value0", "0"),
    inner,
    fc.constantFrom(false, false, true),
  );
  return fc.oneof(
    {
      weight: 3,
      arbitrary: fc.uniqueArray(field, { minLength: 1, selector: ([name]) => name }).map(struct),
    },
    inner.map(({ type, values }) => typed(t.vector(type), few(values))),
    inner.map(({ type, values }) => typed(t.nullable(type), fc.option(values))),
  );
}

function outcome(action) {
  try {
    return { result: action() };
  } catch (error) {
    return { name: error.name, message: error.message };
  }
}

function bothWays(options, action) {
  const [hot, reference] = [options, { ...options, generateCode: false }].map((each) =>
    outcome(() => action(each)),
  );
  if (!isDeepStrictEqual(hot, reference)) expect({ hot }).toStrictEqual({ reference });
  return hot.result;
}

const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...'0019.-+eE,:"\\{}[] \n\0nu/é~a\ud800', "")),
  { minLength: 12, maxLength: 12 },
);
const layouts = fc
  .tuple(
    fc.constantFrom({}, { plain: true }, { inline: true }, { name: "a" }),
    fc.constantFrom({}, { indent: 0 }, { indent: 0 }, { indent: "\t" }, { indent: 40 }),
  )
  .map(([placement, indent]) => ({ ...placement, ...indent }));
const settings = { seed: 14, numRuns: runs(150) };

function warmUp(value, type, options) {
  outcome(() => Array.from({ length: 256 }, () => json.encode(value, type, options)));
  outcome(() => json.decode("{}".padEnd(33_000), type, options));
}

function compareLoads(text, type, options, edits) {
  const edited = edits.map(
    ([at, cut, put]) =>
      text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
  );
  for (const input of [text, Buffer.from(text), text.slice(0, -1), `${text} 1`, ...edited])
    bothWays(options, (each) => json.decode(input, type, each));
}

afterEach(() => jest.restoreAllMocks());

test("hot types give the text, values and errors of the archive", () => {
  const samples = types(2).chain(({ type, values }) => fc.tuple(fc.constant(type), values));
  const strings = jest.spyOn(DirectReader.prototype, "string");
  const others = leaf.chain(({ values }) => values);
  const property = fc.property(samples, layouts, edits, others, (sample, options, edits, other) => {
    const [type, value] = sample;
    warmUp(value, type, options);
    const text = bothWays(options, (each) => json.encode(value, type, each));
    for (const wrong of [other, [other], { ...value, a: other }, { ...value, extra: 1 }])
      bothWays(options, (each) => json.encode(wrong, type, each));
    if (text !== undefined) compareLoads(text, type, options, edits);
  });
  fc.assert(property, settings);
  expect(strings.mock.calls.length > runs(200)).toBe(isAllowed);
});

test("t.dynamic gives the text, values and errors of the archive", () => {
  const shared = { a: 1 };
  const rare = [
    "~Map",
    "~id",
    "~x",
    "value0",
    "__proto__",
    "cereal_class_version",
    "a\0#2",
    "é",
    "0",
  ];
  const values = fc.anything({
    key: fc.oneof(
      { weight: 9, arbitrary: fc.constantFrom("a", "aa", "a key") },
      fc.constantFrom(...rare),
    ),
    values: [
      leaf.chain(({ values }) => values),
      fc.constantFrom(
        null,
        undefined,
        5n,
        shared,
        /a/g,
        new Date(7),
        "\ud800",
        Object(1),
        Array(2),
        Object.setPrototypeOf(Object.assign([1], { x: 2 }), Object.prototype),
      ),
    ],
    maxDepth: 3,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
  });
  const strings = jest.spyOn(DirectReader.prototype, "string");
  const property = fc.property(values, values, layouts, edits, (value, other, options, edits) => {
    const type = t.dynamic({});
    warmUp([], type, options);
    const copy = () => json.decode(json.encode(value, t.dynamic()), t.dynamic());
    for (const whole of [value, [value, copy(), other, copy()], [value, Symbol.iterator]]) {
      const text = bothWays(options, (each) => json.encode(whole, type, each));
      if (text !== undefined) compareLoads(text, type, options, edits);
    }
  });
  fc.assert(property, settings);
  expect(strings.mock.calls.length).toBeGreaterThan(runs(500));
});

test.each([
  ['[{"a":1,"b":2},{"a":1,"a":2}]', "duplicate_key"],
  ['[{"a":1,"b":2},{"b":1,"b":2}]', "duplicate_key"],
  ['{"a":1,"\\u0061":2}', "duplicate_key"],
  ['{"a":1,"~Date":null}', "malformed"],
  ['{"~Set":[1,1]}', "duplicate_key"],
  [`[${"1".repeat(1200)}]`, "limit"],
  ["[".repeat(2000) + "]".repeat(2000), "limit"],
])("a hot t.dynamic keeps every check (%#)", (text, code) => {
  warmUp([], t.dynamic(), { plain: true });
  expect(() => json.decode(text, t.dynamic(), { plain: true })).toThrow(
    expect.objectContaining({ code }),
  );
});

test("a large value is saved whole, with characters that span two buffers", () => {
  const value = Array.from({ length: 9000 }, (_, n) => ({ n, s: `é😀${"日".repeat(n % 7)}` }));
  for (const type of [t.vector(t.struct({ n: t.number, s: t.string })), t.dynamic()]) {
    const saves = [1, 2].map(() => json.encode(value, type, { plain: true }));
    expect(saves).toEqual(Array(2).fill(JSON.stringify(value, null, 2)));
  }
});

test("a large document loads from its bytes, and a shorter one does not see the rest of a longer", () => {
  const type = t.vector(t.struct({ n: t.number, s: t.vector(t.string) }));
  const text = `[${Array(3000).fill('{"n":-1.5e3,"s":["\\u00e9",""]}')}]`;
  expect(json.decode(text, type, { plain: true })).toStrictEqual(
    Array(3000).fill({ n: -1500, s: ["é", ""] }),
  );
  expect(json.decode('[{"n":1,"s":[]}]', type, { plain: true })).toEqual([{ n: 1, s: [] }]);
  expect(() => json.decode('[{"n":1,"s":[]}', type, { plain: true })).toThrow(
    "the end of the input",
  );
});

test("a hot type heeds options that are inherited or hidden", () => {
  const type = t.struct({ a: t.float64 });
  class Limits {
    get maxTextSize() {
      return 5;
    }
  }
  warmUp({ a: 1 }, type, {});
  expect(() => json.decode('{"value0":{"a":1}}', type, new Limits())).toThrow("maxTextSize");
  const hidden = Object.defineProperty({}, "precision", { value: 2 });
  expect(JSON.parse(json.encode({ a: 1.23456 }, type, hidden))).toEqual({ value0: { a: 1.23 } });
});
