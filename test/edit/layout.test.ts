import { edit, json, nameValue, t, xml } from "cereal-ts";
import { expectError } from "../support/formats";

const inline = { inline: true };
const i = t.int32;
const List = t.struct({ list: t.vector(i) });
const Item = t.struct({ n: i });
const Items = t.struct({ items: t.vector(Item) });
const Fields = t.struct({ a: t.maybe(i), b: t.maybe(i), c: t.maybe(t.struct({ n: i })) });
const Text = t.struct({ s: t.string });

const push = (value) => value.list.push(9);
const shift = (value) => value.list.shift();
const pop = (value) => value.list.pop();
const unshift = (value) => value.list.unshift(9);
const reverse = (value) => value.list.reverse();
const addItem = (value) => value.items.push({ n: 9 });
const set = (fields) => (value) => Object.assign(value, fields);

function table(format, rows) {
  test.each(rows)("%s", (_name, type, change, text, expected) => {
    expect(edit(format, text, type, () => {}, inline)).toBe(text);
    expect(edit(format, text, type, change, inline)).toBe(expected);
  });
}

// prettier-ignore
describe("JSON", () => table(json, [
  ["other numbers and strings keep their spelling", t.struct({ x: t.float32, y: t.float64, s: t.string, n: i }), set({ n: 2 }),
    '{"y":1e2, "n" : 1,"x":0.70,"s":"\\u0041\\/","big":12345678901234567890123}\n', '{"y":1e2, "n" : 2,"x":0.70,"s":"\\u0041\\/","big":12345678901234567890123}\n'],
  ["a number keeps its spelling when it moves", t.struct({ list: t.vector(t.float64) }), reverse, '{"list": [1e2, 0.50]}', '{"list": [0.50, 1e2]}'],
  ["an item joins a line", List, push, '{"list": [1, 2]}', '{"list": [1, 2, 9]}'],
  ["without spaces", List, unshift, '{"list":[1]}', '{"list":[9,1]}'],
  ["the first item goes", List, shift, '{"list": [ 1, 2 ]}', '{"list": [ 2 ]}'],
  ["the only item goes", List, pop, '{"list": [\n  1\n]}', '{"list": []}'],
  ["a trailing comma stays", List, push, '{"list": [\n\t1,\n]}', '{"list": [\n\t1,\n\t9,\n]}'],
  ["a comma goes before a comment", List, push, '{"list": [\n  1 // one\n]}', '{"list": [\n  1, // one\n  9\n]}'],
  ["comments move with their items", List, reverse, '{"list": [\n  // first\n  1, // one\n  2 /* two */\n]}', '{"list": [\n  2, /* two */\n  // first\n  1 // one\n]}'],
  ["a line comment never swallows a bracket", List, reverse, '{"list": [1, // one\n  2]}', '{"list": [2,\n  1 // one\n]}'],
  ["a comment that is set apart outlives the item below", List, shift, '{"list": [\n  // all\n\n  1,\n  2\n]}', '{"list": [\n  // all\n\n  2\n]}'],
  ["a comment in an empty list stays", List, push, '{\n  "list": [ // none\n  ]\n}', '{\n  "list": [ // none\n    9\n  ]\n}'],
  ["indentation and line ends are the file's", Items, addItem, '{\r\n   "items": []\r\n}\r\n', '{\r\n   "items": [\r\n      {\r\n         "n": 9\r\n      }\r\n   ]\r\n}\r\n'],
  ["a new item takes one line if the others do", Items, addItem, '{\n  "items": [\n    { "n": 1 }\n  ]\n}', '{\n  "items": [\n    { "n": 1 },\n    { "n": 9 }\n  ]\n}'],
  ["a new key follows the one declared before it", Fields, set({ b: 2 }), '{"x": 0, "a": 1, "y": 0}', '{"x": 0, "a": 1, "b": 2, "y": 0}'],
  ["a key goes with its comments", Fields, (value) => delete value.a, '{\n  // a\n  "a": 1, // 1\n  "x": 0\n}', '{\n  "x": 0\n}'],
  ["an empty file gets the usual layout", Fields, set({ c: { n: 1 } }), "{}", '{\n    "c": {\n        "n": 1\n    }\n}'],
  ["an object that moves is indented anew", t.struct({ one: t.nullable(Item), items: t.vector(Item) }), (value) => set({ one: value.items.pop() })(value),
    '{\n  "one": null,\n  "items": [\n    {\n      "n": 1, // n\n      "x": 2\n    }\n  ]\n}', '{\n  "one": {\n    "n": 1, // n\n    "x": 2\n  },\n  "items": []\n}'],
  ["comments stay with a field when objects swap", t.struct({ p: Item, q: Item }), (value) => ([value.p, value.q] = [value.q, value.p]),
    '{/*p*/"p":{"n":1,"x":1},/*q*/"q":{"n":1,"x":2}}', '{/*p*/"p":{"n":1,"x":2},/*q*/"q":{"n":1,"x":1}}'],
]));

