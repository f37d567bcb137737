import { binary, json, nameValue, t } from "cereal-ts";
import fc from "fast-check";
import { ArchiveError } from "cereal-ts";
import { expectError, formats, fromJson, hex, roundTrip, toJson } from "../support/formats";
import { typedValues } from "../support/random-types";
import { runs } from "../support/runs";

const plain = { plain: true, indent: 0 };

class Point {
  x = 1;
  serialize(ar) {
    ar.fields(this, { x: t.int32 });
  }
}

class Bag {
  serialize(ar) {
    ar.size(0);
  }
}

const Url = t.minimal(t.string, { save: (url: URL) => url.href, load: (href) => new URL(href) });
const Json = t.nullable(
  t.oneOf(t.bool, t.number, t.string, t.vector(t.lazy(() => Json)), t.record(t.lazy(() => Json))),
);
const reply = (status, fields) => t.struct({ status: t.literal(status), ...fields });

// prettier-ignore
const cases = [
  ["scalars", t.oneOf(t.string, t.number, t.bool), ["1", 1, true, "true", -0, "NaN"], '["1",1,true,"true",-0,"NaN"]'],
  ["a word or a number", t.oneOf(t.literal("auto"), t.uint16), ["auto", 80], '["auto",80]'],
  ["a word or a date", t.oneOf(t.literal("never"), t.date), ["never", new Date(0)], '["never","1970-01-01T00:00:00.000Z"]'],
  ["a number or a bigint", t.oneOf(t.number, t.bigint), [1, 1n], '[1,"1"]'],
  ["narrow and wide numbers", t.oneOf(t.uint8, t.float32, t.float64), [1, 0.5, 0.1, -0], "[1,0.5,0.1,-0.0]"],
  ["one or many", t.oneOf(Point, t.vector(Point)), [new Point(), [new Point()], []], '[{"x":1},[{"x":1}],[]]'],
  ["arrays, by their items", t.oneOf(t.vector(t.string), t.vector(t.int32)), [["a"], [1], []], '[["a"],[1],[]]'],
  ["structs, by their keys", t.oneOf(t.struct({ a: t.int32 }), t.struct({ a: t.int32, b: t.date })),
    [{ a: 1 }, { a: 1, b: new Date(0) }], '[{"a":1},{"a":1,"b":"1970-01-01T00:00:00.000Z"}]'],
  ["structs, by a tag", t.oneOf(reply(200, { body: t.bigint }), reply(404, { body: t.string })),
    [{ status: 404, body: "1" }, { status: 200, body: 1n }], '[{"status":404,"body":"1"},{"status":200,"body":"1"}]'],
  ["a minimal type", t.oneOf(Url, t.int32), [new URL("file:///a"), 2], '["file:///a",2]'],
  ["any JSON", Json, [null, { a: [1, "b", { c: false }] }], '[null,{"a":[1,"b",{"c":false}]}]'],
];

describe.each(cases)("%s", (_, member, values, text) => {
  const type = t.vector(member);

  test("is stored bare in JSON", () => {
    expect(toJson(values, type)).toBe(text);
    expect(fromJson(text, type)).toStrictEqual(values);
  });

  test("comes back from every format", () => {
    for (const { format } of formats) expect(roundTrip(format, values, type)).toStrictEqual(values);
    expect(roundTrip(json, values, type, plain)).toStrictEqual(values);
  });
});

test("binary stores the first member that keeps the value", () => {
  const type = t.oneOf(t.uint8, t.int16, t.float64);
  expect(binary.encode(200, type)).toEqual(hex("00000000 c8"));
  expect(binary.encode(-1, type)).toEqual(hex("01000000 ffff"));
  expect(binary.encode(-0, type)).toEqual(hex("02000000 0000000000000080"));
  expect(binary.encode(new Point(), t.oneOf(t.struct({ x: t.int32 }), Point))).toEqual(
    hex("01000000 01000000"),
  );
});

test("a minimal type does not take what its hook merely coerces", () => {
  const Hex = t.minimal(t.string, {
    save: (n: number) => n.toString(16),
    load: (s) => parseInt(s, 16),
  });
  expect(roundTrip(binary, ["zz", 255], t.vector(t.oneOf(Hex, t.string)))).toEqual(["zz", 255]);
});

