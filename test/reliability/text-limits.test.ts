import { json, nameValue, t, xml } from "cereal-ts";
import { expectError } from "../support/formats";

const limit = 256 * 2 ** 20;

describe.each([
  { format: json, wrap: (value) => `{"value0":${value}}`, quote: '"' },
  { format: nameValue, wrap: (value) => `value0 = ${value}`, quote: '"' },
  {
    format: xml,
    wrap: (value) => `<cereal><value0>${value}</value0></cereal>`,
    quote: "",
  },
])("$format.name", ({ format, wrap, quote }) => {
  describe("maxNumberLength", () => {
    const one = (length) => wrap("1.".padEnd(length, "0"));

    test.each([
      ["int32", 1],
      ["uint64", 1n],
      ["float32", 1],
      ["float64", 1],
      ["longDouble", 1],
    ])("is 1,100 characters for %s, unless it is set", (kind, value) => {
      const load = (length, options?) => format.decode(one(length), t[kind], options);
      expect(load(1100)).toBe(value);
      expectError(() => load(1101), "limit", "1101 characters exceeds maxNumberLength (1100)");
      expect(load(5000, { maxNumberLength: 5000 })).toBe(value);
      expectError(() => load(31, { maxNumberLength: 30 }), "limit", "maxNumberLength (30)");
    });

    test("admits the smallest double written in full", () => {
      const digits = String(5n ** 1074n).padStart(1074, "0");
      expect(format.decode(wrap(`-0.${digits}`), t.float64)).toBe(-5e-324);
    });

    test.each(["int32", "uint64", "float64"])("is not evaded by the exponent of a %s", (kind) => {
      for (const number of ["1e999999999", "1e-999999999", `1e${"9".repeat(1000)}`]) {
        expectError(() => format.decode(wrap(number), t[kind]), "out_of_range");
      }
    });
  });

  describe("maxTextSize", () => {
    test("counts bytes, in a string too", () => {
      const text = wrap(`${quote}€€${quote}`);
      const size = text.length + 4;
      for (const input of [text, Buffer.from(text)]) {
        expect(format.decode(input, t.string, { maxTextSize: size })).toBe("€€");
        const load = () => format.decode(input, t.string, { maxTextSize: size - 1 });
        expectError(load, "limit", `${size} bytes, more than maxTextSize (${size - 1})`);
      }
    });

    test("refuses a source over the default without reading it", () => {
      const source = { size: limit + 1, read: jest.fn() };
      expectError(() => format.decode(source, t.string), "limit", `maxTextSize (${limit})`);
      expect(source.read).not.toHaveBeenCalled();
    });
  });
});
