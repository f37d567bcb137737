import { binary, json, t, xml } from "cereal-ts";
import {
  expectError,
  formats,
  fromJson,
  hex,
  roundTrip,
  textFormats,
  toJson,
} from "../support/formats";

describe("withDefault", () => {
  const absent = (type) => fromJson("{}", t.struct({ a: type })).a;

  test.each(textFormats)("fills a field that $name leaves out, and only that one", ({ format }) => {
    const type = t.struct({
      a: t.withDefault(t.uint8, 1),
      b: t.withDefault(t.uint8, 2),
      c: t.withDefault(t.uint8, () => 3),
    });
    expect(format.decode(format.encode({ b: 0 }, t.struct({ b: t.uint8 })), type)).toEqual({
      a: 1,
      b: 0,
      c: 3,
    });
  });

  test("does not stand in for a wrong value, a misspelt key, a missing inner field or cut binary", () => {
    const type = t.struct({ volume: t.withDefault(t.struct({ n: t.uint8 }), { n: 1 }) });
    expectError(() => fromJson('{"volume":null}', type), "wrong_type");
    expect(() => fromJson('{"Volume":{"n":2}}', type)).toThrow('"Volume"');
    expectError(() => fromJson('{"volume":{}}', type), "missing_field");
    expectError(() => binary.decode(hex(""), type), "truncated");
  });

  test("gives each load its own copy", () => {
    const make = () => ({
      list: [[1]],
      map: new Map([[1, new Set([2])]]),
      date: new Date(5),
      bytes: hex("01"),
    });
    const given = make();
    const type = t.withDefault(t.struct({}), given);
    for (const { list, map, date, bytes } of [given, absent(type)]) {
      list[0].pop();
      map.get(1).clear();
      date.setTime(0);
      bytes.fill(0);
    }
    expect(absent(type)).toStrictEqual(make());
  });

  test("tells -0 from 0, and undefined from null", () => {
    const defaults = [0, -0, undefined, null];
    expect(defaults.map((value) => absent(t.withDefault(t.float64, value)))).toEqual(defaults);
  });

  test("wants a factory for an instance", () => {
    expectError(
      () => t.withDefault(t.string, new URL("a:b")),
      "misuse",
      "a function that makes the default",
    );
  });
});

describe("nullable", () => {
  test.each(formats)(
    "keeps null apart from undefined and from empty values in $name",
    ({ format }) => {
      const values = [null, undefined, ""];
      expect(roundTrip(format, values, t.vector(t.nullable(t.optional(t.string))))).toStrictEqual(
        values,
      );
      expect(roundTrip(format, values, t.vector(t.optional(t.nullable(t.string))))).toStrictEqual(
        values,
      );
    },
  );

  test("does not take an absent field for null", () => {
    expectError(() => fromJson("{}", t.struct({ a: t.nullable(t.bool) })), "missing_field");
  });
});

describe("union", () => {
  const square = t.struct({ side: t.uint8 });
  const figure = t.union("kind", {
    square,
    dot: t.lazy(() => t.struct({ kind: t.literal("dot") })),
  });

  test("finds its tag anywhere in the object", () => {
    expect(fromJson('{"side":2,"kind":"square"}', figure)).toEqual({ kind: "square", side: 2 });
  });

  test("a member may declare the tag itself", () => {
    expect(toJson({ kind: "dot" }, figure)).toBe('{"kind":"dot"}');
    for (const { format } of formats)
      expect(roundTrip(format, { kind: "dot" }, figure)).toEqual({ kind: "dot" });
  });

  test("refuses an unknown tag, a field of another member, and a member that is no struct", () => {
    const unknown = 'kind: expected one of "square", "dot", found "star"';
    expectError(() => toJson({ kind: "star" }, figure), "out_of_range", unknown);
    expectError(() => fromJson('{"kind":"star"}', figure), "out_of_range", unknown);
    expectError(() => binary.decode(hex("02000000"), figure), "out_of_range", "0 to 1");
    expectError(() => toJson({ kind: "dot", side: 1 }, figure), "unknown_field");
    expectError(
      () => toJson({ k: "n" }, t.union("k", { n: t.uint8 })),
      "misuse",
      "must be a t.struct",
    );
  });
});

describe("date", () => {
  test.each([
    ["2024-02-29", Date.UTC(2024, 1, 29)],
    ["2024-01-31T12:00Z", Date.UTC(2024, 0, 31, 12)],
    ["2024-01-31 12:00:01,5+0130", Date.UTC(2024, 0, 31, 10, 30, 1, 500)],
    ["2024-01-31T12:00:00.1230000-05", Date.UTC(2024, 0, 31, 17, 0, 0, 123)],
    ["-271821-04-20T00:00:00.000Z", -8.64e15],
  ])("reads %s", (text, time) => {
    expect(fromJson(`"${text}"`, t.date).getTime()).toBe(time);
  });

  test.each([
    "2023-02-29",
    "2024-13-01",
    "2024-01-00",
    "2024-01-31T12:00",
    "2024-01-31T25:00Z",
    "1/2/2024",
    "",
  ])(
    "refuses %p",
    (text) => void expectError(() => fromJson(`"${text}"`, t.date), "wrong_type", "ISO 8601"),
  );

  test("drops digits finer than a millisecond only when told to", () => {
    const text = '"2024-01-31T12:00:00.123956+00:00"';
    expectError(() => fromJson(text, t.date), "wrong_type", "set truncateDates");
    expect(+fromJson(text, t.date, { truncateDates: true })).toBe(
      Date.UTC(2024, 0, 31, 12, 0, 0, 123),
    );
  });
});

test("in XML, nullable is an optional and a record is a map", () => {
  const stored = xml.encode({ a: null }, t.record(t.nullable(t.bool)));
  expect(stored.replace(/\s*\n\s*/g, "")).toContain(
    "<value0><key>a</key><value><nullopt>true</nullopt></value></value0>",
  );
});

test("a record keeps keys that mean something elsewhere", () => {
  const text = '{"value0":{"cereal_class_version":9,"":1,"value0":2}}';
  expect(json.encode(json.decode(text, t.record(t.uint8)), t.record(t.uint8), { indent: 0 })).toBe(
    text,
  );
});
