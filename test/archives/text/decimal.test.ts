// The everyday numbers, which are written and read without the engine's help.

import { json, nameValue, t, xml } from "cereal-ts";
import fc from "fast-check";
import { fromJson, toJson } from "../../support/formats";
import { runs } from "../../support/runs";

const Doubles = t.vector(t.float64);

function neighbours(value) {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  const all = BigInt64Array.from([-2n, -1n, 0n, 1n, 2n], (step) => bits[0] + step);
  return [...new Float64Array(all.buffer)];
}

const random = fc
  .sample(fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat()), fc.nat(1000)), {
    seed: 4,
    numRuns: runs(8000),
  })
  .flatMap(([a, b, n]) => {
    const value = (n % 2 ? 1 : -1) * (1 + (a + b / 2 ** 31) / 2 ** 28) * 10 ** ((n % 21) - 5);
    return [value, Math.fround(value), Number(value.toPrecision(1 + (n % 17)))];
  });
const edges = [
  ...Array.from({ length: 70 }, (_, index) => 2 ** (index - 16)),
  ...Array.from({ length: 22 }, (_, index) => Number(`1e${index - 5}`)),
].flatMap(neighbours);
const numbers = [...random, ...edges];

test("JSON has the digits that the engine prints", () => {
  const expected = numbers.map((value) => (Number.isInteger(value) ? `${value}.0` : `${value}`));
  expect(toJson(numbers, Doubles).slice(1, -1).split(",")).toEqual(expected);
});

test("XML has 17 digits, as the engine rounds them", () => {
  // C rounds an exact half to even and the engine does not, so those are left to other tests.
  const inRange = numbers.filter(
    (value) =>
      Math.abs(value) >= 1e-4 && Math.abs(value) < 1e15 && !/50*$/.test(value.toPrecision(18)),
  );
  const found = xml.encode(inRange, Doubles).match(/(?<=\d>)[-\d.]+(?=<)/g);
  expect(found).toEqual(inRange.map((value) => value.toPrecision(17).replace(/\.?0*$/, "")));
});

test.each([15, 16, 17, 18, 19, 20])("%i digits load as the engine reads them", (digits) => {
  const texts = numbers.map((value) => value.toPrecision(digits));
  expect(fromJson(`[${texts.join(", ")}]`, Doubles)).toEqual(texts.map(Number));
});

test("a half between two doubles loads as the even one", () => {
  const text = "[9007199254740993, 9007199254740995, 4503599627370496.5, 4503599627370497.5]";
  expect(fromJson(text, Doubles)).toEqual([2 ** 53, 2 ** 53 + 4, 2 ** 52, 2 ** 52 + 2]);
});

test("integers of every length keep their digits", () => {
  const integers = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))
    .flatMap((round) => [round - 1, round, round + 1, -round, Math.floor(round * 7.654321098)])
    .concat(Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER);
  const type = t.vector(t.int64AsNumber);
  expect(toJson(integers, type)).toBe(JSON.stringify(integers));
  expect(fromJson(JSON.stringify(integers), type)).toEqual(integers);
});

test.each([json, xml])("$name refuses keys that a precision would make equal", (format) => {
  const type = t.set(t.float64);
  const save = (...keys) => format.encode(new Set(keys), type, { precision: 1 });
  expect(() => save(0.11, 0.12)).toThrow("keys are rounded");
  expect(format.decode(save(0.11, 0.22, Infinity), type)).toEqual(new Set([0.1, 0.2, Infinity]));
});

// The digits, then the bits that C++ loads from XML, and from JSON.
test.each([
  ["7.038531e-26", 0x15ae43fd, 0x15ae43fe],
  ["16777217.000000001", 0x4b800001, 0x4b800000],
  ["-16777218.999999999", 0xcb800001, 0xcb800002],
  ["16777217", 0x4b800000, 0x4b800000],
  ["16777219", 0x4b800002, 0x4b800002],
])("%s, at or near the middle of two float32s, is rounded as C++ does", (digits, once, twice) => {
  const bits = (value) => new Uint32Array(Float32Array.of(value).buffer)[0];
  expect(bits(xml.decode(`<cereal><v>${digits}</v></cereal>`, t.float32))).toBe(once);
  expect(bits(nameValue.decode(`v = ${digits}`, t.float32))).toBe(once);
  expect(bits(fromJson(digits, t.float32))).toBe(twice);
});

test("a number just short of overflowing is the largest float32", () => {
  expect(nameValue.decode("v = 3.4028235677973366e38", t.float32)).toBe(3.4028234663852886e38);
});
