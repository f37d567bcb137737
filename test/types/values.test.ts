import { binary, t } from "cereal-ts";
import { formats, hex, roundTrip } from "../support/formats";
import { typeTable } from "../support/type-table";

function frozen(value) {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  Object.values(value).forEach(frozen);
  return Object.freeze(value);
}

/** Wraps objects, arrays and collections at every level, as a reactive framework does. */
function proxied(value, proxies = new Map()) {
  if (
    typeof value !== "object" ||
    value === null ||
    ArrayBuffer.isView(value) ||
    value instanceof Date
  )
    return value;
  const isCollection = value instanceof Map || value instanceof Set;
  function get(target, key) {
    const part = target[key];
    return isCollection && typeof part === "function" ? part.bind(target) : proxied(part, proxies);
  }
  if (!proxies.has(value)) proxies.set(value, new Proxy(value, { get }));
  return proxies.get(value);
}

describe.each(formats)("$name", ({ format }) => {
  const everything = t.tuple(...typeTable.map(({ type }) => type));
  const values = typeTable.map(({ value }) => value);

  test("proxied and frozen values save as plain ones do", () => {
    const copy = () => roundTrip(binary, values, everything);
    expect(roundTrip(format, proxied(copy()), everything)).toStrictEqual(values);
    expect(roundTrip(format, frozen(copy()), everything)).toStrictEqual(values);
  });

  test("input may be a view into a larger buffer, and results do not alias it", () => {
    const stored = Buffer.from(format.encode(values, everything));
    const larger = Buffer.concat([hex("ffffff"), stored, hex("ff")]);
    const copy = format.decode(larger.subarray(3, -1), everything);
    larger.fill(0x55);
    expect(copy).toStrictEqual(values);
  });

  test("results own their whole buffer, and later calls leave them alone", () => {
    const type = t.pair(t.bytes, t.typedArray(Uint16Array));
    const value = [hex("ff0102ff").subarray(1, 3), Uint16Array.of(9, 3, 9).subarray(1, 2)];
    const stored = format.encode(value, type);
    const copy = format.decode(stored, type);
    roundTrip(format, [hex("aaaaaa"), Uint16Array.of(7, 7)], type);
    expect([copy, format.decode(stored, type)]).toEqual(
      Array(2).fill([hex("0102"), Uint16Array.of(3)]),
    );
    for (const view of [...copy, stored].filter(ArrayBuffer.isView))
      expect(view.buffer.byteLength).toBe(view.byteLength);
  });

  test.each([
    Int8Array,
    Uint8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float32Array,
    Float64Array,
    BigInt64Array,
    BigUint64Array,
  ])("%p comes back", (Class) => {
    const array = new Class(hex("0102030405060708 f1e2d3c4b5a69788").buffer);
    expect(roundTrip(format, array, t.typedArray(Class), { endianness: "big" })).toStrictEqual(
      array,
    );
  });

  test("floats keep their special values", () => {
    const special = [-0, NaN, Infinity, -Infinity, 2 ** -149];
    for (const type of [t.float32, t.float64, t.longDouble])
      expect(roundTrip(format, special, t.vector(type))).toEqual(special);
  });

  test("float32 rounds, and -0 is 0 as an integer", () => {
    expect(roundTrip(format, [0.1, -0, -0], t.tuple(t.float32, t.int32, t.int64AsNumber))).toEqual([
      0.10000000149011612, 0, 0,
    ]);
  });
});

test("a long double loads only if a number holds it, or roundLongDoubles is set", () => {
  const justOverOne = hex("0100000000000080 ff3f 000000000000");
  expect(() => binary.decode(justOverOne, t.longDouble)).toThrow("roundLongDoubles");
  expect(binary.decode(justOverOne, t.longDouble, { roundLongDoubles: true })).toBe(1);
  expect(binary.encode(5e-324, t.longDouble)).toEqual(hex("0000000000000080 cd3b 000000000000"));
});

test("a type mentioned twice is the same object", () => {
  const E = { A: 1 };
  const mention = () => [
    t.vector(t.int32),
    t.map(t.string, t.shared(t.bool)),
    t.array(t.bool, 2),
    t.enum(E),
    t.literal("a"),
    t.withDefault(t.int8, 1),
    t.complex(t.int8),
    t.queue(t.int8),
    t.bitset(3),
  ];
  const earlier = mention();
  mention().forEach((type, index) => expect(type).toBe(earlier[index]));
  expect(t.array(t.bool, 3)).not.toBe(t.array(t.bool, 2));
});
