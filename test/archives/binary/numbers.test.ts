import { portableBinary, t } from "cereal-ts";
import { expectError, hex } from "../../support/formats";
import { expectBytes, layouts, sourceOf } from "./layouts";

// The digits are written with the most significant first.
const NUMBERS = [
  ["bool", true, "01"],
  ["bool", false, "00"],
  ["char", "é", "e9"],
  ["int8", -128, "80"],
  ["int8", 127, "7f"],
  ["uint8", 255, "ff"],
  ["int16", -32768, "8000"],
  ["int16", 0x0102, "0102"],
  ["uint16", 0xfffe, "fffe"],
  ["int32", -(2 ** 31), "80000000"],
  ["int32", -2, "fffffffe"],
  ["int32", 0x01020304, "01020304"],
  ["uint32", 0xfffefdfc, "fffefdfc"],
  ["int64", -(2n ** 63n), "8000000000000000"],
  ["int64", -2n, "fffffffffffffffe"],
  ["int64", 0x0102030405060708n, "0102030405060708"],
  ["uint64", 0xfffefdfcfbfaf9f8n, "fffefdfcfbfaf9f8"],
  ["int64AsNumber", -1, "ffffffffffffffff"],
  ["int64AsNumber", 2 ** 31, "0000000080000000"],
  ["int64AsNumber", -(2 ** 32), "ffffffff00000000"],
  ["int64AsNumber", -(2 ** 32) - 1, "fffffffeffffffff"],
  ["int64AsNumber", 1 - 2 ** 53, "ffe0000000000001"],
  ["uint64AsNumber", 2 ** 32 - 1, "00000000ffffffff"],
  ["uint64AsNumber", 0x01020304050607, "0001020304050607"],
  ["uint64AsNumber", 2 ** 53 - 1, "001fffffffffffff"],
  ["float32", 0.10000000149011612, "3dcccccd"],
  ["float32", -0, "80000000"],
  ["float32", -Infinity, "ff800000"],
  ["float32", NaN, "7fc00000"],
  ["float64", Math.PI, "400921fb54442d18"],
  ["float64", -0, "8000000000000000"],
  ["float64", 5e-324, "0000000000000001"],
  ["float64", NaN, "7ff8000000000000"],
  ["longDouble", -1.5, "000000000000bfffc000000000000000"],
] as const;

describe.each(layouts)("$name", ({ encode, decode, file, number, sizeTag, headerSize }) => {
  test.each(NUMBERS)("the %s %p is %s", (kind, value, digits) => {
    expectBytes(encode(value, t[kind]), file(number(digits)));
    expect(decode(file(number(digits)), t[kind])).toBe(value);
  });

  test.each([true, false])("many records hold them unpadded (generateCode: %p)", (generateCode) => {
    const keyed = (pick) => Object.fromEntries(NUMBERS.map((row, i) => [`n${i}`, pick(row)]));
    const type = t.vector(t.struct(keyed(([kind]) => t[kind])));
    const records = Array(1500).fill(keyed(([, value]) => value));
    const record = Buffer.concat(NUMBERS.map(([, , digits]) => number(digits)));
    const stored = file(sizeTag(1500), ...Array(1500).fill(record));
    expectBytes(encode(records, type, { generateCode }), stored);
    expect(decode(stored, type, { generateCode })).toEqual(records);
    expect(decode(sourceOf(stored), type, { generateCode })).toEqual(records);
  });

  test.each([
    [Uint8Array, [1, 2], ["01", "02"]],
    [Int16Array, [0x0102, -2], ["0102", "fffe"]],
    [Float32Array, [1.5, -0], ["3fc00000", "80000000"]],
    [Float64Array, [Math.PI, 1], ["400921fb54442d18", "3ff0000000000000"]],
    [BigInt64Array, [1n, -2n], ["0000000000000001", "fffffffffffffffe"]],
  ])("a %p is stored number by number, and neither side changes", (Class, values, digits) => {
    const literal = () => file(sizeTag(2), ...digits.map(number));
    const [array, stored] = [Class.from(values), literal()];
    expectBytes(encode(array, t.typedArray(Class)), stored);
    expect(decode(stored, t.typedArray(Class))).toEqual(Class.from(values));
    expect([array, stored]).toEqual([Class.from(values), literal()]);
  });

  test.each([
    ["bool", "02", "found 2"],
    ["bool", "ff", "found 255"],
    ["int64AsNumber", "0020000000000000", "found 9007199254740992"],
    ["int64AsNumber", "0020000000000001", "found 9007199254740993"],
    ["int64AsNumber", "ffe0000000000000", "found -9007199254740992"],
    ["int64AsNumber", "8000000000000000", "found -9223372036854775808"],
    ["uint64AsNumber", "0020000000000000", "found 9007199254740992"],
    ["uint64AsNumber", "ffffffffffffffff", "found 18446744073709551615"],
  ])("a %s is not %s", (kind, digits, found) => {
    const load = () => decode(file(hex("07"), number(digits)), t.pair(t.uint8, t[kind]));
    expect(expectError(load, "out_of_range", found).offset).toBe(headerSize + 1);
  });
});

test("portable binary begins with its byte order, which governs size tags and ids too", () => {
  const type = t.pair(t.vector(t.shared(t.uint16)), t.string);
  const value = [[0x0102], "ab"];
  const little = hex("01 0100000000000000 01000080 0201 0200000000000000 6162");
  const big = hex("00 0000000000000001 80000001 0102 0000000000000002 6162");
  expect(portableBinary.encode(value, type)).toEqual(little);
  expect(portableBinary.encode(value, type, { endianness: "little" })).toEqual(little);
  expect(portableBinary.encode(value, type, { endianness: "big" })).toEqual(big);
  for (const stored of [little, big]) expect(portableBinary.decode(stored, type)).toEqual(value);
});

test("there is no other byte order", () => {
  const save = () => portableBinary.encode(1, t.int8, { endianness: "BE" });
  expectError(save, "misuse", '"little" or "big"');
});
