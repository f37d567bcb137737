import { binary, t } from "cereal-ts";
import { errorOf, expectError, formats, fromJson, hex, toJson } from "../support/formats";
import { typeTable } from "../support/type-table";

enum Level {
  Low = -1,
  High = 1,
}
const oneOfTwo = t.variant(t.bool, t.uint8);

// prettier-ignore
const unsavable = {
  wrong_type: [
    [t.bool, 1], [t.int32, "1"], [t.int32, 1n], [t.int64, 1], [t.float64, "1"], [t.float64, null],
    [t.longDouble, 1n], [t.string, 1], [t.string, new String("")], [t.char, 65], [t.bitset(4), 1],
    [t.enum(Level), "Low"], [t.literal("a"), 1], [t.date, 0], [t.bytes, [1]], [t.bytes, new Int8Array(1)],
    [t.binaryData(2), hex("01")], [t.typedArray(Float32Array), new Float64Array(1)],
    [t.typedArray(Uint8Array), [1]], [t.vector(t.uint8), hex("01")], [t.vector(t.uint8), Array(1)],
    [t.vector(t.string), "ab"], [t.array(t.bool, 1), []], [t.tuple(t.bool), [true, true]],
    [t.set(t.bool), []], [t.map(t.string, t.bool), {}], [t.multimap(t.bool, t.bool), [[true]]],
    [t.record(t.bool), new Map()], [t.record(t.bool), []], [t.struct({}), []], [t.struct({}), null],
    [t.struct({ a: t.bool }), {}], [t.optional(t.bool), null], [t.nullable(t.bool), undefined],
    [t.withDefault(t.bool, true), undefined], [oneOfTwo, { index: "0", value: true }],
    [oneOfTwo, { index: 1, value: true }],
  ],
  out_of_range: [
    [t.int8, 128], [t.int8, -129], [t.uint8, 256], [t.uint8, -1], [t.int16, 32768], [t.uint16, 65536],
    [t.int32, 2 ** 31], [t.uint32, 2 ** 32], [t.int32, 0.5], [t.int32, NaN], [t.int32, Infinity],
    [t.int64, 2n ** 63n], [t.longLong, -(2n ** 63n) - 1n], [t.uint64, -1n], [t.ulongLong, 2n ** 64n],
    [t.int64AsNumber, -(2 ** 53)], [t.uint64AsNumber, 2 ** 53], [t.float32, 3.5e38], [t.char, ""],
    [t.char, "ab"], [t.char, "Ā"], [t.bitset(4), 16n], [t.bitset(4), -1n], [t.enum(Level), 0],
    [t.enum(Level, t.uint8), Level.Low], [t.literal("a"), "A"], [t.date, new Date(NaN)],
    [oneOfTwo, { index: 2, value: 1 }], [oneOfTwo, { index: 0.5, value: 1 }],
  ],
  encoding: [[t.string, "\ud800"], [t.record(t.bool), { "\udc00": true }]],
  duplicate_key: [
    [t.set(t.float32), new Set([1, 1 + 1e-12])],
    ...[t.nullable, t.optional, t.atomic, t.shared, (type) => t.lazy(() => t.unique(type))].map(
      (wrap) => [t.set(wrap(t.float32)), new Set([1, 1 + 1e-12])]),
    [t.map(t.float32, t.bool), new Map([[1, true], [1 + 1e-12, true]])],
  ],
};

// prettier-ignore
const unloadableJson = {
  wrong_type: [
    [t.bool, "1"], [t.int32, '"1"'], [t.int32, "null"], [t.float64, "true"], [t.string, "1"],
    [t.vector(t.bool), "{}"], [t.struct({}), "1"], [t.record(t.uint8), "[1]"],
    [t.array(t.uint8, 1), '{"value0":1,"value1":2}'],
    [t.tuple(t.uint8), '{"tuple_element0":1,"tuple_element1":2}'],
    [t.bitset(4), '{"type":2,"data":"12"}'],
  ],
  out_of_range: [
    [t.uint8, "256"], [t.uint32, "-1"], [t.int64, "9223372036854775808"],
    [t.int64AsNumber, "9007199254740993"], [t.float32, "1e39"], [t.char, "256"], [t.enum(Level), "0"],
    [t.literal("a"), '"b"'], [t.typedArray(Uint8ClampedArray), "[256]"],
    [t.bitset(4), '{"type":0,"data":16}'], [t.bitset(4), '{"type":3,"data":1}'],
    [oneOfTwo, '{"index":-1,"data":1}'],
  ],
  missing_field: [[t.array(t.uint8, 2), '{"value0":1}'], [t.optional(t.bool), '{"nullopt":false}']],
  duplicate_key: [
    [t.set(t.uint8), "[1,2,1]"], [t.record(t.uint8), '{"a":1,"a":2}'],
    [t.map(t.uint8, t.bool), '[{"key":1,"value":true},{"key":1,"value":false}]'],
  ],
};

