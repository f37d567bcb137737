import { JSONOutputArchive, json, t } from "cereal-ts";
import fc from "fast-check";
import { expectError, savedBy } from "../../support/formats";
import { typedValues } from "../../support/random-types";
import { runs } from "../../support/runs";

const plain = { plain: true, indent: 0 };
const Point = t.struct({ x: t.float64 });

// prettier-ignore
test.each([
  [t.int32, 5, "5"],
  [t.string, "é", '"é"'],
  [t.bool, false, "false"],
  [t.nullable(Point), null, "null"],
  [t.nullable(Point), { x: 2 }, '{"x":2}'],
  [t.vector(t.float32), [1, 0.5, -0], "[1,0.5,-0]"],
  [t.vector(t.float64), [NaN, Infinity, -Infinity], '["NaN","Infinity","-Infinity"]'],
  [t.vector(t.int64), [2n ** 53n - 1n, 2n ** 53n, -(2n ** 53n)], '[9007199254740991,"9007199254740992","-9007199254740992"]'],
  [t.tuple(t.longLong, t.longDouble), [1n, 0.1], "[1,0.1]"],
  [t.pair(t.string, t.array(t.int8, 2)), ["a", [1, 2]], '["a",[1,2]]'],
  [t.tuple(), [], "[]"],
  [t.typedArray(Float32Array, 2), Float32Array.of(1, 2), "[1,2]"],
  [t.map(t.int32, Point), new Map([[1, { x: 2 }]]), '[[1,{"x":2}]]'],
  [t.multimap(t.int32, t.bool), [[1, true], [1, false]], "[[1,true],[1,false]]"],
  [t.struct({ a: t.optional(t.int32), b: t.optional(t.int32) }), { a: undefined, b: 1 }, '{"b":1}'],
  [t.vector(t.optional(t.int32)), [undefined, 1], "[null,1]"],
  [t.optional(Point), undefined, "null"],
])("row %# is stored as JavaScript programs would", (type, value, text) => {
  for (const options of [plain, { ...plain, name: "ignored" }]) {
    expect(json.encode(value, type, options)).toBe(text);
    expect(json.decode(text, type, options)).toStrictEqual(value);
  }
});

test("a settings file is what JSON.stringify writes", () => {
  const Settings = t.struct({
    volume: t.number,
    recent: t.vector(t.string),
    size: t.tuple(t.number, t.number),
    theme: t.maybe(t.string),
    keys: t.record(t.bool),
  });
  const settings = { volume: 5, recent: [], size: [800, 0.5], keys: { "a b": true } };
  const text = JSON.stringify(settings, null, 2);
  expect(json.encode(settings, Settings, { plain: true })).toBe(text);
  expect(json.decode(text, Settings, { plain: true })).toStrictEqual(settings);
});

test("a pair with an item too many is refused", () => {
  expectError(
    () => json.decode("[[1,2,3]]", t.map(t.int8, t.int8), plain),
    "wrong_type",
    "expected 2 items, found 3",
  );
});

test("a root of the wrong kind is refused", () => {
  expectError(
    () => json.decode("5", t.struct({ a: t.maybe(t.bool) }), plain),
    "wrong_type",
    "found 5",
  );
  expectError(() => json.decode("[5]", t.int32, plain), "wrong_type", "found an array");
  expectError(() => json.decode("5 6", t.int32, plain), "malformed", "the end of the input");
});

test("a scalar root leaves no room for more", () => {
  const twice = (ar) => ar.save(null, 1, t.int8).save(null, 2, t.int8);
  expectError(() => savedBy(JSONOutputArchive, twice, plain), "misuse", "holds nothing more");
});

test("no key repeats", () => {
  const saving = (...names) =>
    t.custom({
      save: (ar) => names.forEach((name, index) => ar.save(name, index, t.int32)),
      load: (ar) => names.map((name) => ar.load(name, t.int32)),
    });
  for (const names of [
    ["a", "b", "a"],
    ["value0", null],
    [null, "value0"],
  ])
    expectError(() => json.encode([], saving(...names), plain), "duplicate_key", "twice");
});

test("random values survive JSON.parse and JSON.stringify", () => {
  let loaded = 0;
  const property = fc.property(typedValues(["a", "b", "0", "key"]), ([{ type }, value]) => {
    let text;
    try {
      text = json.encode(value, type, plain);
    } catch (error) {
      return expect(error.message).toMatch(/stored alike/);
    }
    expect(json.decode(text, type, plain)).toEqual(value);
    // JSON.stringify drops the sign of zero.
    if (/-0\b/.test(text)) return;
    expect(json.decode(JSON.stringify(JSON.parse(text)), type, plain)).toEqual(value);
    loaded++;
  });
  fc.assert(property, { seed: 5, numRuns: runs(400) });
  expect(loaded).toBeGreaterThan(runs(300));
});
