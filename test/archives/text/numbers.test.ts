import { json, nameValue, t, xml } from "cereal-ts";
import fc from "fast-check";
import { expectError, fromJson, roundTrip, textFormats, toJson } from "../../support/formats";
import { runs } from "../../support/runs";
import { loadFrom } from "./samples";

const seeded = { seed: 1, numRuns: runs(40) };
const many = (item) => fc.array(item, { minLength: 50, maxLength: 100 });
const toXml = (value, type, options?) => /<value0>(.*)</.exec(xml.encode(value, type, options))[1];

describe("printing", () => {
  test.each([
    [0, "0.0", "0"],
    [-0, "-0.0", "-0"],
    [1, "1.0", "1"],
    [-2.5, "-2.5", "-2.5"],
    [0.1, "0.1", "0.10000000000000001"],
    [0.0001, "0.0001", "0.0001"],
    [0.00001, "0.00001", "1.0000000000000001e-05"],
    [0.000001, "0.000001", "9.9999999999999995e-07"],
    [1.5e-7, "1.5e-7", "1.4999999999999999e-07"],
    [2 ** -25, "2.9802322387695312e-8", "2.9802322387695312e-08"],
    [1e16, "10000000000000000.0", "10000000000000000"],
    [1e17, "100000000000000000.0", "1e+17"],
    [1e20, "100000000000000000000.0", "1e+20"],
    [1e21, "1e21", "1e+21"],
    [5e-324, "5e-324", "4.9406564584124654e-324"],
    [Number.MAX_VALUE, "1.7976931348623157e308", "1.7976931348623157e+308"],
    [NaN, "NaN", "nan"],
    [Infinity, "Infinity", "inf"],
    [-Infinity, "-Infinity", "-inf"],
  ])("%d is %s in JSON and %s in XML", (value, inJson, inXml) => {
    expect(toJson(value, t.float64)).toBe(inJson);
    expect(nameValue.encode(value, t.float64)).toBe(`value0 = ${inJson}\n`);
    expect(toXml(value, t.float64)).toBe(inXml);
    expect(fromJson(inJson, t.float64)).toBe(value);
    expect(loadFrom(nameValue, inJson, t.float64)).toBe(value);
    expect(loadFrom(xml, inXml, t.float64)).toBe(value);
  });

  test("a float32 is rounded, then widened", () => {
    expect(toJson(0.1, t.float32)).toBe("0.10000000149011612");
    expect(toXml(0.1, t.float32)).toBe("0.10000000149011612");
  });

  test("integers have the same digits as String gives, around every power of ten", () => {
    const values = [2 ** 31, 2 ** 32, 2 ** 53 - 1, 9_007_198_999_999_999];
    for (let power = 1; power <= 1e15; power *= 10) values.push(power - 1, power, power + 1);
    for (const value of [...values, ...values.map((each) => 0 - each)]) {
      expect([toJson(value, t.int64AsNumber), toXml(value, t.int64AsNumber)]).toEqual([
        `${value}`,
        `${value}`,
      ]);
      expect(fromJson(`${value}`, t.int64AsNumber)).toBe(value);
    }
  });

  test("JSON quotes long long and long double, and reads both forms", () => {
    expect(toJson(-(2n ** 63n), t.int64)).toBe("-9223372036854775808");
    expect(toJson(2n ** 64n - 1n, t.ulongLong)).toBe('"18446744073709551615"');
    expect(toJson(0.1, t.longDouble)).toBe('"0.100000000000000005551"');
    expect([fromJson('"5"', t.int64), fromJson("5", t.longLong)]).toEqual([5n, 5n]);
    expect([fromJson('"0.5"', t.longDouble), fromJson("0.5", t.longDouble)]).toEqual([0.5, 0.5]);
  });

  test.each([
    [3.14159, 2, "3.14", "3.1"],
    [0.999, 2, "0.99", "1"],
    [1.204, 2, "1.2", "1.2"],
    [0.001, 2, "0.0", "0.001"],
    [-1e-9, 3, "-0.0", "-1e-09"],
    [1250, 2, "1250.0", "1.2e+03"],
    [2.5, 1, "2.5", "2"],
    [3.5, 1, "3.5", "4"],
    [0.125, 2, "0.12", "0.12"],
    [1.6e30, 1, "1.6e30", "2e+30"],
    [NaN, 1, "NaN", "nan"],
  ])(
    "%d at precision %i is cut to %s in JSON and rounded to %s in XML",
    (value, precision, inJson, inXml) => {
      expect(toJson(value, t.float64, { precision })).toBe(inJson);
      expect(nameValue.encode(value, t.float64, { precision })).toBe(`value0 = ${inJson}\n`);
      expect(toXml(value, t.float64, { precision })).toBe(inXml);
    },
  );

  test("XML refuses a number that its precision would round out of range", () => {
    expectError(
      () => toXml(Number.MAX_VALUE, t.float64, { precision: 3 }),
      "out_of_range",
      "precision",
    );
  });
});

