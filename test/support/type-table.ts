// Every type under `t`, with sample values and their stored forms, worked out from C++ cereal's layout.

import { type Archive, type InputArchive, type OutputArchive, t } from "cereal-ts";

enum Colour {
  Red,
  Green = 5,
}

class Point {
  constructor(
    public x = 0,
    public y = 0,
  ) {}
  serialize(ar: Archive) {
    ar.fields(this, { x: t.int8, y: t.int8 });
  }
}

class Shape {
  static classVersion = 1;
  id = 7;
  serialize(ar: Archive) {
    ar.fields(this, { id: t.uint8 });
  }
}

class Circle extends Shape {
  radius = 2;
  override serialize(ar: Archive) {
    ar.base(this, Shape);
    ar.fields(this, { radius: t.uint8 });
  }
}

class Token {
  constructor(readonly code: number) {}
  save(ar: OutputArchive) {
    ar.save("code", this.code, t.uint8);
  }
  static loadAndConstruct(ar: InputArchive) {
    return new Token(ar.load("code", t.uint8));
  }
}

class Foreign {
  count = 3;
}

const shapes = t.polymorphic(Shape, { Circle });
const point = new Point(1, 2);
const tree = t.struct({ children: t.vector(t.lazy(() => tree)) });
const figure = t.union("kind", { dot: t.struct({}), square: t.struct({ side: t.uint8 }) });
const range = t.custom<number[]>({
  version: 3,
  save: (ar, [from, to]) => void ar.save(null, from, t.uint8).save(null, to, t.uint8),
  load: (ar) => [ar.load(null, t.uint8), ar.load(null, t.uint8)],
});
const foreign = t.external(Foreign, {
  serialize: (ar, value) => ar.fields(value, { count: t.uint8 }),
});
const hexNumber = t.minimal(t.string, {
  save: (value: number) => value.toString(16),
  load: (digits) => parseInt(digits, 16),
});

const anything = { "~standard": { version: 1 as const, validate: (value) => ({ value }) } };

/** A size tag below 256. */
const size = (count) => `${count.toString(16).padStart(2, "0")}00000000000000`;
const CIRCLE = `01000080 ${size(6)} 436972636c65`;
const circleName = `"polymorphic_id":2147483649,"polymorphic_name":"Circle"`;
const circleData = `"data":{"value0":{"cereal_class_version":1,"id":7},"radius":2}`;

