import { json, t } from "cereal-ts";
import { errorOf, expectError, fromJson } from "../../support/formats";

const Ints = t.vector(t.int32);
const Config = t.struct({ port: t.int32, list: Ints });
const inline = { inline: true };

test.each([
  '{"port":1,"list":[2,3,],}',
  '// top\n{"port":1, // one\n"list":[2,3]} // end',
  '/**/{/* " */"port"/* a */:/* * / */1/* b */,"list":[/***/2,\n/* 9, */3/**/]}/* end */',
  ' \t\r\n{ "port" \n : \t 1 , "list" :     [ 2 , 3 ] } \n',
  '{"p\\u006frt":1,"list":[2,3]}',
  '{"x":{"port":[9,{"y":"}]"}],"z":null},"list":[2,3],"port":1}',
])("loads %j", (text) => {
  expect(json.decode(text, Config, inline)).toEqual({ port: 1, list: [2, 3] });
});

test("a container has the items that the file has now", () => {
  expect([fromJson("[]", Ints), fromJson("[ ]", Ints), fromJson("[1,2,3]", Ints)]).toEqual([
    [],
    [],
    [1, 2, 3],
  ]);
  expect(fromJson('[{"value":1,"key":"a"}]', t.map(t.string, t.int32))).toEqual(
    new Map([["a", 1]]),
  );
  expect(json.decode("[[1],[]]", t.vector(Ints), inline)).toEqual([[1], []]);
});

test("a fixed array may be written as an array, of the right length", () => {
  expect(fromJson("[1,2]", t.array(t.int32, 2))).toEqual([1, 2]);
  expectError(() => fromJson("[1,2,3]", t.array(t.int32, 2)), "wrong_type", "found more");
  expectError(() => fromJson("[1]", t.array(t.int32, 2)), "missing_field");
});

test("leading zeros are decimal where they cannot continue a number", () => {
  expect(fromJson("[010, 08,0]", Ints)).toEqual([10, 8, 0]);
});

test("reads every escape", () => {
  expect(
    fromJson('"\\"\\\\\\/\\b\\f\\n\\r\\t\\u0000\\u00e9\\u20AC\\uD83D\\ude00é"', t.string),
  ).toBe('"\\/\b\f\n\r\t\0é€😀é');
});

test("a char may be signed or unsigned", () => {
  expect([fromJson("-23", t.char), fromJson("233", t.char)]).toEqual(["é", "é"]);
});

test.each([
  ['{"a":1 "b":2}', "malformed", 8, "expected , or }"],
  ['{"a":[1 2]}', "malformed", 9, "expected , or ]"],
  ['{"a":[1,000]}', "malformed", 9, "no separator between thousands"],
  ['{"a":[1}', "malformed", 8, "expected , or ]"],
  ['{"a":[,]}', "malformed", 7, "expected a value"],
  ['{"a":1,,}', "malformed", 8, "expected a name"],
  ['{"a" 1}', "malformed", 6, "expected : after the name"],
  ["{a:1}", "malformed", 2, "a name in double quotes"],
  ["{'a':1}", "malformed", 2, "a name in double quotes"],
  ["{“a”:1}", "malformed", 2, "U+201C"],
  ['{"a":\u00a01}', "malformed", 6, "U+00A0"],
  ['{"a":yes}', "malformed", 6, "strings need double quotes"],
  ['{"a":NULL}', "malformed", 6, "null is lower case"],
  ['{"a":trueish}', "malformed", 6, "found trueish"],
  ['{"a":"C:\\data"}', "malformed", 9, "write a backslash as \\\\"],
  ['{"a":"\\u12g4 and more"}', "malformed", 7, "no valid escape"],
  ['{"a":"x\ny"}', "malformed", 8, "a closing quote"],
  ['{"a":"\\ud800 and more"}', "encoding", 7, "half a surrogate pair"],
  ['{"a":"\\udc00"}', "encoding", 7, "half a surrogate pair"],
  ['{"a":"\\x"}', "malformed", 7, "no valid escape"],
  ['{"a":1}{"a":2}', "malformed", 8, "expected the end of the input"],
  ['{"a":1 / 2}', "malformed", 9, "to begin a comment"],
  ["1", "malformed", 1, "expected { or ["],
  ['{"a":1', "truncated", 7, "the end of the input"],
  ['{"a":tr', "truncated", 8, "the end of the input"],
  ['{"a":"x', "truncated", 8, "the end of the input"],
  ['{"a":"\\u12', "truncated", 11, "the end of the input"],
  ['{"a":"\\ud83d\\ud', "truncated", 16, "the end of the input"],
  ['{"a":"\\', "truncated", 8, "the end of the input"],
  ['{"a":1} /* b', "truncated", 9, "never closed"],
])("%j is %s at column %i", (text, code, column, reason) => {
  expect(expectError(() => json.decode(text, t.int32), code, reason)).toMatchObject({
    line: 1,
    column,
  });
});

test.each([
  ["1", t.string, "expected a string, found 1"],
  ["null", t.string, "expected a string, found null"],
  ["1", t.bool, "expected true or false, found 1"],
  ['"true"', t.bool, 'expected true or false, found "true"'],
  ["true", t.float64, "expected float64, found true"],
  ["[]", t.float64, "expected float64, found an array"],
  ["{}", Ints, "expected an array, found an object"],
  ['""', Ints, 'expected an object or array, found ""'],
  ["[1]", Config, "expected an object, found an array"],
  ["[1]", t.record(t.int32), "expected an object, found an array"],
  ["[1]", t.struct({ a: t.withDefault(t.int32, 0) }), "expected an object, found an array"],
  ["null", t.withDefault(t.string, ""), "expected a string, found null"],
])("%s is not coerced (%#)", (text, type, reason) => {
  expectError(() => fromJson(text, type), "wrong_type", reason);
});

test("an error gives the path, the facts and the place", () => {
  const Player = t.struct({ items: t.vector(t.struct({ count: t.uint8 })) });
  const load = (item, options?) =>
    errorOf(() =>
      json.decode(`{"player": {"items": [\n  {"count": 1},\n  ${item}\n]}}`, Player, {
        name: "player",
        ...options,
      }),
    ).message;
  expect(load('{"count": 300}')).toBe(
    "player.items[1].count: expected uint8 (0 to 255), found 300 (line 3, column 13)",
  );
  expect(load("{}")).toBe('player.items[1].count: "count" is missing (line 3, column 3)');
  expect(load('{"count": 1, "x": 2}', { unknownFields: "error" })).toBe(
    'player.items[1]: the key "x" is unknown (line 3, column 21)',
  );
});
