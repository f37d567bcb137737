import { NameValueOutputArchive, nameValue, t } from "cereal-ts";
import fc from "fast-check";
import { roundTrip, savedBy } from "../../support/formats";

const inline = { inline: true };
const Ints = t.vector(t.int32);
const Config = t.struct({
  port: t.int32,
  hosts: t.vector(t.string),
  log: t.struct({ level: t.string }),
});
const config = { port: 8080, hosts: ["a", "b"], log: { level: "info" } };
const text = 'port = 8080\nhosts = [ "a", "b" ]\nlog =\n{\n    level = "info"\n}\n';

test.each([
  [undefined, "    "],
  [2, "  "],
  ["\t", "\t"],
  [0, ""],
])("writes one field a line, with indent %j", (indent, unit) => {
  expect(nameValue.encode(config, Config, { ...inline, indent })).toBe(text.replace("    ", unit));
});

test.each([
  ["a single value", null, t.nullable(t.int32), {}, "value0 = null\n"],
  ["a named root", { a: 1 }, t.record(t.int32), { name: "r" }, "r =\n{\n    a = 1\n}\n"],
  ["an empty array", [], Ints, {}, "value0 = []\n"],
  ["an empty object", {}, t.struct({}), {}, "value0 = {}\n"],
  ["an empty root", {}, t.struct({}), inline, "{}\n"],
  ["an empty root array", [], Ints, inline, "[]\n"],
  ["a root array", [1, 2], Ints, inline, "[ 1, 2 ]\n"],
  ["arrays in an array", [[1], []], t.vector(Ints), {}, "value0 = [\n    [ 1 ],\n    []\n]\n"],
  [
    "objects in a root array",
    [{ a: 1 }, {}],
    t.vector(t.record(t.int32)),
    inline,
    "[\n    {\n        a = 1\n    },\n    {}\n]\n",
  ],
  ["escapes", 'a"\n#', t.string, {}, 'value0 = "a\\"\\n#"\n'],
])("writes and reads %s", (_, value, type, options, expected) => {
  expect(nameValue.encode(value, type, options)).toBe(expected);
  expect(nameValue.decode(expected, type, options)).toEqual(value);
});

test.each([
  ["a.b-c_1", "a.b-c_1"],
  ["_a", "_a"],
  ["true", "true"],
  ["", '""'],
  ["1a", '"1a"'],
  ["-a", '"-a"'],
  ["a b", '"a b"'],
  ["a=b", '"a=b"'],
  ["#a", '"#a"'],
  ["é", '"é"'],
  ["a\n", '"a\\n"'],
])("the name %j is written %s", (name, written) => {
  expect(nameValue.encode(1, t.int32, { name })).toBe(`${written} = 1\n`);
  expect(nameValue.decode(`${written} = 1\n`, t.int32, { name })).toBe(1);
});

test("makeArray drops the names", () => {
  const bytes = savedBy(NameValueOutputArchive, (ar) => {
    ar.makeArray();
    ar.save("a", 1, t.int32).save("b", true, t.bool);
  });
  expect(Buffer.from(bytes).toString()).toBe("[ 1, true ]\n");
});

test("any names and any mixture of nodes and values round-trip", () => {
  const type = t.record(t.vector(t.nullable(t.record(t.vector(t.int32)))));
  const key = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
  const value = fc.dictionary(
    key,
    fc.array(fc.option(fc.dictionary(key, fc.array(fc.integer()), { maxKeys: 2 }), { freq: 2 })),
  );
  fc.assert(
    fc.property(value, fc.boolean(), (each, isInline) => {
      expect(roundTrip(nameValue, each, type, { inline: isInline })).toEqual(each);
    }),
    { seed: 5, numRuns: 100 },
  );
});
