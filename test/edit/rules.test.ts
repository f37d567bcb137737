import { edit, json, nameValue, t, xml } from "cereal-ts";
import { z } from "zod";
import { beginEdit } from "../../src/edit/session";
import { expectError } from "../support/formats";

const i = t.int32;
const S = t.struct;
const Any = t.dynamic();
const plain = { plain: true };
const inline = { inline: true };
const root = (inside) => `<cereal>${inside}</cereal>`;
const [A1, A2] = ["1234567890123456781", "1234567890123456782"];

const deep = "[".repeat(300) + "]".repeat(300);

const Dated = t.schema(z.object({ at: z.coerce.date(), n: z.number() }));
const row = z.object({ n: z.coerce.number(), m: z.number().optional() });
const Sorted = t.schema(z.array(row).transform((l) => l.toSorted((a, b) => a.n - b.n)));
const Positive = t.schema(z.array(row).transform((l) => l.filter((e) => e.n > 0)));
const Unique = t.schema(z.array(z.string()).transform((l) => [...new Set(l)]));
const ByDate = t.schema(
  z.array(z.object({ at: z.coerce.date() })).transform((l) => l.toSorted((a, b) => +a.at - +b.at)),
);
const length = z.preprocess((s) => (typeof s === "string" ? s.length : s), z.number());
const ByLength = t.schema(
  z.array(z.object({ s: length })).transform((l) => l.toSorted((a, b) => a.s - b.s)),
);
const Flags = z.object({ on: z.stringbool(), n: z.number() });
const Coded = t.schema(Flags, { encode: (v) => z.encode(Flags, v) });
const Reversed = t.schema(
  z.array(row).transform((l) => l.toReversed()),
  { encode: (l) => l.toReversed() },
);
const Items = t.vector(S({ n: i }));
const Lists = S({ l: Items, m: Items });
const Defaulted = t.schema(z.array(z.object({ n: z.number().default(0) })));
const Renamed = t.schema(
  z.preprocess((v: { old?: number; n?: number }) => ({ n: v.old ?? v.n }), row),
);
const Upper = t.minimal(t.vector(t.string), {
  save: (l) => l,
  load: (l) => l.map((s) => s.toUpperCase()).sort(),
});
const User = S({ user: S({ id: t.string }) });
const Numbers = t.vector(i);
const Fields = S({ a: t.maybe(i), b: t.maybe(i) });

/** Each row has a type, a text, a change, and the text that results or the error's words. */
function table(format, options, rows) {
  test.each(rows)("%s", (_name, type, text, change, expected) => {
    const run = () => edit(format, text, type, (v) => void change(v), options);
    if (expected instanceof RegExp) expectError(run, "misuse", expected);
    else expect(run()).toBe(expected);
  });
}