// prettier-ignore
describe("name = value", () => table(nameValue, [
  ["a value", Item, set({ n: 2 }), "# top\n\nx=1\nn=1   # n\n", "# top\n\nx=1\nn=2   # n\n"],
  ["a new line", Fields, set({ b: 2 }), "a=1 # one", "a=1 # one\nb=2"],
  ["the top comment stays on top", Fields, set({ a: 1 }), "# top\n\n# b\nb = 2\n", "# top\n\na = 1\n# b\nb = 2\n"],
  ["a file of comments", Fields, set({ a: 1 }), "# top\n", "# top\na = 1\n"],
  ["braces go where the file has them", Fields, set({ c: { n: 1 } }), "x = {\n  y = 1\n}\n", "x = {\n  y = 1\n}\nc = {\n  n = 1\n}\n"],
  ["commas between names", Fields, set({ b: 2 }), "{ x = 0, a = 1 }", "{ x = 0, a = 1, b = 2 }"],
  ["the last line goes", Fields, (value) => delete value.a, "a = 1\n", "{}\n"],
  ["a list", List, push, "list = []\n", "list = [ 9 ]\n"],
]));

const root = (inside) => `<cereal>${inside}</cereal>`;

// prettier-ignore
describe("XML", () => table(xml, [
  ["attributes, comments and instructions stay", Item, set({ n: 2 }),
    `<?xml version='1.0'?><!--a--><cereal k='>'><?p?><x><![CDATA[<n>]]></x><n u="/" > 1 <!--b--></n ></cereal><!--c-->`, `<?xml version='1.0'?><!--a--><cereal k='>'><?p?><x><![CDATA[<n>]]></x><n u="/" > 2 <!--b--></n ></cereal><!--c-->`],
  ["an empty element gets text", Text, set({ s: "<" }), root("<s k='1'/>"), root("<s k='1'>&lt;</s>")],
  ["outer spaces are preserved", Text, set({ s: " a" }), root("<s> b </s>"), root('<s xml:space="preserve"> a</s>')],
  ["CDATA gives way", Text, set({ s: "a" }), root("<s><![CDATA[<!--b-->]]></s>"), root("<s>a</s>")],
  ["items are numbered again", List, shift, root('<list size="dynamic"><value0>1</value0><value1 k="2">2</value1></list>'), root('<list size="dynamic"><value0 k="2">2</value0></list>')],
  ["items with a name of their own keep it", List, unshift, root("<list><li>1</li></list>"), root("<list><li>9</li><li>1</li></list>")],
  ["an empty element gets children", List, push, root("\n  <list />\n"), root("\n  <list >\n    <value0>9</value0>\n  </list>\n")],
  ["a line break in a string is no line end of the file", Text, set({ s: "a\nb" }), root("\r\n<s/>\r\n"), root("\r\n<s>a&#10;b</s>\r\n")],
  ["undeclared mixed content stays", Item, set({ n: 2 }), root("<p>a <b>b</b>, c</p><n>1</n>"), root("<p>a <b>b</b>, c</p><n>2</n>")],
]));

describe("encodings", () => {
  const setText = (format, bytes, s, options?) =>
    Buffer.from(edit(format, bytes, Text, set({ s }), { inline: true, ...options }) as Uint8Array);
  const latin1 = (text) => Buffer.from(text, "latin1");
  const declaring = (label, s) =>
    latin1(`<?xml version="1.0" encoding="${label}"?><cereal><s>${s}</s></cereal>`);

  test.each([
    ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ])("%s", (_name, bytes) => {
    const edited = setText(json, bytes('{"é":"😀","s":""}'), "ü𠮷");
    expect(edited).toEqual(bytes('{"é":"😀","s":"ü𠮷"}'));
  });

  test("a string keeps its mark", () => {
    expect(edit(json, '\ufeff{"s":""}', Text, set({ s: "é" }), inline)).toBe('\ufeff{"s":"é"}');
  });

  test("bytes that are not UTF-8 stay in a part that nothing reads", () => {
    expect(setText(json, latin1('{"x":"\xff","s":""}'), "a")).toEqual(
      latin1('{"x":"\xff","s":"a"}'),
    );
  });

  test.each([
    ["windows-1252", "é€あ", "\xe9\x80&#12354;"],
    ["cp932", "表", "\x95\x5c"],
    ["us-ascii", "é", "&#233;"],
  ])("XML that declares %s", (label, text, stored) => {
    expect(setText(xml, declaring(label, ""), text)).toEqual(declaring(label, stored));
  });

  test("stringEncoding, where a character with two spellings keeps its own", () => {
    const file = (s) => latin1(`{"x":"\xed\x40","s":"${s}"}`);
    expect(setText(json, file("a"), "表", { stringEncoding: "shift_jis" })).toEqual(
      file("\x95\\\\"),
    );
    const lacking = () => setText(json, file("a"), "é", { stringEncoding: "shift_jis" });
    expectError(lacking, "encoding", "shift_jis lacks");
  });
});
