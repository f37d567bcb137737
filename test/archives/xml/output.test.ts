import { XMLInputArchive, XMLOutputArchive, t, xml } from "cereal-ts";
import fc from "fast-check";
import { expectError, savedBy } from "../../support/formats";
import { DECLARATION, xmlOf } from "../text/samples";

const Ints = t.vector(t.int32);
const compact = (value, type, options?) =>
  xml.encode(value, type, { indent: 0, name: "v", ...options });
const xmlSavedBy = (use, options?) =>
  Buffer.from(savedBy(XMLOutputArchive, use, { indent: 0, ...options })).toString();

const Shape = t.struct({ list: t.vector(t.bool), none: Ints, unit: t.struct({}), s: t.string });
const shape = { list: [true, false], none: [], unit: {}, s: "" };
const indented = `${DECLARATION}
<cereal>
\t<value0>
\t\t<list size="dynamic">
\t\t\t<value0>true</value0>
\t\t\t<value1>false</value1>
\t\t</list>
\t\t<none size="dynamic"/>
\t\t<unit/>
\t\t<s></s>
\t</value0>
</cereal>

`;

test.each([
  [undefined, indented],
  [true, indented],
  [2, indented.replaceAll("\t", "  ")],
  ["   ", indented.replaceAll("\t", "   ")],
  [0, indented.replace(/[\t\n]/g, "")],
  [false, indented.replace(/[\t\n]/g, "")],
])("indent %j", (indent, text) => {
  expect(xml.encode(shape, Shape, { indent })).toBe(text);
  expect(xml.decode(text, Shape)).toEqual(shape);
});

test("an archive with no values is an empty root", () => {
  expect(xmlSavedBy(() => {})).toBe(`${DECLARATION}<cereal/>`);
});

test("inline puts the fields or items in the root", () => {
  expect(compact({ n: 1 }, t.struct({ n: t.int32 }), { inline: true })).toBe(xmlOf("<n>1</n>"));
  expect(compact([1], Ints, { inline: true })).toBe(
    `${DECLARATION}<cereal size="dynamic"><value0>1</value0></cereal>`,
  );
});

test("rootName names the root", () => {
  expect(compact(1, t.int32, { rootName: "état" })).toBe(`${DECLARATION}<état><v>1</v></état>`);
  expectError(() => compact(1, t.int32, { rootName: "a b" }), "encoding", "not an XML name");
});

test("sizeAttributes: false leaves containers unmarked", () => {
  expect(compact([1], Ints, { sizeAttributes: false })).toBe(xmlOf("<v><value0>1</value0></v>"));
});

test.each([
  [true, t.bool, '<v type="bool">true</v>'],
  [1, t.uint8, '<v type="unsigned char">1</v>'],
  [1n, t.int64, '<v type="long">1</v>'],
  [0.5, t.float32, '<v type="float">0.5</v>'],
  [" ", t.string, '<v type="std::string" xml:space="preserve"> </v>'],
  [Uint8Array.of(1), t.binaryData(1), '<v type="cereal binary data">AQ==</v>'],
  [[1], Ints, '<v type="std::vector" size="dynamic"><value0 type="int">1</value0></v>'],
])("outputType names the type (%#)", (value, type, body) => {
  expect(compact(value, type, { outputType: true })).toBe(xmlOf(body));
  expect(xml.decode(xmlOf(body), type)).toEqual(value);
});

test.each([
  ["<>&\"'", "<v>&lt;&gt;&amp;&quot;&apos;</v>"],
  ["a\t\n\r\x01b", "<v>a\t\n&#13;&#1;b</v>"],
  [" a", '<v xml:space="preserve"> a</v>'],
  ["a\n", '<v xml:space="preserve">a\n</v>'],
  ["\u00a0", "<v>\u00a0</v>"],
])("the string %j is %j", (value, body) => {
  expect(compact(value, t.string)).toBe(xmlOf(body));
});

test("NUL is refused in a string", () => {
  expectError(() => compact("a\0", t.string), "encoding", "NUL");
});

test("a char is the character, up to ASCII's end", () => {
  for (const [value, text] of [
    ["A", "A"],
    ["<", "&lt;"],
    ["\0", ""],
  ]) {
    expect(compact(value, t.char)).toBe(xmlOf(`<v>${text}</v>`));
    expect(xml.decode(xmlOf(`<v>${text}</v>`), t.char)).toBe(value);
  }
  expectError(() => compact("é", t.char), "out_of_range", "ASCII");
});