// prettier-ignore
const rows: [name: string, type: unknown, value: unknown, hex: string, json: string][] = [
  ["bool: true", t.bool, true, "01", "true"],
  ["bool: false", t.bool, false, "00", "false"],
  ["int8: least", t.int8, -128, "80", "-128"],
  ["uint8: greatest", t.uint8, 255, "ff", "255"],
  ["int16: negative", t.int16, -2, "feff", "-2"],
  ["uint16", t.uint16, 0xabcd, "cdab", "43981"],
  ["int32: least", t.int32, -(2 ** 31), "00000080", "-2147483648"],
  ["uint32: greatest", t.uint32, 2 ** 32 - 1, "ffffffff", "4294967295"],
  ["int64: least", t.int64, -(2n ** 63n), "0000000000000080", "-9223372036854775808"],
  ["int64: greatest", t.int64, 2n ** 63n - 1n, "ffffffffffffff7f", "9223372036854775807"],
  ["uint64: greatest", t.uint64, 2n ** 64n - 1n, "ffffffffffffffff", "18446744073709551615"],
  ["longLong", t.longLong, -2n, "feffffffffffffff", '"-2"'],
  ["ulongLong", t.ulongLong, 2n ** 63n, "0000000000000080", '"9223372036854775808"'],
  ["int64AsNumber: least", t.int64AsNumber, 1 - 2 ** 53, "010000000000e0ff", "-9007199254740991"],
  ["uint64AsNumber: greatest", t.uint64AsNumber, 2 ** 53 - 1, "ffffffffffff1f00", "9007199254740991"],
  ["float32", t.float32, 1.5, "0000c03f", "1.5"],
  ["float32: subnormal", t.float32, 2 ** -149, "01000000", "1.401298464324817e-45"],
  ["float64: whole", t.float64, 1, "000000000000f03f", "1.0"],
  ["float64: a tenth", t.float64, 0.1, "9a9999999999b93f", "0.1"],
  ["float64: -0", t.float64, -0, "0000000000000080", "-0.0"],
  ["float64: subnormal", t.float64, 5e-324, "0100000000000000", "5e-324"],
  ["float64: greatest", t.float64, Number.MAX_VALUE, "ffffffffffffef7f", "1.7976931348623157e308"],
  ["float64: NaN", t.float64, NaN, "000000000000f87f", "NaN"],
  ["float64: Infinity", t.float64, Infinity, "000000000000f07f", "Infinity"],
  ["float64: -Infinity", t.float64, -Infinity, "000000000000f0ff", "-Infinity"],
  ["longDouble", t.longDouble, -1.5, "00000000000000c0 ffbf 000000000000", '"-1.5"'],
  ["string: empty", t.string, "", size(0), '""'],
  ["string: white space", t.string, " \t\n", `${size(3)} 20090a`, '" \\t\\n"'],
  ["string: markup", t.string, '<"&\\', `${size(4)} 3c22265c`, '"<\\"&\\\\"'],
  ["string: not ASCII", t.string, "é€😀", `${size(9)} c3a9 e282ac f09f9880`, '"é€😀"'],
  ["string: leading U+FEFF", t.string, "\ufeffa", `${size(4)} efbbbf 61`, '"\ufeffa"'],
  ["char", t.char, "A", "41", "65"],
  ["enum", t.enum(Colour), Colour.Green, "05000000", "5"],
  ["enum: narrow", t.enum(Colour, t.uint8), Colour.Red, "00", "0"],
  ["enum: wide", t.enum(Colour, t.int64), Colour.Green, "0500000000000000", "5"],
  ["enum: of strings", t.enum({ Up: "u" }), "u", `${size(1)} 75`, '"u"'],
  ["struct", t.struct({ a: t.uint8, b: t.bool }), { a: 1, b: true }, "01 01", '{"a":1,"b":true}'],
  ["struct: empty", t.struct({}), {}, "", "{}"],
  ["struct: versioned", t.vector(t.struct({ a: t.uint8 }, { version: 2 })), [{ a: 1 }, { a: 3 }],
    `${size(2)} 02000000 01 03`, '[{"cereal_class_version":2,"a":1},{"a":3}]'],
  ["migration: unused by a current file", t.struct({ a: t.uint8 }, { version: 1, migrations: { 0: t.migration({}, () => ({ a: 0 })) } }),
    { a: 9 }, "01000000 09", '{"cereal_class_version":1,"a":9}'],
  ["vector", t.vector(t.int16), [1, -1], `${size(2)} 0100 ffff`, "[1,-1]"],
  ["vector: empty", t.vector(t.string), [], size(0), "[]"],
  ["vector: nested", t.vector(t.vector(t.bool)), [[true], []], `${size(2)} ${size(1)} 01 ${size(0)}`, "[[true],[]]"],
  ["typedArray: doubles", t.typedArray(Float64Array), Float64Array.of(2, -0),
    `${size(2)} 0000000000000040 0000000000000080`, "[2.0,-0.0]"],
  ["typedArray: bigints", t.typedArray(BigInt64Array), BigInt64Array.of(-1n), `${size(1)} ffffffffffffffff`, "[-1]"],
  ["typedArray: empty", t.typedArray(Uint16Array), new Uint16Array(0), size(0), "[]"],
  ["array", t.array(t.uint8, 2), [4, 5], "04 05", '{"value0":4,"value1":5}'],
  ["tuple", t.tuple(t.uint8, t.bool), [4, false], "04 00", '{"tuple_element0":4,"tuple_element1":false}'],
  ["pair", t.pair(t.char, t.uint8), ["a", 2], "61 02", '{"first":97,"second":2}'],
  ["set", t.set(t.uint8), new Set([3, 1]), `${size(2)} 03 01`, "[3,1]"],
  ["map", t.map(t.string, t.uint8), new Map([["k", 1]]), `${size(1)} ${size(1)} 6b 01`, '[{"key":"k","value":1}]'],
  ["multimap", t.multimap(t.uint8, t.bool), [[1, true], [1, false]], `${size(2)} 01 01 01 00`,
    '[{"key":1,"value":true},{"key":1,"value":false}]'],
  ["queue", t.queue(t.uint8), [1, 2], `${size(2)} 01 02`, '{"container":[1,2]}'],
  ["stack", t.stack(t.uint8), [1, 2], `${size(2)} 01 02`, '{"container":[1,2]}'],
  ["priorityQueue", t.priorityQueue(t.uint8), [2, 1], `${size(2)} 02 01`, '{"comparator":{},"container":[2,1]}'],
  ["optional: present", t.optional(t.uint8), 0, "00 00", '{"nullopt":false,"data":0}'],
  ["optional: absent", t.optional(t.uint8), undefined, "01", '{"nullopt":true}'],
  ["variant", t.variant(t.string, t.uint8), { index: 1, value: 9 }, "01000000 09", '{"index":1,"data":9}'],
  ["shared: twice", t.vector(t.shared(Point)), [point, point], `${size(2)} 01000080 01 02 01000000`,
    '[{"ptr_wrapper":{"id":2147483649,"data":{"x":1,"y":2}}},{"ptr_wrapper":{"id":1}}]'],
  ["shared: null", t.shared(Point), null, "00000000", '{"ptr_wrapper":{"id":0}}'],
  ["weak", t.weak(t.uint8), 4, "01000080 04", '{"ptr_wrapper":{"id":2147483649,"data":4}}'],
  ["unique", t.unique(Point), point, "01 01 02", '{"ptr_wrapper":{"valid":1,"data":{"x":1,"y":2}}}'],
  ["unique: null", t.unique(Point), null, "00", '{"ptr_wrapper":{"valid":0}}'],
  ["polymorphic: shared", t.shared(shapes), new Circle(), `${CIRCLE} 01000080 01000000 07 02`,
    `{${circleName},"ptr_wrapper":{"id":2147483649,${circleData}}}`],
  ["polymorphic: weak", t.weak(shapes), new Circle(), `${CIRCLE} 01000080 01000000 07 02`,
    `{"locked_ptr":{${circleName},"ptr_wrapper":{"id":2147483649,${circleData}}}}`],
  ["polymorphic: a name seen before", t.vector(t.unique(shapes)), [new Circle(), new Circle()],
    `${size(2)} ${CIRCLE} 01 01000000 07 02 01000000 01 07 02`,
    `[{${circleName},"ptr_wrapper":{"valid":1,${circleData}}},{"polymorphic_id":1,"ptr_wrapper":{"valid":1,"data":{"value0":{"id":7},"radius":2}}}]`],
  ["polymorphic: the base itself", t.unique(shapes), new Shape(), "00000040 01 01000000 07",
    '{"polymorphic_id":1073741824,"ptr_wrapper":{"valid":1,"data":{"cereal_class_version":1,"id":7}}}'],
  ["polymorphic: null", t.shared(shapes), null, "00000000", '{"polymorphic_id":0}'],
  ["bitset", t.bitset(10), 0b10_0000_0011n, "03 c040", '{"type":0,"data":515}'],
  ["bitset: past 64 bits", t.bitset(65), 1n << 64n, "03 0000000000000000 80", `{"type":2,"data":"1${"0".repeat(64)}"}`],
  ["complex", t.complex(t.float32), { real: 1, imag: -2 }, "0000803f 000000c0", '{"real":1.0,"imag":-2.0}'],
  ["duration", t.duration(t.int32), 5, "05000000", '{"count":5}'],
  ["timePoint", t.timePoint(t.int64), 5n, "0500000000000000", '{"time_since_epoch":{"count":5}}'],
  ["atomic", t.atomic(t.bool), true, "01", '{"atomic_data":true}'],
  ["binaryData", t.binaryData(3), Uint8Array.of(1, 2, 255), "0102ff", '"AQL/"'],
  ["lazy", tree, { children: [{ children: [] }] }, `${size(1)} ${size(0)}`, '{"children":[{"children":[]}]}'],
  ["withDefault", t.withDefault(t.uint8, 3), 3, "03", "3"],
  ["nullable: present", t.nullable(t.uint8), 8, "00 08", "8"],
  ["nullable: null", t.nullable(t.uint8), null, "01", "null"],
  ["record", t.record(t.uint8), { "a b": 1 }, `${size(1)} ${size(3)} 612062 01`, '{"a b":1}'],
  ["record: empty", t.record(t.uint8), {}, size(0), "{}"],
  ["literal", t.literal("a", "b"), "b", `${size(1)} 62`, '"b"'],
  ["union", figure, { kind: "square", side: 4 }, "01000000 04", '{"kind":"square","side":4}'],
  ["union: no fields", figure, { kind: "dot" }, "00000000", '{"kind":"dot"}'],
  ["date", t.date, new Date(1000), "e803000000000000", '"1970-01-01T00:00:01.000Z"'],
  ["bytes", t.bytes, Uint8Array.of(0, 255), `${size(2)} 00ff`, '"AP8="'],
  ["bytes: empty", t.bytes, new Uint8Array(0), size(0), '""'],
  ["number: whole", t.number, 1, "000000000000f03f", "1"],
  ["number: -0", t.number, -0, "0000000000000080", "-0"],
  ["number: a tenth", t.number, 0.1, "9a9999999999b93f", "0.1"],
  ["bigint", t.bigint, -(10n ** 20n), `${size(22)} 2d31 ${"30".repeat(20)}`, '"-100000000000000000000"'],
  ["maybe: present", t.struct({ a: t.maybe(t.uint8) }), { a: 0 }, "00 00", '{"a":0}'],
  ["maybe: absent", t.struct({ a: t.maybe(t.uint8) }), {}, "01", "{}"],
  ["maybe: with no key", t.vector(t.maybe(t.uint8)), [undefined, 3], `${size(2)} 01 00 03`, "[null,3]"],
  ["ref", t.pair(t.ref(Point), t.shared(Point)), [point, point], "01000080 01 02 01000000",
    '{"first":{"ptr_wrapper":{"id":2147483649,"data":{"x":1,"y":2}}},"second":{"ptr_wrapper":{"id":1}}}'],
  ["literal: a number", t.literal(1, 2.5, true, "a"), 2.5, `${size(4)} 00 322e35`, "2.5"],
  ["literal: a boolean", t.literal(1, true, "a"), true, `${size(5)} 00 74727565`, "true"],
  ["literal: a string among others", t.literal(1, true, "b"), "b", `${size(1)} 62`, '"b"'],
  ["oneOf: first", t.oneOf(t.string, t.uint8), "a", `00000000 ${size(1)} 61`, '"a"'],
  ["oneOf: second", t.oneOf(t.string, t.uint8), 9, "01000000 09", "9"],
  ["typedArray: fixed", t.typedArray(Int16Array, 2), Int16Array.of(1, -1), "0100 ffff", '{"value0":1,"value1":-1}'],
  ["dynamic: a number", t.dynamic(), 5, `${size(3)} 00 00 05`, "5"],
  ["dynamic: one shape twice", t.dynamic(), [{ a: 1 }, { a: "b" }], `${size(12)} 00 01 046162 c2 ec01 41 01 80 41`, '[{"a":1},{"a":"b"}]'],
  ["dynamic: tags", t.dynamic(), new Set([undefined, 1n]), `${size(9)} 00 01 0231 f002 e0 e9 41`, '{"~Set":[{"~undefined":null},{"~bigint":"1"}]}'],
  ["dynamic: a class", t.dynamic({ P: Point }), point, `${size(6)} 01 00 0250 00 f5 01000080 01 02`, '{"~class:P":{"ptr_wrapper":{"id":2147483649,"data":{"x":1,"y":2}}}}'],
  ["schema", t.schema(anything), [true], `${size(4)} 00 00 c1 e3`, "[true]"],
  ["custom", range, [1, 2], "03000000 01 02", '{"cereal_class_version":3,"value0":1,"value1":2}'],
  ["external", foreign, new Foreign(), "03", '{"count":3}'],
  ["minimal", hexNumber, 255, `${size(2)} 6666`, '"ff"'],
  ["a class with serialize", Point, point, "01 02", '{"x":1,"y":2}'],
  ["a class with loadAndConstruct", Token, new Token(6), "06", '{"code":6}'],
];

/** `hex` is the binary form, without white space; `json` is the whole document with `indent: 0`. */
export const typeTable = rows.map(([name, type, value, hex, json]) => ({
  name,
  type: type as never,
  value: value as never,
  hex: hex.replaceAll(" ", ""),
  json: `{"value0":${json}}`,
}));
