import { t, xml } from "cereal-ts";
import fc from "fast-check";
import { expectError, roundTrip, textFormats } from "../../support/formats";
import { runs } from "../../support/runs";
import { DECLARATION, documentOf, loadFrom } from "./samples";

const Strings = t.vector(t.string);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const around = (...borders) => borders.flatMap((border) => range(border - 4, border + 4));

// Each character, with how it stands in JSON and in XML.
const UNITS = [
  ["x", "x", "x"],
  ["é", "é", "é"],
  ["€", "€", "€"],
  ["😀", "😀", "😀"],
  ['"', '\\"', "&quot;"],
  ["\x1f", "\\u001F", "&#31;"],
];

describe.each(textFormats)("$name", ({ format, name, Output }) => {
  const quote = (text) => (format === xml ? text : `"${text}"`);
  const frame = (text) =>
    ({
      json: `{"s":"${text}"}`,
      xml: `${DECLARATION}<cereal><s>${text}</s></cereal>`,
      nameValue: `s = "${text}"\n`,
    })[name];
  const options = { name: "s", indent: 0 };
  /** Jest would take long over the difference between two long strings. */
  const survives = (value, written) =>
    format.encode(value, t.string, options) === frame(written) &&
    format.decode(frame(written), t.string) === value;

  test.each([
    "",
    " ",
    " a ",
    "\n",
    "\t",
    "\r",
    "a\r\nb",
    "\ufeffa",
    "\u00a0a\u00a0",
    "\u2028\u0085",
    "\x01\x1b\x7f",
    "\uffff",
    "true",
    "null",
    "007",
    "1e5",
    "</value0><value1>",
    "<![CDATA[a]]>",
    "<!-- a -->",
    "<?a?>",
    "&amp;",
    "&#65;",
    '","a":"',
    "\\",
    "\\u0041",
    "/* a */ // b # c",
    "a = 1",
    "$&$1",
  ])("%j stays that string", (value) => {
    expect(roundTrip(format, [value, "next"], Strings)).toEqual([value, "next"]);
  });

  test("any string round-trips", () => {
    const awkward = fc.constantFrom(..." \t\r\n\"'\\<>&;#]/é€😀\ufeff\x01a");
    const text = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.string({ unit: awkward, size: "medium" }),
    );
    const value = text.map((each) => (format === xml ? each.replaceAll("\0", "") : each));
    fc.assert(
      fc.property(fc.array(value, { size: "medium" }), (values) => {
        expect(roundTrip(format, values, Strings)).toEqual(values);
      }),
      { seed: 3, numRuns: runs(100) },
    );
  });

  describe.each(UNITS)("with %j", (unit, inJson, inXml) => {
    const written = format === xml ? inXml : inJson;

    test("a run of any length is written and read whole", () => {
      const lengths = [
        ...range(0, 70),
        ...around(85, 128, 170, 256, 341, 512, 1024, 2048, 4096),
        16385,
        70_000,
      ];
      expect(lengths.filter((n) => !survives(unit.repeat(n), written.repeat(n)))).toEqual([]);
    });

    test("it is found at any place in a short string", () => {
      const places = range(0, 34).map((n) => ["a".repeat(n), "b".repeat(34 - n)]);
      expect(places.filter(([a, b]) => !survives(a + unit + b, a + written + b))).toEqual([]);
    });

    test("it may straddle the border of any piece", () => {
      const heads = around(256, 1024, 2048, 8192, 16384).map((n) => "a".repeat(n));
      const failed = heads.filter((head) => !survives(`${head}${unit}b`, `${head}${written}b`));
      expect(failed.map((head) => head.length)).toEqual([]);
    });
  });

  test("white space survives where long text is read in pieces", () => {
    const value = `a${" \n".repeat(25_000)}b`;
    expect(roundTrip(format, value, t.string) === value).toBe(true);
  });

  test("strings of every length load, forwards and backwards", () => {
    const entries = range(0, 300).map((n) => [`k${n}`, `${n}${n % 7 ? "" : "é"}`.padEnd(n, "abc")]);
    const file = entries.map(([key, value]) => [key, quote(value)]);
    const type = t.struct(Object.fromEntries(entries.map(([key]) => [key, t.string])));
    for (const order of [file, file.toReversed()])
      expect(loadFrom(format, order, type)).toEqual(Object.fromEntries(entries));
  });

  test("names of many lengths are written and found", () => {
    for (const length of [...range(1, 20), ...around(64, 256), 1024]) {
      for (const key of ["k".repeat(length), "é".repeat(length)]) {
        expect(format.encode(1, t.int32, { name: key })).toContain(key);
        const text = documentOf(format, [
          [`${key}x`, 2],
          [key, 1],
        ]);
        expect(format.decode(text, t.int32, { name: key })).toBe(1);
      }
    }
  });

  test.each([
    ["a\ud800", "a\ufffd"],
    ["\udc00a", "\ufffda"],
    ["\udc00\ud800😀", "\ufffd\ufffd😀"],
  ])("half a surrogate pair in %j is refused, or replaced on request", (value, replaced) => {
    expectError(() => format.encode(value, t.string), "encoding", 'loneSurrogates: "replace"');
    expect(format.encode(value, t.string, { ...options, loneSurrogates: "replace" })).toBe(
      frame(replaced),
    );
  });

  describe("base64", () => {
    const load = (text, type = t.bytes) => [...loadFrom(format, quote(text), type)];

    test("is what Buffer gives, for any size", () => {
      for (const size of [...range(0, 7), ...around(1536, 49152), 100_000]) {
        const bytes = Buffer.from(range(1, size).map((n) => n * 37));
        const text = frame(bytes.toString("base64"));
        expect(format.encode(bytes, t.bytes, options) === text).toBe(true);
        expect(bytes.equals(format.decode(text, t.bytes))).toBe(true);
      }
    });

    test("may have spaces, no padding, or the URL alphabet", () => {
      expect(load("AQID BA==")).toEqual([1, 2, 3, 4]);
      expect(load("AQIDBA")).toEqual([1, 2, 3, 4]);
      expect(load("-_8=")).toEqual([251, 255]);
    });

    test.each(["A", "AQ=", "AQ==AQ==", "A===", "AQ!D", "é"])("refuses %s", (text) => {
      expectError(() => load(text), "wrong_type", "base64");
    });

    test("must have the size that is asked for", () => {
      expectError(() => load("AQID", t.binaryData(4)), "wrong_type", "expected 4 bytes, found 3");
    });
  });

  describe("chunks", () => {
    function chunksOf(use) {
      const chunks = [];
      const ar = new Output({ write: (chunk) => chunks.push(chunk) }, { indent: 0 });
      use(ar, chunks);
      ar.close();
      return chunks;
    }

    test("reach the sink before the archive closes, and stay small", () => {
      const chunks = chunksOf((ar, sent) => {
        ar.save("s", "é".repeat(200_000), t.string);
        expect(sent.length).toBeGreaterThan(3);
        expect(ar.position).toBeGreaterThan(400_000);
      });
      expect(Math.max(...chunks.map((chunk) => chunk.length))).toBeLessThanOrEqual(65536);
      expect(Buffer.concat(chunks).toString() === frame("é".repeat(200_000))).toBe(true);
    });

    test("may end at any byte of any kind of value", () => {
      const Item = t.struct({ n: t.int32, f: t.float64, s: t.string, b: t.bool, é: t.int64 });
      const item = { n: -1234567890, f: 0.25, s: "é<\n😀", b: false, é: 5n };
      const written = {
        json: ',"i":{"n":-1234567890,"f":0.25,"s":"é<\\n😀","b":false,"é":5}',
        xml: "<i><n>-1234567890</n><f>0.25</f><s>é&lt;\n😀</s><b>false</b><é>5</é></i>",
        nameValue: '\ni =\n{\nn = -1234567890\nf = 0.25\ns = "é<\\n😀"\nb = false\n"é" = 5\n}',
      }[name];
      const failed = range(0, Buffer.byteLength(written)).filter((shift) => {
        const pad = "x".repeat(shift);
        const chunks = chunksOf((ar) => {
          ar.save("s", pad, t.string);
          for (let count = 0; count < 1100; count++) ar.save("i", item, Item);
        });
        const expected = frame(pad).replace(/(}|<\/cereal>|\n)$/, `${written.repeat(1100)}$1`);
        return Buffer.concat(chunks).toString() !== expected;
      });
      expect(failed).toEqual([]);
    });
  });
});