test.each([
  ["a string and a date", t.oneOf(t.string, t.date), new Date(0)],
  ["a string and a bigint", t.oneOf(t.bigint, t.string), "1"],
  ["an array and a Set", t.oneOf(t.vector(t.int32), t.set(t.string)), new Set()],
  ["a number and a 64-bit integer", t.oneOf(t.number, t.int64), 1n],
  ["a struct and a class", t.oneOf(t.struct({ x: t.int32 }), Point), new Point()],
  [
    "fields that look alike",
    t.oneOf(t.struct({ a: t.string }), t.struct({ a: t.date })),
    { a: new Date(0) },
  ],
  ["an array and a hook that makes one", t.oneOf(t.vector(t.int32), Bag), new Bag()],
])("%s are refused in text, and kept apart in binary", (_, type, value) => {
  for (const format of [json, nameValue])
    expectError(() => format.encode(value, type), "misuse", "cannot tell member");
  expect(roundTrip(binary, value, type)).toStrictEqual(value);
});

test("members that look alike are refused on loading too", () => {
  expectError(
    () => fromJson('"a"', t.oneOf(t.string, t.date)),
    "misuse",
    "member 0 (string) and member 1 (date)",
  );
});

test("a NaN that plain JSON would quote is refused only beside a string", () => {
  expectError(() => json.encode(NaN, t.oneOf(t.string, t.number), plain), "misuse", "quoted NaN");
  const lists = t.oneOf(t.vector(t.string), t.vector(t.number));
  expectError(() => json.encode([1, Infinity], lists, plain), "misuse", "quoted NaN");
  expectError(() => json.decode("[1, -Infinity]", lists, plain), "out_of_range", "-Infinity");
  expectError(() => json.decode("NaN", t.oneOf(t.string, t.number), plain), "out_of_range", "NaN");
  expect(roundTrip(json, NaN, t.oneOf(t.bool, t.number), plain)).toBe(NaN);
  expect(roundTrip(json, NaN, t.oneOf(t.literal("auto"), t.number), plain)).toBe(NaN);
});

test("a quoted infinity does not hide which member holds it", () => {
  const sizes = t.oneOf(t.struct({}), t.struct({ size: t.number }));
  expect(roundTrip(json, { size: Infinity }, sizes, plain)).toEqual({ size: Infinity });
  expect(roundTrip(json, [NaN], t.oneOf(Point, t.vector(t.number)), plain)).toEqual([NaN]);
});

test("what fits no member is an error with its place", () => {
  const type = t.struct({ size: t.oneOf(t.literal("auto"), t.uint8) });
  expect(expectError(() => toJson({ size: true }, type), "wrong_type", "found true").path).toBe(
    "size",
  );
  expectError(
    () => fromJson('{"size":[]}', type),
    "wrong_type",
    "this array fits no member of the t.oneOf (line 1, column 19)",
  );
  expectError(() => fromJson('{"size":300}', type), "out_of_range", "uint8");
  expectError(() => fromJson("{}", type), "missing_field", '"size" is missing');
});

test("an unknown key is skipped unless it leaves the member in doubt", () => {
  const type = t.oneOf(t.struct({ a: t.int32 }), t.struct({ b: t.int32 }));
  expect(fromJson('{"note":0,"b":2}', type)).toEqual({ b: 2 });
  expectError(
    () => fromJson('{"a":1,"b":2}', type),
    "wrong_type",
    "member 0 (struct) and member 1 (struct)",
  );
});

test("nested members that differ only at the bottom take no exponential time", () => {
  const next = t.lazy(() => type);
  const type = t.oneOf(
    t.bool,
    t.struct({ next, a: t.maybe(t.bool) }),
    t.struct({ next, b: t.maybe(t.bool) }),
  );
  expectError(
    () => fromJson(`${'{"next":'.repeat(60)}1${"}".repeat(60)}`, type),
    "wrong_type",
    "no member",
  );
});

test("a value of two random members comes back as it was, or its save throws", () => {
  let loaded = 0;
  const names = ["a", "b"];
  const property = fc.property(
    typedValues(names),
    typedValues(names),
    ([{ type: a }, first], [{ type: b }, second]) => {
      for (const [format, options] of [[binary], [json], [json, plain]]) {
        for (const value of [first, second]) {
          const type = t.struct({ v: t.oneOf(a, b) });
          let stored;
          try {
            stored = format.encode({ v: value }, type, options);
          } catch (error) {
            if (format === binary || !(error instanceof ArchiveError)) throw error;
            continue;
          }
          expect(format.decode(stored, type, options)).toEqual({ v: value });
          if (format === json) loaded++;
        }
      }
    },
  );
  fc.assert(property, { seed: 11, numRuns: runs(400) });
  expect(loaded).toBeGreaterThan(runs(500));
});
