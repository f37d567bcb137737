// The plain cases are in test/types; these are the same values in the places that could alter them.

import { t } from "cereal-ts";
import { formats, roundTrip } from "../support/formats";
import { runs } from "../support/runs";

const ways = [
  ...formats.map(({ name, format }) => ({ name, format, options: {} })),
  ...formats
    .filter(({ isText }) => isText)
    .map(({ name, format }) => ({ name: `compact ${name}`, format, options: { indent: 0 } })),
  { name: "big-endian portableBinary", format: formats[1].format, options: { endianness: "big" } },
];

const SPECIAL = [0, -0, NaN, Infinity, -Infinity];
const signed = (values) => values.flatMap((value) => [value, -value]);
const powersOfTwo = (from, to) => Array.from({ length: to - from + 1 }, (_, n) => 2 ** (from + n));

// Every exponent, and both sides of the border between subnormal and normal.
const FLOAT32 = [...powersOfTwo(-149, 127), 1.1754942106924411e-38, 3.4028234663852886e38];
const FLOAT64 = [
  ...powersOfTwo(-1074, 1023),
  ...[2.225073858507201e-308, Number.MAX_VALUE, 0.1 + 0.2, 1 - 2 ** -53, 1e21, 1e23, 2 ** 53 + 2],
];
const INT64 = [-(2n ** 63n), 1n - 2n ** 63n, -(2n ** 53n) - 1n, 2n ** 53n + 1n, 2n ** 63n - 1n];
const UINT64 = [0n, 2n ** 53n + 1n, 2n ** 63n, 10n ** 19n, 2n ** 64n - 2n, 2n ** 64n - 1n];

const NUMBERS = [
  ["float32", [...SPECIAL, ...signed(FLOAT32)], Float32Array],
  ["float64", [...SPECIAL, ...signed(FLOAT64)], Float64Array],
  ["longDouble", [...SPECIAL, ...signed(FLOAT64)]],
  ["int64", INT64, BigInt64Array],
  ["longLong", INT64],
  ["uint64", UINT64, BigUint64Array],
  ["ulongLong", UINT64],
  ["int64AsNumber", signed([2 ** 53 - 1, 10 ** 15 - 1, 10 ** 15, 2 ** 32])],
  ["uint64AsNumber", [0, 2 ** 32 - 1, 2 ** 53 - 1]],
] as const;

// prettier-ignore
const STRINGS = {
  "empty and white-space": [
    "", " ", "  ", "\t", "\n", "\r", "\r\n", "\n\n", " a", "a ", "\na\n", "a  b", "a\r\nb", "\v\f",
    "\x85", "\xa0", "\xa0a\xa0", "\u2028\u2029", "\u3000", " ".repeat(70_000),
  ],
  "byte-order mark": [
    "\ufeff", "\ufeff\ufeff", "\ufeffa", "a\ufeff", "\ufeff a", "\ufffe", "\uffff",
    ...[20, 100, 300, 70_000].map((length) => "\ufeff".padEnd(length, "a")),
  ],
  "markup and quote": [
    "<a>b</a>", "</value0>", "<!-- a -->", "<![CDATA[a]]>", "]]>", "<?a?>", "<!DOCTYPE a>", "&",
    "&amp;", "&#65;", '"', "'", '", "b": "', "\\", "\\u0041", "// a", "/* a */", "# a", "a = 1", "}",
  ],
  "control character": Array.from({ length: 31 }, (_, code) => String.fromCharCode(code + 1, 0x7f)),
  "number-like and keyword": [
    "1", "007", "1.0", "1e2", "-0", "0x10", "true", "null", "NaN", "__proto__", "constructor",
  ],
};

describe.each(ways)("$name", ({ format, options }) => {
  const copyOf = (value, type) => roundTrip(format, value, type, options);

  test.each(NUMBERS.map(([kind, values, Class]) => ({ kind, values, Class })))(
    "the extremes of $kind come back, in fields and in typed arrays",
    ({ kind, values, Class }) => {
      // Enough for the struct to become hot on the way.
      const rows = Array.from({ length: runs(3000) }, (_, n) => ({ n: values[n % values.length] }));
      const all = [...values.map((n) => ({ n })), ...rows];
      expect(copyOf(all, t.vector(t.struct({ n: t[kind] })))).toEqual(all);
      if (Class) expect([...copyOf(Class.from(values), t.typedArray(Class))]).toEqual(values);
    },
  );

  test.each(Object.entries(STRINGS))("%s strings come back, as values and keys", (_kind, texts) => {
    expect(texts.map((text) => copyOf(text, t.string))).toEqual(texts);
    const entries = texts.map((text) => [text, text]);
    expect([...copyOf(new Map(entries), t.map(t.string, t.string))]).toEqual(entries);
    const record = Object.fromEntries(entries);
    expect(Object.entries(copyOf(record, t.record(t.string)))).toEqual(Object.entries(record));
  });

  test("an empty string is not an absent one", () => {
    const type = t.tuple(t.withDefault(t.string, "x"), t.nullable(t.string), t.optional(t.string));
    expect(copyOf(["", "", ""], type)).toEqual(["", "", ""]);
  });
});