test.each(["", "a b", "1a", "-a", "a>", "a/", "v[0]", "\ud842", "a\n", "a".repeat(1025)])(
  "refuses a name that XML cannot hold (%#)",
  (name) => {
    expectError(() => compact(1, t.int32, { name }), "encoding", "not an XML name");
  },
);

test("a name may have letters beyond U+FFFF", () => {
  expect(compact(1, t.int32, { name: "𠮷" })).toContain("<𠮷>1</𠮷>");
});

test("any name that saves, loads", () => {
  const unit = fc.oneof(
    fc.constantFrom(..."a:._-1·"),
    fc.integer({ min: 0x80, max: 0xffff }).map((code) => String.fromCharCode(code)),
  );
  const names = fc.oneof(
    fc.string({ unit, minLength: 1, maxLength: 3 }),
    fc.constantFrom("xml", "xmlns", "script", "br", "e"),
  );
  fc.assert(
    fc.property(names, (name) => {
      let text;
      try {
        text = compact([], Ints, { name, rootName: name });
      } catch (error) {
        return error.code === "encoding";
      }
      return xml.decode(text, Ints, { name, rootName: name }).length === 0;
    }),
    { seed: 6, numRuns: 1000 },
  );
});

describe("appendAttribute", () => {
  const inNode = (use, options?) =>
    xmlSavedBy((ar) => {
      ar.startNode();
      use(ar);
      ar.finishNode();
    }, options);

  test("adds to the open element, before or after its first values", () => {
    const text = xmlSavedBy((ar) => {
      ar.startNode();
      ar.appendAttribute("a", "1");
      ar.size(1);
      ar.save(null, 5, t.int32);
      ar.appendAttribute("b", "é");
      ar.finishNode();
      ar.appendAttribute("c", "");
    });
    expect(text).toBe(
      `${DECLARATION}<cereal c=""><value0 a="1" size="dynamic" b="é"><value0>5</value0></value0></cereal>`,
    );
    expect(xml.decode(text, Ints)).toEqual([5]);
  });

  test("escapes the value", () => {
    expect(inNode((ar) => ar.appendAttribute("a", "<>&\"'\t\n😀"))).toBe(
      xmlOf('<value0 a="&lt;&gt;&amp;&quot;\'&#9;&#10;😀"/>'),
    );
  });

  test.each(["__proto__", "constructor", "hasOwnProperty", "xmlns:a", "é"])(
    "an attribute named %s loads",
    (name) => {
      const text = inNode((ar) => {
        ar.appendAttribute(name, "x='1' /");
        ar.appendAttribute("other", "y");
        ar.save("n", 1, t.int32);
      });
      expect(xml.decode(text, t.struct({ n: t.int32 }))).toEqual({ n: 1 });
    },
  );

  test("refuses what would not be well-formed", () => {
    const twice = (ar) => (ar.appendAttribute("a", ""), ar.appendAttribute("a", ""));
    expectError(() => inNode(twice), "misuse", "already");
    expectError(
      () => inNode((ar) => (ar.size(0), ar.appendAttribute("size", ""))),
      "misuse",
      "already",
    );
    expectError(
      () => inNode((ar) => ar.appendAttribute("type", ""), { outputType: true }),
      "misuse",
      "already",
    );
    expectError(() => inNode((ar) => ar.appendAttribute("a b", "")), "encoding");
    expectError(() => inNode((ar) => ar.appendAttribute("a", "\0")), "encoding");
    expectError(() => inNode((ar) => ar.appendAttribute("a", "\ud800")), "encoding");
    expectError(() => inNode((ar) => ar.appendAttribute("a", 1)), "wrong_type");
    expectError(() => inNode((ar) => ar.appendAttribute("a", "x".repeat(9000))), "limit");
  });

  test("is refused once the start tag may have left", () => {
    expectError(
      () => inNode((ar) => ar.save("s", "x".repeat(17_000), t.string).appendAttribute("a", "")),
      "misuse",
      "before saving",
    );
  });

  test("reaches its tag across the border of a chunk", () => {
    const inner = "y".repeat(16_000);
    for (let length = 35_000; length < 70_000; length += 1499) {
      const pad = "x".repeat(length);
      const text = xmlSavedBy((ar) => {
        ar.save("p", pad, t.string).startNode();
        ar.save("s", inner, t.string).appendAttribute("a", "1");
        ar.finishNode();
      });
      expect(text === xmlOf(`<p>${pad}</p><value0 a="1"><s>${inner}</s></value0>`)).toBe(true);
      expect(new XMLInputArchive(text).has("value0")).toBe(true);
    }
  });
});
