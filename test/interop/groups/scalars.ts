import { t } from "cereal-ts";
import { BINARY, group } from "./group";

enum Plain {
  Off,
  On = 5,
}

const extremes = (name, min, max) => ({
  [`${name}Min`]: [t[name], min],
  [`${name}Max`]: [t[name], max],
});

const carriageReturn = { text: [t.string, "a\r\nb"] };

/** C++ loads this value from our file, but we cannot get it from the one that C++ writes. */
export const [carriageReturnXml] = group("carriage-return", carriageReturn, { endings: ["xml"] });

export const scalars = [
  group("integers", {
    ...extremes("bool", false, true),
    ...extremes("int8", -128, 127),
    ...extremes("uint8", 0, 255),
    ...extremes("int16", -32768, 32767),
    ...extremes("uint16", 0, 65535),
    ...extremes("int32", -2147483648, 2147483647),
    ...extremes("uint32", 0, 4294967295),
    ...extremes("int64", -(2n ** 63n), 2n ** 63n - 1n),
    ...extremes("uint64", 0n, 2n ** 64n - 1n),
    ...extremes("longLong", -(2n ** 63n), 2n ** 63n - 1n),
    ...extremes("ulongLong", 0n, 2n ** 64n - 1n),
    byteOrder: [t.uint64, 0x0102030405060708n],
    int64AsNumber: [t.int64AsNumber, -9007199254740991],
    uint64AsNumber: [t.uint64AsNumber, 9007199254740991],
    plainEnum: [t.enum(Plain, t.uint32), Plain.On],
    narrowEnum: [t.enum({ Low: 1, High: 200 }, t.uint8), 200],
    wideEnum: [t.enum({ Far: -5000000000 }, t.int64), -5000000000],
  }),

  group("floats", {
    ...extremes("float32", -3.4028234663852886e38, 3.4028234663852886e38),
    ...extremes("float64", -Number.MAX_VALUE, Number.MAX_VALUE),
    floats: [t.vector(t.float32), [1.5, 0.30000001192092896, -0, 16777216, Infinity, NaN]],
    doubles: [t.vector(t.float64), [0, -0, 1, 0.1, 1e-5, 1e-6, 1.5e-7, 1e16, 1e17, 1e20, 1e21]],
    notFinite: [t.vector(t.float64), [Infinity, -Infinity, NaN]],
    longDoubles: [
      t.vector(t.longDouble),
      [0, -0, -1.5, 0.1, 1e300, 5e-324, Infinity, -Infinity, NaN],
    ],
  }),

  group("subnormals", { float32: [t.float32, 2 ** -149], float64: [t.float64, 5e-324] }),

  group("strings", {
    empty: [t.string, ""],
    plain: [t.string, "hello world"],
    padded: [t.string, "  both ends\t"],
    blank: [t.string, " "],
    lines: [t.string, "one\ntwo"],
    markup: [t.string, `<a b="c">&amp;'\\/]]>`],
    unicode: [t.string, "\ufeffé€😀\u2028"],
    numeric: [t.string, "007"],
    long: [t.string, "x".repeat(300)],
    chars: [t.vector(t.char), ["A", "7", "<", " ", "\0"]],
  }),

  group("controls", { text: [t.string, "a\x01\b\f\x1f\x7fz"] }),
  group("carriage-return", carriageReturn, { endings: [...BINARY, "json"] }),

  group(
    "not-for-xml",
    { nul: [t.string, "a\0b"], highChar: [t.char, "é"], 'any "name"': [t.int32, 1] },
    { endings: [...BINARY, "json"] },
  ),
];
