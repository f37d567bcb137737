import { JSONInputArchive, json, t } from "cereal-ts";
import fc from "fast-check";
import { expectError, jsonSavedBy, toJson } from "../../support/formats";

const Shape = t.struct({
  n: t.int32,
  list: t.vector(t.bool),
  none: t.vector(t.bool),
  unit: t.struct({}),
});
const shape = { n: 1, list: [true, false], none: [], unit: {} };
const indented = `{
    "value0": {
        "n": 1,
        "list": [
            true,
            false
        ],
        "none": [],
        "unit": {}
    }
}`;

test.each([
  [undefined, indented],
  [2, indented.replaceAll("    ", "  ")],
  ["\t", indented.replaceAll("    ", "\t")],
  ["   ", indented.replaceAll("    ", "   ")],
  [0, '{"value0":{"n":1,"list":[true,false],"none":[],"unit":{}}}'],
])("indent %j", (indent, text) => {
  expect(json.encode(shape, Shape, { indent })).toBe(text);
});

test("name and inline place the root", () => {
  expect(json.encode(1, t.int32, { name: 'a "b"', indent: 0 })).toBe('{"a \\"b\\"":1}');
  expect(json.encode({ n: 1 }, t.struct({ n: t.int32 }), { inline: true })).toBe(
    '{\n    "n": 1\n}',
  );
  expect(json.encode([1, 2], t.vector(t.int32), { inline: true, indent: 0 })).toBe("[1,2]");
});

test("an archive with no values is an empty object", () => {
  expect(jsonSavedBy(() => {})).toBe("{}");
});

test("only unnamed values are counted, in each node anew", () => {
  const text = jsonSavedBy((ar) =>
    ar
      .save(null, [1], t.array(t.int32, 1))
      .save("a", 2, t.int32)
      .save(null, [3], t.array(t.int32, 1)),
  );
  expect(text).toBe('{"value0":{"value0":1},"a":2,"value1":{"value0":3}}');
});

test("escapes quotes, backslashes and control characters, and nothing else", () => {
  expect(toJson('"\\/\b\t\n\f\r\0\x1b\x7f<é\u2028', t.string)).toBe(
    '"\\"\\\\/\\b\\t\\n\\f\\r\\u0000\\u001B\x7f<é\u2028"',
  );
});

test("a char is a number", () => {
  expect(toJson("A", t.char)).toBe("65");
});

describe("makeArray", () => {
  test("drops the names, and the values load by position", () => {
    const text = jsonSavedBy((ar) => {
      ar.makeArray();
      ar.save("a", 1, t.int32).save(null, "x", t.string);
    });
    expect(text).toBe('[1,"x"]');
    const ar = new JSONInputArchive(text);
    expect([ar.getNodeName(), ar.load(null, t.int32), ar.load(null, t.string)]).toEqual([
      null,
      1,
      "x",
    ]);
  });

  test("holds for the open node only", () => {
    const text = jsonSavedBy((ar) => {
      ar.startNode();
      ar.makeArray();
      ar.finishNode();
      ar.save("b", {}, t.struct({}));
    });
    expect(text).toBe('{"value0":[],"b":{}}');
  });

  test("must precede the first value", () => {
    expectError(
      () => jsonSavedBy((ar) => ar.save("a", 1, t.int32).makeArray()),
      "misuse",
      "before",
    );
  });
});

test("agrees with JSON.parse and JSON.stringify on any value", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: "binary-ascii" }));
  const Row = t.struct({
    s: t.nullable(t.string),
    f: t.float64,
    i: t.vector(t.int64AsNumber),
    r: t.record(t.bool),
  });
  const row = fc.record({
    s: fc.option(text),
    f: fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
    i: fc.array(fc.maxSafeInteger()),
    r: fc.dictionary(text, fc.boolean()),
  });
  fc.assert(
    fc.property(fc.array(row), fc.nat(5), (rows, indent) => {
      expect(JSON.parse(json.encode(rows, t.vector(Row), { indent }))).toEqual({ value0: rows });
      expect(json.decode(JSON.stringify({ rows }, null, indent), t.vector(Row))).toEqual(rows);
    }),
    { seed: 4, numRuns: 150 },
  );
});
