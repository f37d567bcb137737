// One value of every type that has no identity.

import { t } from "cereal-ts";

enum Suit {
  Clubs,
  Hearts = 5,
}

class Colour {
  rgb = 0;
}

const Point = t.struct({ x: t.int32, y: t.int32 });
const Tree = t.struct({ label: t.string, children: t.vector(t.lazy(() => Tree)) });
const Command = t.union("kind", { move: Point, say: t.struct({ text: t.string }) });

const Range = t.custom<number[]>({
  save: (ar, [from, to]) => ar.save("from", from, t.uint8).save(null, to, t.uint8),
  load: (ar) => [ar.load("from", t.uint8), ar.load(null, t.uint8)],
});

const fields = {
  bool: [t.vector(t.bool), [true, false]],
  int8: [t.int8, -128],
  uint8: [t.uint8, 255],
  int16: [t.int16, -32768],
  uint16: [t.uint16, 65535],
  int32: [t.int32, -2147483648],
  uint32: [t.uint32, 4294967295],
  int64: [t.int64, -9223372036854775808n],
  uint64: [t.uint64, 18446744073709551615n],
  longLong: [t.longLong, 9223372036854775807n],
  ulongLong: [t.ulongLong, 9007199254740993n],
  int64AsNumber: [t.int64AsNumber, -9007199254740991],
  uint64AsNumber: [t.uint64AsNumber, 9007199254740991],
  float32: [t.float32, 0.10000000149011612],
  float64: [t.vector(t.float64), [0.1, -0, 5e-324, 1e21, NaN, Infinity, -Infinity]],
  longDouble: [t.longDouble, -0.1],
  string: [t.vector(t.string), ["", "  padded ", '<a b="c">&\\ # =', "\ufeffé€😀", "\r\n\t\x01"]],
  char: [t.char, "x"],
  enum: [t.enum(Suit), 5],
  smallEnum: [t.enum(Suit, t.uint8), 0],
  stringEnum: [t.enum({ Up: "up" }, t.string), "up"],
  struct: [Point, { x: 1, y: -2 }],
  emptyStruct: [t.struct({}), {}],
  vector: [t.vector(t.vector(t.int16)), [[], [1, 2]]],
  typedArray: [t.typedArray(Float64Array), Float64Array.of(1.5, -2)],
  bigTypedArray: [t.typedArray(BigInt64Array), BigInt64Array.of(-1n)],
  array: [t.array(t.uint16, 3), [1, 2, 3]],
  tuple: [t.tuple(t.bool, t.string, t.int8), [true, "two", 3]],
  pair: [t.pair(t.string, t.float64), ["pi", 3.14]],
  set: [t.set(t.string), new Set(["a", "b"])],
  map: [t.map(t.int32, Point), new Map([[7, { x: 3, y: 4 }]])],
  multimap: [
    t.multimap(t.string, t.uint8),
    [
      ["a", 1],
      ["a", 2],
    ],
  ],
  queue: [t.queue(t.uint8), [1, 2]],
  stack: [t.stack(t.uint8), [3, 4]],
  priorityQueue: [t.priorityQueue(t.uint8), [9, 5]],
  optional: [t.vector(t.optional(t.int32)), [6, undefined]],
  variant: [t.variant(t.int32, t.string), { index: 1, value: "second" }],
  unique: [t.vector(t.unique(Point)), [{ x: 5, y: 6 }, null]],
  bitset: [t.bitset(10), 0b1000000011n],
  wideBitset: [t.bitset(70), 0x200000000000000001n],
  complex: [t.complex(t.float64), { real: 1, imag: -1 }],
  duration: [t.duration(t.int64), 1500n],
  timePoint: [t.timePoint(t.int64), 1700000000000000000n],
  atomic: [t.atomic(t.uint32), 8],
  binaryData: [t.binaryData(4), Uint8Array.of(0, 127, 128, 255)],
  lazy: [Tree, { label: "root", children: [{ label: "leaf", children: [] }] }],
  withDefault: [t.withDefault(t.uint8, 1), 2],
  nullable: [t.vector(t.nullable(t.string)), ["here", null]],
  record: [t.record(t.int32), { plain: 1, "two words": 2, "": 3 }],
  literal: [t.literal("on", "off"), "off"],
  union: [
    t.vector(Command),
    [
      { kind: "say", text: "hi" },
      { kind: "move", x: 7, y: 8 },
    ],
  ],
  date: [t.date, new Date("2001-02-03T04:05:06.007Z")],
  bytes: [t.bytes, Uint8Array.of(1, 2, 3, 254)],
  custom: [Range, [10, 20]],
  external: [
    t.external(Colour, { serialize: (ar, colour) => ar.fields(colour, { rgb: t.uint32 }) }),
    Object.assign(new Colour(), { rgb: 0xff8000 }),
  ],
  minimal: [
    t.minimal(t.string, {
      save: (parts: string[]) => parts.join("/"),
      load: (path) => path.split("/"),
    }),
    ["a", "b"],
  ],
};

const column = (index) =>
  Object.fromEntries(Object.entries(fields).map(([key, row]) => [key, row[index]]));

export const types = { type: t.struct(column(0)), value: column(1) };