// prettier-ignore
describe("an unchanged value keeps its bytes", () => table(json, plain, [
  ["a coerced date", Dated, '{"at":"2020-01-01T00:00:00Z","n":1}', (v) => v.n++, '{"at":"2020-01-01T00:00:00Z","n":2}'],
  ["also if it is replaced by an equal one", Dated, '{"at":"2020-01-01","n":1}', (v) => (v.n++, (v.at = new Date(v.at))), '{"at":"2020-01-01","n":2}'],
  ["what encode would spell otherwise", Coded, '{"on":"yes","n":1}', (v) => v.n++, '{"on":"yes","n":2}'],
  ["data that is too deep to save in place", Any, `{"n":1,"d":${deep}}`, (v) => v.n++, `{"n":2,"d":${deep}}`],
  ["minus zero", Any, '{"pos":[-0.0],"n":1}', (v) => v.n++, '{"pos":[-0.0],"n":2}'],
  ["beside a new item", Any, "[-0.0,1]", (v) => v.unshift(2), "[2,-0.0,1]"],
  ["under another key", Any, '{"a":-0.0}', (v) => ((v.b = v.a), delete v.a), '{"b":-0.0}'],
  ["a shared object is copied", Any, '{"dev":{"lib":["dom"]}}', (v) => (v.prod = { ...v.dev }), '{"dev":{"lib":["dom"]},"prod":{"lib":["dom"]}}'],
  ["also within other types", S({ d: t.maybe(t.lazy(() => Any)) }), '{"d":{"a":[1]}}', (v) => (v.d.b = v.d.a), '{"d":{"a":[1],"b":[1]}}'],
  ["unless the document has tags", Any, '{"a":{},"u":{"~undefined":null}}', (v) => (v.b = v.a), '{"a":{"~id":1},"u":{"~undefined":null},"b":{"~ref":1}}'],
  ["a string is no tag", Any, '{"key":"~id","a":{}}', (v) => (v.b = v.a), '{"key":"~id","a":{},"b":{}}'],
  ["a list becomes an empty object", Any, '{"a":[1],"b":1.0}', (v) => (v.a = {}), '{"a":{},"b":1.0}'],
  ["or it is a cycle", Any, '{"a":1}', (v) => (v.b = v), '{"~id":1,"a":1,"b":{"~ref":1}}'],
  ["the neighbour of a removed item", Numbers, "[\n  1,\n      2\n]", (v) => v.shift(), "[\n      2\n]"],
  ["items that swap", Numbers, "[\n  1,\n\t2\n]", (v) => v.reverse(), "[\n\t2,\n  1\n]"],
  ["commented-out keys", Fields, '{\n  "b": 1,\n  // "x": {\n  // },\n  // about a\n  "a": 1\n}', (v) => delete v.a, '{\n  "b": 1\n  // "x": {\n  // },\n}'],
  ["above the first key", Fields, '{\n  // "x": 1, /* x */\n  "a": 1,\n  "b": 1\n}', (v) => delete v.a, '{\n  // "x": 1, /* x */\n  "b": 1\n}'],
  ["commented-out items", Numbers, "[\n  1,\n  // 2,\n  3,\n  4\n]", (v) => v.splice(1, 1), "[\n  1,\n  // 2,\n  4\n]"],
]));