// prettier-ignore
const unloadableBinary = {
  out_of_range: [
    [t.bool, "02"], [t.optional(t.bool), "02"], [t.int64AsNumber, "0000000000002000"],
    [t.uint64AsNumber, "ffffffffffffffff"], [t.enum(Level), "00000000"], [t.date, "0000000000001f00"],
    [t.bitset(4), "03 08"], [oneOfTwo, "02000000 01"], [t.longDouble, "0000000000000080 fe7f 000000000000"],
    [t.optional(t.optional(t.bool)), "00 01"], [t.nullable(t.shared(t.bool)), "00 00000000"],
    [t.unique(t.unique(t.bool)), "01 00"], [t.shared(t.shared(t.bool)), "01000080 00000000"],
  ],
  malformed: [[t.longDouble, "0000000000000040 ff3f 000000000000"]],
  encoding: [[t.string, "0100000000000000 ff"]],
  truncated: [[t.vector(t.uint32), "0200000000000000 01000000"], [t.bytes, "ffffffffffffffff"]],
  duplicate_key: [[t.record(t.struct({})), "0200000000000000 0000000000000000 0000000000000000"]],
};

const cases = (table) =>
  Object.entries(table).flatMap(([code, rows]) =>
    rows.map(([type, bad]) => [type.name, bad, code, type]),
  );

test.each(cases(unsavable))("saving as %s refuses %p: %s", (_, bad, code, type) => {
  for (const { format } of formats) {
    expectError(() => format.encode(bad, type, { name: "field" }), code, /^field/);
  }
});

test.each(cases(unloadableJson))("loading JSON as %s refuses %s: %s", (_, bad, code, type) => {
  expectError(() => fromJson(bad, type), code, /\(line 1, column \d+\)$/);
});

test.each(cases(unloadableBinary))("loading binary as %s refuses %s: %s", (_, bad, code, type) => {
  expectError(() => binary.decode(hex(bad), type), code, /\(offset \d+\)$/);
});

test.each(formats)(
  "$name refuses keys that replacing surrogates would make equal",
  ({ format }) => {
    const save = (value, type) => () => format.encode(value, type, { loneSurrogates: "replace" });
    expectError(save(new Set(["\ud800", "\ufffd"]), t.set(t.string)), "duplicate_key", "replaced");
    expectError(save({ "\ud800": 1, "\ud801": 2 }, t.record(t.uint8)), "duplicate_key", "replaced");
    expect(save(new Set(["😀", "😁", "\ud800"]), t.set(t.string))).not.toThrow();
  },
);

test.each([-1, NaN, "deep"])("%p is no maxDepth", (maxDepth) => {
  expectError(() => binary.encode(1, t.int8, { maxDepth }), "misuse", "maxDepth");
});

test("no type takes a symbol", () => {
  const codes = typeTable
    .filter(({ name }) => !["custom", "minimal"].includes(name))
    .map(({ type }) => errorOf(() => toJson(Symbol(), type)).code);
  expect(new Set(codes)).toEqual(new Set(["wrong_type"]));
});

test.each([
  ["set", t.set, new Set([1]), (items) => items.add(2)],
  [
    "map",
    (type) => t.map(t.uint8, type),
    new Map([
      [1, 1],
      [2, 2],
    ]),
    (items) => items.delete(2),
  ],
])("a %s that changes while it is saved is refused", (_, around, items, change) => {
  const meddling = t.minimal(t.uint8, { save: (n) => (change(items), n), load: (n) => n });
  expectError(() => binary.encode(items, around(meddling)), "misuse", "changed while");
});

test.each([
  () => t.array(t.bool, -1),
  () => t.array(t.bool),
  () => t.bitset(1.5),
  () => t.binaryData(NaN),
  () => t.typedArray(Array),
  () => t.enum({}),
  () => t.literal(),
  () => t.struct(),
  () => t.struct({ a: undefined }),
  () => t.map(t.string),
])("a faulty declaration is refused at once (%#)", (declare) => {
  expectError(declare, "misuse");
});
