// fast-xml-parser judges whole documents: what is well-formed, and what each element holds.

import { t, xml } from "cereal-ts";
import fc from "fast-check";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { runs } from "../../support/runs";

const oneOf = (...choices) => fc.constantFrom(...choices);
const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(""));

const name = oneOf(
  "a",
  "ab",
  "abc",
  "item",
  "value0",
  "value10",
  "a_long_name",
  "x-y.z",
  "n:s",
  "é",
  "名前",
);
const attributes = oneOf(
  ...Array(6).fill(""),
  " ",
  ' size="dynamic"',
  ' type="std::vector&lt;int&gt;" size="dynamic"',
  ' xml:space="preserve"',
  ' type="char" xml:space="preserve"',
  "\n\txml:space = 'preserve' a='>'",
  ' xml:space="default"',
  ` a="xml:space='preserve'" b='/'`,
);
const blank = oneOf("", "", " ", "\n", "\n\t", "\n\t\t\t\t\t", "\r\n  ", "\n      \t", "\r");
const remark = oneOf("<!-- a -->", "<!--<a>&-->", "<?pi a?>");
const gap = joined(fc.oneof(blank, blank, blank, remark), 2);
const word = oneOf("a", "12", "abc", "-0.5", "seven 7", ">", "'", "é", "€😀", "\x7f");
const reference = oneOf(
  "&lt;",
  "&gt;",
  "&amp;",
  "&quot;",
  "&apos;",
  "&#10;",
  "&#233;",
  "&#x1F600;",
);
const data = oneOf("<![CDATA[ <a>&amp; ]]>", "<![CDATA[é\r\n]]>", "<![CDATA[]]]>");
const text = joined(fc.oneof(word, word, word, blank, reference, data, remark), 5);

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(name, attributes, oneOf("", "", " "), tie("content"))
    .map(([tag, rest, space, content]) =>
      content === null ? `<${tag}${rest}/>` : `<${tag}${rest}>${content}</${tag}${space}>`,
    ),
  content: fc.oneof({ maxDepth: 4 }, text, fc.constant(null), tie("children")),
  children: joined(
    fc.tuple(gap, tie("element"), gap).map((parts) => parts.join("")),
    4,
  ),
}));
const documents = fc
  .tuple(oneOf("", '<?xml version="1.0" encoding="utf-8"?>'), gap, gap, element, element, gap)
  .map(
    ([head, a, b, first, second, c]) => `${head}${a}<cereal>${b}${first}${c}${second}</cereal>${b}`,
  );

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  cdataPropName: "#data",
});
const references = new XMLParser({ trimValues: false, parseTagValue: false, htmlEntities: true });
const nameOf = (node) => Object.keys(node).find((key) => key !== ":@");

/** An element's children as `[name, value]`, or else its text. */
function judged(node) {
  const parts = node[nameOf(node)].filter((part) => nameOf(part)[0] !== "?");
  const children = parts.filter((part) => nameOf(part)[0] !== "#");
  if (children.length > 0) return children.map((child) => [nameOf(child), judged(child)]);
  const asReferences = (raw) => [...raw].map((each) => `&#${each.codePointAt(0)};`).join("");
  const raw = parts
    .map((part) => part["#text"] ?? asReferences(part["#data"][0]["#text"]))
    .join("");
  const kept = node[":@"]?.["@_xml:space"] === "preserve" ? raw : raw.trim();
  return kept.replace(/&.*?;/g, (each) => references.parse(`<a>${each}</a>`).a);
}

const Tree = t.custom({
  save() {},
  load(ar) {
    const entries = [];
    for (let key; (key = ar.getNodeName()) !== null;) {
      ar.setNextName(key);
      entries.push([key, ar.load(key, ar.peekParsedKind() === "text" ? t.string : Tree)]);
    }
    return entries;
  },
});
const load = (input) => xml.decode(input, Tree, { inline: true });

test("random documents hold what fast-xml-parser finds in them", () => {
  fc.assert(
    fc.property(documents, (document) => {
      expect(XMLValidator.validate(document)).toBe(true);
      const root = parser.parse(document).find((node) => nameOf(node) === "cereal");
      expect(load(document)).toEqual(judged(root));
    }),
    { seed: 9, numRuns: runs(1500) },
  );
});

test("what it refuses once a piece of markup is lost, is refused", () => {
  let refusals = 0;
  fc.assert(
    fc.property(documents, fc.nat(), (document, place) => {
      const marks = [...document.matchAll(/(?<=<)\/|(?<==)"|(?<=&lt);|<\/[^>]*>/g)];
      const { index, 0: mark } = marks[place % marks.length];
      const damaged = document.slice(0, index) + document.slice(index + mark.length);
      if (XMLValidator.validate(damaged) === true) return;
      refusals++;
      expect(() => load(damaged)).toThrow(/\(line \d+, column \d+\)/);
    }),
    { seed: 9, numRuns: runs(500) },
  );
  expect(refusals).toBeGreaterThan(runs(300));
});