// prettier-ignore
describe("what the file has for a value stays with it", () => table(json, plain, [
  ["long integers that load as one", Any, `[${A1},${A2}]`, (v) => v.shift(), /which is which/],
  ["that stay where they are", Any, `[${A1},${A2},5]`, (v) => v.pop(), `[${A1},${A2}]`],
  ["that a neighbour tells apart", Any, `[${A1},5,${A2}]`, (v) => v.shift(), `[5,${A2}]`],
  ["that may have swapped", Any, `[${A1},5,${A2},6]`, (v) => v.reverse(), /which is which/],
  ["one that moves to another key", Any, `{"a":${A1},"l":[]}`, (v) => (v.l.push({ k: v.a }), (v.a = 0)), `{"a":0,"l":[{"k":${A1}}]}`],
  ["or as one of two", Any, `{"a":${A1},"b":${A2}}`, (v) => ((v.c = v.b), (v.a = v.b = 0)), /load as the same number/],
  ["beside one that stays", Any, `{"a":${A1},"b":${A2}}`, (v) => ((v.c = v.b), delete v.b), `{"a":${A1},"c":${A2}}`],
  ["onto one that loads as the same", Any, `{"a":${A1},"b":${A2}}`, (v) => ((v.a = v.b), delete v.b), /load as the same number/],
  ["in a changed copy", Any, `{"a":{"id":${A1},"n":1},"b":{"id":${A2},"n":2}}`, (v) => ((v.a = { ...v.b, n: 3 }), delete v.b), /load as the same number/],
  ["in an object that goes", Any, `{"a":{"id":${A1}},"b":{"id":${A2}}}`, (v) => delete v.a, `{"b":{"id":${A2}}}`],
  ["a new number has its own digits", Any, '{"id":1000000000000000001,"n":5}', (v) => (v.n = 1e18), '{"id":1000000000000000001,"n":1000000000000000000}'],
  ["also beside two spellings", Any, '[0.100000000000000006,0.100000000000000005]', (v) => v.push({ n: 0.1 }), '[0.100000000000000006,0.100000000000000005,{"n": 0.1}]'],
  ["equal items with equal spelling", Any, "[1.0,1.0]", (v) => v.shift(), "[1.0]"],
  ["a sorted list", Sorted, '[{"n":2,"x":"B"},{"n":1,"x":"A"}]', (v) => (v[0].m = 5), '[{"n":2,"x":"B"},{"n":1,"m":5,"x":"A"}]'],
  ["sorted and coerced", Sorted, '[{"n":"2","x":"B"},{"n":"1","x":"A"}]', (v) => v.shift(), '[{"n":"2","x":"B"}]'],
  ["a filtered list", Positive, '[{"n":0,"x":"Z"},{"n":1,"x":"A"},{"n":2,"x":"B"}]', (v) => v.shift(), '[{"n":0,"x":"Z"},{"n":2,"x":"B"}]'],
  ["a list that encode reorders", Reversed, '[{"n":1,"x":"A"},{"n":2,"x":"B"}]', (v) => v.shift(), '[{"n":1,"x":"A"}]'],
  ["a copy of one of two equal items", Lists, '{"l":[{"n":1,"x":1},{"n":1,"x":2}],"m":[]}', (v) => (v.m.push({ ...v.l[1] }), (v.l = [])), /which is which/],
  ["items that differ only in what is coerced", t.schema(z.array(row)), '[{"n":"1","x":1},{"n":"2","x":2}]', (v) => v.forEach((e) => (e.m = 0)), '[{"n":"1","m":0,"x":1},{"n":"2","m":0,"x":2}]'],
  ["items with nothing but defaults", Defaulted, '[{"x":1},{"x":2}]', (v) => v.forEach((e, at) => (e.n = at + 1)), '[{"x":1,"n":1},{"x":2,"n":2}]'],
  ["a key that a schema renames goes, and no other", Renamed, '{"old":1,"x":5}', (v) => v.n++, '{"n":2,"x":5}'],
  ["strings that a hook converts and sorts", Upper, '["b","A"]', (v) => v.shift(), '["b"]'],
  ["a list without its duplicates", Unique, '["a","b","a"]', (v) => v.shift(), '["b"]'],
  ["sorted by what is converted", ByDate, '[{"at":"2021","x":1},{"at":"2020","x":0}]', (v) => v.shift(), '[{"at":"2021","x":1}]'],
  ["sorted by what is converted otherwise", ByLength, '[{"s":"bb","x":1},{"s":"a","x":0}]', (v) => v.shift(), /another value/],
  ["and all changed", ByLength, '[{"s":"bb","x":1},{"s":"a","x":0}]', (v) => v.forEach((e) => (e.s += 2)), /which item of the file/],
  ["an object with another id", User, '{"user":{"id":"ann","token":"x"}}', (v) => (v.user = { id: "bob" }), '{"user":{"id":"bob"}}'],
  ["with the same id", User, '{"user":{"id":"ann","token":"x"}}', (v) => (v.user = { id: "ann" }), '{"user":{"id":"ann","token":"x"}}'],
  ["in a map", t.map(i, S({ id: i })), '[[1,{"id":1,"x":1}]]', (v) => v.set(1, { id: 2 }), '[[1,{"id":2}]]'],
  ["a repeated key", Fields, '{"a":1,"\\u0061":2}', (v) => (v.a = 5), /"a" is repeated/],
  ["that is left alone", Fields, '{"a":1,"a":2,"b":1}', (v) => v.b++, '{"a":1,"a":2,"b":2}'],
]));

const strings = root('<l><s name="yes">OK</s><s name="fine">OK</s></l>');
const Strings = S({ l: t.vector(t.string) });

// prettier-ignore
describe("XML", () => table(xml, inline, [
  ["equal strings with attributes", Strings, strings, (v) => v.l.shift(), /which is which/],
  ["that another joins", Strings, strings, (v) => v.l.unshift("OK"), /which is which/],
  ["of which one changes", Strings, strings, (v) => (v.l[0] = "NO"), strings.replace("OK", "NO")],
  ["a repeated name goes", Fields, root("<a>1</a><a>2</a>"), (v) => delete v.a, /"a" is repeated/],
  ["a repeated name changes", Fields, root("<a>1</a><a>2</a>"), (v) => (v.a = 5), root("<a>5</a><a>2</a>")],
  ["a commented-out element", Fields, root("\n <!-- <x>1</x> -->\n <a>1</a>\n <b>1</b>\n"), (v) => delete v.a, root("\n <!-- <x>1</x> -->\n <b>1</b>\n")],
]));

// prettier-ignore
describe("name = value", () => table(nameValue, inline, [
  ["a commented-out line", Fields, "b = 1\n# x = 1\na = 1\n", (v) => delete v.a, "b = 1\n# x = 1\n"],
  ["an indented neighbour", Fields, "a = 1\n  b = 1\n", (v) => delete v.a, "  b = 1\n"],
]));

