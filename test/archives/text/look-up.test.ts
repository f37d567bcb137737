import { t } from "cereal-ts";
import { expectError, textFormats } from "../../support/formats";
import { documentOf, entriesOf, loadFrom, loader } from "./samples";

const strict = { unknownFields: "error" };
const AB = t.struct({ a: t.int32, b: t.int32 });
const Config = t.struct({ port: t.withDefault(t.int32, 80) });
const reading = (...names) => loader((ar) => names.map((name) => ar.load(name, t.int32)));
const numbered = (count, prefix) => Array.from({ length: count }, (_, n) => [`${prefix}${n}`, n]);

describe.each(textFormats)("$name", ({ format, Input }) => {
  const load = (text, type, options?) => loadFrom(format, entriesOf(text), type, options);
  const open = (text, options?) => new Input(documentOf(format, entriesOf(text)), options);

  describe("by name", () => {
    test("fields load in any order, and unknown ones are skipped", () => {
      expect(load("x=9 b=2 y=9 a=1 z=9", AB)).toEqual({ a: 1, b: 2 });
      const nested = [["x", entriesOf("a=8 b=9")], ...entriesOf("b=2 a=1")];
      expect(loadFrom(format, nested, AB)).toEqual({ a: 1, b: 2 });
    });

    test("a name matches only in full", () => {
      expect(load("ab=7 bb=8 b=2 a=1", AB)).toEqual({ a: 1, b: 2 });
      expect(load("è=1 é=2 名=3", reading("名", "é", "è"))).toEqual([3, 2, 1]);
    });

    test("a repeated name gives the next sibling if that matches, and else the first unread", () => {
      expect(load("a=1 a=2 a=3", reading("a", "a", "a", "a"))).toEqual([1, 2, 3, 1]);
      expect(load("b=1 a=2 b=3", reading("a", "b"))).toEqual([2, 3]);
      expect(load("b=1 a=2 x=0 b=3", reading("a", "b"))).toEqual([2, 1]);
    });

    test.each([15, 16, 17, 18, 100])(
      "%i fields load in reverse, the first of twins winning",
      (count) => {
        const entries = numbered(count, "k");
        const reversed = entries.toReversed();
        const type = reading(...reversed.map(([key]) => key));
        const values = reversed.map(([, value]) => value);
        expect(loadFrom(format, entries, type, strict)).toEqual(values);
        expect(loadFrom(format, [...entries, ["x", 0], [`k${count - 1}`, -1]], type)).toEqual(
          values,
        );
        expectError(
          () => loadFrom(format, entries, reading("k")),
          "missing_field",
          '"k" is missing',
        );
      },
    );

    test("each of two sibling nodes is searched on its own", () => {
      const entries = numbered(20, "k");
      const both = [
        ["a", entries],
        ["b", entries.map(([key, n]) => [key, n + 100]).reverse()],
      ];
      const Part = reading("k18", "k1");
      expect(loadFrom(format, both, t.struct({ a: Part, b: Part }))).toEqual({
        a: [18, 1],
        b: [118, 101],
      });
    });

    test.each(["__proto__", "constructor", "prototype", "toString", "hasOwnProperty"])(
      "%s is an ordinary key",
      (key) => {
        const value = loadFrom(
          format,
          [[key, [["a", 1]]]],
          t.struct({ [key]: t.struct({ a: t.int32 }) }),
        );
        expect(Object.entries(value)).toEqual([[key, { a: 1 }]]);
        expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
        expect(open("a=1").has(key)).toBe(false);
        const record = Object.fromEntries([[key, 1]]);
        const Counts = t.record(t.int32);
        expect(Object.entries(format.decode(format.encode(record, Counts), Counts))).toEqual([
          [key, 1],
        ]);
      },
    );
  });

  describe("by position", () => {
    test("named values can be read without their names", () => {
      expect(load("x=1 y=2", reading(null, null), strict)).toEqual([1, 2]);
      expect(load("x=1 value0=2", reading(null, null), strict)).toEqual([1, 2]);
      expect(load("x=1 y=2", reading(null))).toEqual([1]);
    });

    test("reading carries on from a match by name", () => {
      expect(load("a=1 b=2 c=3", reading("b", null))).toEqual([2, 3]);
    });

    test.each([
      ["value0=0 value1=1 value2=2 value3=3", "value1 _", [1, 2]],
      ["value0=0 value1=1 value2=2", "_ _ value0 _", [0, 1, 0, 1]],
      ["value0=0 value1=1 value2=2", "value1 value0 _", [1, 0, 1]],
      ["value0=0 value1=1 value2=2", "value1 _ value1 _", [1, 2, 1, 2]],
      ["value0=0 value1=1 value2=2", "value2 value1 _ value0", [2, 1, 2, 0]],
      ["a=0 value0=1 value1=2", "value0 a _", [1, 0, 1]],
      ["a=0 value0=1 value1=2", "_ _ value0 _", [0, 1, 1, 2]],
      ["value0=0 value1=1 a=2 value2=3", "value0 a _", [0, 2, 3]],
      ["value0=0 a=1 b=2", "b value0 a _", [2, 0, 1, 2]],
    ])("%s, loaded as %s, gives what C++ gives", (entries, loads, expected) => {
      const names = loads.split(" ").map((name) => (name === "_" ? null : name));
      expect(load(entries, reading(...names))).toEqual(expected);
    });

    test("a value is not read twice in the place of one that sorting has moved", () => {
      for (const names of [
        ["value1", null, "value2"],
        ["value2", "value1", null],
      ])
        expectError(
          () => load("value0=0 value1=1 value2=2", reading(...names)),
          "malformed",
          /"value2".*"value0"/,
        );
    });

    test("unnamed values keep their order when the keys have been sorted", () => {
      const sorted = numbered(12, "value").sort(([a], [b]) => (a < b ? -1 : 1));
      expect(loadFrom(format, sorted, t.array(t.int32, 12), strict)).toEqual([
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11,
      ]);
      expect(load("value1=2 value0=1", reading(null, null))).toEqual([1, 2]);
    });

    test("a key that was moved or added before an unnamed value is not taken for it", () => {
      const cause = "was read in the place of an unnamed value";
      expectError(() => load("a=2 value0=1", reading(null, "a")), "malformed", `"a" ${cause}`);
      expectError(() => load("note=9 value0=1", reading(null)), "malformed", `"note" ${cause}`);
      expectError(() => load("value0=1 note=9 value1=2", reading(null, null)), "malformed", cause);
    });

    test("reading past the end is an error", () => {
      expectError(
        () => load("value0=1", reading(null, null)),
        "missing_field",
        "the end of the node",
      );
    });
  });

  describe("has and getNodeName", () => {
    test("look without consuming", () => {
      const ar = open("a=1 é=2");
      expect([ar.has("é"), ar.has("c"), ar.has(null), ar.getNodeName()]).toEqual([
        true,
        false,
        true,
        "a",
      ]);
      expect([ar.load(null, t.int32), ar.getNodeName()]).toEqual([1, "é"]);
      expect([ar.load(null, t.int32), ar.getNodeName(), ar.has(null), ar.has("a")]).toEqual([
        2,
        null,
        false,
        true,
      ]);
    });

    test("see the open node only", () => {
      const type = loader((ar) => [ar.has("value0"), ar.has("a"), ar.getNodeName()]);
      expect(load("a=1", type)).toEqual([false, true, "a"]);
    });

    test("a missing name can be caught, and consumes nothing", () => {
      const ar = open("a=1");
      expect(expectError(() => ar.load("b", t.int32), "missing_field").path).toBe("b");
      expect(ar.load(null, t.int32)).toBe(1);
    });
  });

  describe("a key that differs only by case or spaces", () => {
    const spaced =
      format.name === "xml"
        ? []
        : ["port ", " port", "po rt", "port\u00a0", "\u200bport", "port\\t"];

    test.each(["Port", "PORT", "ｐｏｒｔ", ...spaced])("%j is named, default or not", (key) => {
      for (const type of [Config, t.struct({ port: t.int32 })])
        expectError(
          () => loadFrom(format, [[key, 1]], type),
          "unknown_field",
          "differs only by case or spaces",
        );
    });

    test("is named when its accents are decomposed", () => {
      const type = t.struct({ "caf\u00e9": t.withDefault(t.int32, 0) });
      expectError(() => load("cafe\u0301=1", type), "unknown_field", "differs only");
    });

    test("is named at the root of an archive that is never closed", () => {
      expectError(
        () => open("Port=1").load("port", t.withDefault(t.int32, 80)),
        "unknown_field",
        '"Port"',
      );
      expectError(
        () => open("Port=1", { inline: true }).load(null, Config),
        "unknown_field",
        '"Port"',
      );
    });

    test("is fine when it is a field of its own", () => {
      const type = t.struct({ x: t.withDefault(t.int32, 0), X: t.int32 });
      expect(load("X=1", type)).toEqual({ x: 0, X: 1 });
    });

    test("is not hidden by a like key that was read", () => {
      const ar = open("Port=1 PORT=2");
      ar.has("other");
      ar.load("PORT", t.int32);
      expectError(() => ar.has("port"), "unknown_field", '"Port"');
    });
  });

  describe("unknownFields", () => {
    test('"error" reports a leftover key, wherever it stands', () => {
      for (const text of ["x=0 a=1 b=2", "a=1 x=0 b=2", "a=1 b=2 x=0"])
        expectError(() => load(text, AB, strict), "unknown_field", 'the key "x" is unknown');
    });

    test('"error" reports a repeated key', () => {
      for (const text of ["a=1 a=3 b=2", "a=1 b=2 a=3", "b=3 a=1 b=2"])
        expectError(() => load(text, AB, strict), "duplicate_key", "occurs twice");
    });

    test('"error" allows any order, an absent default and a repeated version tag', () => {
      expect(load("b=2 a=1 cereal_class_version=0", AB, strict)).toEqual({ a: 1, b: 2 });
      expect(loadFrom(format, [], Config, strict)).toEqual({ port: 80 });
    });

    test('"error" checks the root on closing', () => {
      const ar = open("a=1 b=2", strict);
      ar.load("a", t.int32);
      expectError(() => ar.close(), "unknown_field", '"b"');
    });

    test("refuses another setting", () => {
      expectError(() => open("a=1", { unknownFields: "warn" }), "misuse", "unknownFields");
    });
  });

  describe("the root", () => {
    const decode = (entries, type, options?) =>
      format.decode(documentOf(format, entries), type, options);

    test("is value0 wherever that stands, or else the first value", () => {
      expect(decode([["schema", [["n", 9]]], ...entriesOf("value0=1")], t.int32)).toBe(1);
      expect(decode(entriesOf("first=1 second=2"), t.int32)).toBe(1);
      expect(decode([["config", [["x", 1]]]], Config)).toEqual({ port: 80 });
    });

    test("is chosen by name", () => {
      expect(decode(entriesOf("a=1 b=2"), t.int32, { name: "b" })).toBe(2);
      expectError(() => decode(entriesOf("a=1"), t.int32, { name: "b" }), "missing_field", '"b"');
    });

    test("holds the fields with inline, which needs a node", () => {
      expect(decode(entriesOf("b=2 a=1"), AB, { inline: true })).toEqual({ a: 1, b: 2 });
      expectError(
        () => decode(entriesOf("value0=1"), t.int32, { inline: true }),
        "misuse",
        "inline",
      );
      expectError(() => format.encode(1, t.int32, { inline: true }), "misuse", "inline");
    });

    test("may hold only a deferred value with inline", () => {
      const type = loader((ar) => {
        const found = [ar.has("optional")];
        ar.defer(() => found.push(ar.load(null, t.int32)));
        return found;
      });
      expect(decode(entriesOf("value0=1"), type, { inline: true })).toEqual([false, 1]);
    });

    test("does not give the defaults when inline is mistaken", () => {
      expectError(
        () => decode([["value0", [["port", 1]]]], Config, { inline: true }),
        "malformed",
        "without inline",
      );
      expectError(
        () =>
          decode(
            [
              ["log", []],
              ["port", 1],
            ],
            Config,
          ),
        "malformed",
        "with inline: true",
      );
    });
  });
});
