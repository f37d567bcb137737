// One-call JSON has generated code of its own for plain data. The archive is the reference.

import { json, t } from "cereal-ts";
import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { DirectReader } from "../../../src/archives/json/direct/reader";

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

test("hot types give the text, values and errors of the archive", () => {
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...'0019.-+eE,:"\\{}[] \n\0nu/é\ud800', "")),
    { minLength: 12, maxLength: 12 },
  );
  const placements = fc.constantFrom({}, { plain: true }, { inline: true }, { name: "a" });
  const samples = types(2).chain(({ type, values }) => fc.tuple(fc.constant(type), values));
  const strings = jest.spyOn(DirectReader.prototype, "string");
  const property = fc.property(
    samples,
    placements,
    edits,
    leaf.chain(({ values }) => values),
    ([type, value], placement, edits, other) => {
      const options = { ...placement, indent: 0 };
      outcome(() => Array.from({ length: 256 }, () => json.encode(value, type, options)));
      outcome(() => json.decode("{}".padEnd(33_000), type, options));
      const compact = bothWays(options, (each) => json.encode(value, type, each));
      for (const wrong of [other, [other], { ...value, a: other }, { ...value, extra: 1 }])
        bothWays(options, (each) => json.encode(wrong, type, each));
      if (compact === undefined) return;
      for (const text of [compact, json.encode(value, type, placement)]) {
        const edited = edits.map(
          ([at, cut, put]) =>
            text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
        );
        for (const input of [text, Buffer.from(text), text.slice(0, -1), `${text} 1`, ...edited])
          bothWays(options, (each) => json.decode(input, type, each));
      }
    },
  );
  fc.assert(property, { seed: 14, numRuns: Number(process.env.RUNS ?? 150) });
  expect(strings.mock.calls.length > 500).toBe(isAllowed);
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