describe.each(textFormats)("$name", ({ format }) => {
  const load = (text, type, options?) => loadFrom(format, text, type, options);

  test.each([
    ["3.0", 3],
    ["3.", 3],
    ["1e2", 100],
    ["1.5E+1", 15],
    ["1200e-2", 12],
    ["+7", 7],
    ["010", 10],
    ["-0", 0],
    ["-0.0", 0],
    ["0e999", 0],
    [" 5\n", 5],
    ["-2147483648", -(2 ** 31)],
    ["00000000000000000001", 1],
  ])("%j is the integer %i", (text, value) => {
    expect(load(text, t.int32)).toBe(value);
    expect(load(text, t.int64)).toBe(BigInt(value));
  });

  test.each([
    ["30", 30],
    ["1e2", 100],
    [".5", 0.5],
    ["-.5", -0.5],
    ["+1.5", 1.5],
    ["5.", 5],
    ["-0", -0],
    ["0e5", 0],
    ["0.3", 0.3],
    ["9007199254740993", 2 ** 53],
    ["-nan", NaN],
    ["INF", Infinity],
    ["-infinity", -Infinity],
  ])("%j is the float %d", (text, value) => {
    expect(load(text, t.float64)).toBe(value);
    expect(load(text, t.float32)).toBe(Math.fround(value));
  });

  test.each([
    ["256", "uint8"],
    ["-1", "uint8"],
    ["-129", "int8"],
    ["2147483648", "int32"],
    ["4294967296", "uint32"],
    ["3.5", "int32"],
    ["3.0000000000000000001", "int32"],
    ["1e-1", "int32"],
    ["1e999999999", "int32"],
    ["9223372036854775808", "int64"],
    ["-1", "uint64"],
    ["18446744073709551616", "uint64"],
    ["9007199254740993", "int64AsNumber"],
    ["1e309", "float64"],
    ["1e-400", "float64"],
    ["1e39", "float32"],
  ])("%s is out of range for %s", (text, type) => {
    expectError(() => load(text, t[type]), "out_of_range");
  });

  test.each([
    "12abc",
    "0x10",
    "1_000",
    "1.2.3",
    "1.5f",
    "1e",
    "--1",
    "-",
    ".",
    "5%",
    "\u22125",
    "１",
  ])("%s is no number", (text) => {
    for (const type of [t.int32, t.int64, t.float64])
      expectError(() => load(text, type), format === xml ? "wrong_type" : "malformed");
  });

  test("NaN is no integer", () => {
    expectError(() => load("NaN", t.int32), "wrong_type", "int32");
  });

  test.each(["1,5", "1.234,5", "1,234.5"])("%s names the decimal comma", (text) => {
    expect(() => load(text, t.float64)).toThrow("write decimals with a point");
  });

  test("a long double with more digits than a number holds needs roundLongDoubles", () => {
    expect(() => load("0.100000000000000000001", t.longDouble)).toThrow("roundLongDoubles");
    expect(load("0.100000000000000000001", t.longDouble, { roundLongDoubles: true })).toBe(0.1);
  });

  test.each([
    ["true", true],
    ["True", true],
    ["TRUE", true],
    ["false", false],
    ["False", false],
  ])("%s is a bool", (text, value) => {
    expect(load(text, t.bool)).toBe(value);
  });

  test.each([0, 1.5, 325, NaN])("refuses precision %d", (precision) => {
    expectError(() => format.encode(1, t.float64, { precision }), "misuse", "precision");
  });

  test("decimal text of any length reads as Number reads it", () => {
    const digits = fc.stringMatching(/^[0-9]{1,20}$/);
    const text = fc
      .tuple(fc.constantFrom("", "-"), digits, digits, fc.constantFrom("", "", "e-7", "E+20"))
      .map(([sign, whole, fraction, power]) => `${sign}${whole}.${fraction}${power}`);
    fc.assert(
      fc.property(text, (each) => Object.is(load(each, t.float64), Number(each))),
      { seed: 1, numRuns: runs(1000) },
    );
  });

  test.each([
    [
      "float64",
      fc.oneof(
        fc.double(),
        fc.integer().map((n) => n / 1000),
      ),
    ],
    ["longDouble", fc.double()],
    ["float32", fc.float()],
    ["int32", fc.integer()],
    ["uint32", fc.integer({ min: 0, max: 2 ** 32 - 1 })],
    ["int64AsNumber", fc.maxSafeInteger()],
    ["int64", fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
    ["ulongLong", fc.bigInt(0n, 2n ** 64n - 1n)],
  ])("any %s round-trips", (type, arbitrary) => {
    fc.assert(
      fc.property(many(arbitrary), (values) => {
        expect(roundTrip(format, values, t.vector(t[type]))).toEqual(values);
      }),
      seeded,
    );
  });
});

test("a quoted number is refused, with the fix", () => {
  for (const type of [t.int32, t.float64])
    expectError(() => fromJson('"80"', type), "wrong_type", "without quotes");
});

test("XML prints 17 digits that Number reads back, and JSON the shortest", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(Number(toXml(value, t.float64))).toBe(value);
      const text = json.encode(value, t.float64);
      expect(JSON.parse(text).value0).toBe(value);
      const digitsOf = (number) => number.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");
      expect(digitsOf(toJson(value, t.float64))).toBe(digitsOf(String(value)));
    }),
    { seed: 2, numRuns: runs(500) },
  );
});