describe.each([json, xml, nameValue])("a schema in $name", (format) => {
  const edited = (stored, type, change) =>
    format.decode(edit(format, format.encode(stored, Any), type, change), Any);

  test("keeps what it coerces, and unknown keys beside a value that changes its kind", () => {
    const Type = t.schema(z.object({ at: z.coerce.date(), n: z.coerce.number() }));
    const stored = { at: "2020-01-01", n: "1", x: 1 };
    expect(edited(stored, Type, (v) => v.n++)).toEqual({ ...stored, n: 2 });
  });

  test("writes a default that differs on each load", () => {
    let count = 0;
    const Inner = z.object({ id: z.number().default(() => count++) });
    const Type = t.schema(z.object({ o: Inner, n: z.number() }));
    expect(edited({ o: { x: 1 }, n: 1 }, Type, (v) => v.n++)).toEqual({ o: { id: 0, x: 1 }, n: 2 });
  });

  test("follows items that it sorts by a coerced date", () => {
    const stored = [
      { at: "2021-01-01", x: 1 },
      { at: 0, x: 2 },
      { at: new Date(5), x: 3 },
    ];
    expect(edited(stored, ByDate, (v) => v.splice(1, 1))).toEqual(stored.slice(0, 2));
  });

  test("that reverses equal items cannot lose one, though another schema can", () => {
    const stored = [
      { n: 1, x: "a" },
      { n: 1, x: "b" },
    ];
    const Bare = t.schema(z.array(row).transform((l) => l.toReversed()));
    for (const type of [Reversed, Bare])
      expectError(() => edited(stored, type, (v) => v.shift()), "misuse", "which item of the file");
    expect(edited(stored, t.schema(z.array(row)), (v) => v.shift())).toEqual([stored[1]]);
  });

  test("gives an object with another id nothing", () => {
    const Type = t.schema(z.object({ user: z.object({ id: z.string() }) }));
    const change = (v) => (v.user = { id: "bob" });
    expect(edited({ user: { id: "ann", token: "x" } }, Type, change)).toEqual({
      user: { id: "bob" },
    });
  });

  test("keeps what it coerces when a store saves a copy", () => {
    const text = (n) => format.encode({ at: "2020-01-01", n }, Any);
    const { value, finish } = beginEdit(format, text(1), Dated, { writesDefaults: true });
    expect(finish(structuredClone(value))).toBe(text(1));
    expect(finish({ at: new Date(value.at), n: 2 })).toBe(text(2));
  });
});

describe("a document without options", () => {
  const set = (v) => void (v.a = 1);

  test.each([
    [json, '{"options":{"strict":true},"include":[]}', /plain: true.*name: "options"/],
    [json, '{"options":{"strict":true}}', /plain: true.*name: "options"/],
    [json, '{"options":{},"include":[]}', /plain: true.*name: "options"/],
    [xml, root("<options><strict>1</strict></options>"), /inline: true.*name: "options"/],
  ])("is refused if nothing shows which object is meant (%#)", (format, text, words) => {
    expectError(() => edit(format, text, Fields, set), "misuse", words);
  });

  test("is refused for a record, which would take any object", () => {
    expectError(() => edit(json, '{"o":{"b":1},"n":2}', t.record(i), set), "misuse", 'name: "o"');
  });

  test.each([json, xml, nameValue])(
    "is edited if the value is all that it has, in $name",
    (format) => {
      for (const type of [t.record(i), Fields] as t.Type<object>[]) {
        const text = (value) => format.encode(value, type, { name: "cfg" });
        expect(format.decode(edit(format, text({}), type, set), type)).toEqual({ a: 1 });
        expect(edit(format, text({ a: 0 }), type, set)).toBe(text({ a: 1 }));
      }
    },
  );

  test("is edited if a field, value0 or a name shows it", () => {
    expect(edit(json, '{"o":{"b":2}}', Fields, set)).toBe('{"o":{"a":1,"b":2}}');
    expect(edit(json, '{"value0":{}}', Fields, set)).toBe('{"value0":{"a":1}}');
    expect(edit(json, '{"o":{}}', Fields, set, { name: "o" })).toBe('{"o":{"a":1}}');
  });
});
