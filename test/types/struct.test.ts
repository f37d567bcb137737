import { t } from "cereal-ts";
import { expectError, formats, fromJson, roundTrip, toJson } from "../support/formats";

const V1 = t.struct({ percent: t.uint8 }, { version: 1 });
const V2 = t.struct({ level: t.float64 }, { version: 2 });
const V3 = t.struct(
  { volume: t.float64, muted: t.bool },
  {
    version: 3,
    untaggedVersion: 1,
    migrations: {
      1: t.migration({ percent: t.uint8 }, (old) => ({ volume: old.percent / 100, muted: false })),
      2: t.migration({ level: t.float64 }, (old) => ({
        volume: old.level,
        muted: old.level === 0,
      })),
    },
  },
);

describe.each(formats)("migrations in $name", ({ format }) => {
  const upgraded = (value, old, around) =>
    format.decode(format.encode(value, around(old)), around(V3));
  const half = { volume: 0.5, muted: false };

  test("every instance of an older version is upgraded by its own migration", () => {
    expect(upgraded([{ percent: 50 }, { percent: 50 }], V1, t.vector)).toEqual([half, half]);
    expect(upgraded([{ level: 0 }], V2, t.vector)).toEqual([{ volume: 0, muted: true }]);
  });

  test("an upgraded object keeps its identity", () => {
    const old = { percent: 50 };
    expect([...new Set(upgraded([old, old], V1, (type) => t.vector(t.shared(type))))]).toEqual([
      half,
    ]);
  });

  test("an upgraded union member keeps its tag", () => {
    const copy = upgraded({ kind: "sound", percent: 50 }, V1, (sound) =>
      t.union("kind", { sound }),
    );
    expect(copy).toEqual({ kind: "sound", ...half });
  });

  test("a version with no migration, or a newer one, is refused", () => {
    expectError(
      () => upgraded([{}], t.struct({}, { version: 0 }), t.vector),
      "version",
      "add migrations[0]",
    );
    expectError(
      () => upgraded([{}], t.struct({}, { version: 4 }), t.vector),
      "version",
      "allowNewerVersions",
    );
  });
});

test("untaggedVersion picks the migration for text with no tag", () => {
  expect(fromJson('{"percent":25}', V3)).toEqual({ volume: 0.25, muted: false });
});

test("a migration must be from an older version, and return an object", () => {
  const migrations = { 1: t.migration({}, async () => ({})) };
  expectError(() => t.struct({}, { version: 1, migrations }), "misuse", "needs a version above it");
  const type = t.struct({}, { version: 2, migrations });
  expectError(() => fromJson('{"cereal_class_version":1}', type), "misuse", "to return an object");
});

test("a property that would be lost is refused, unless it is undefined or extraKeys says otherwise", () => {
  const fields = { a: t.uint8 };
  expectError(() => toJson({ a: 1, b: 2 }, t.struct(fields)), "unknown_field", /"b".*extraKeys/);
  expect(toJson({ a: 1, b: undefined }, t.struct(fields))).toBe('{"a":1}');
  expect(toJson({ a: 1, b: 2 }, t.struct(fields, { extraKeys: "ignore" }))).toBe('{"a":1}');
});

test("fields are stored in the declared order, and loaded in any", () => {
  const type = t.struct({ a: t.uint8, b: t.uint8 });
  expect(toJson({ b: 2, a: 1 }, type)).toBe('{"a":1,"b":2}');
  expect(Object.entries(fromJson('{"c":3,"b":2,"a":1}', type))).toEqual([
    ["a", 1],
    ["b", 2],
  ]);
  expect(expectError(() => fromJson('{"a":1}', type), "missing_field").path).toBe("b");
});

describe.each(formats)("keys of Object.prototype in $name", ({ format }) => {
  const text =
    '{"__proto__":{"polluted":true},"constructor":{"polluted":false},"toString":{"polluted":true}}';
  const Inner = t.struct({ polluted: t.bool });
  const fields = { ["__proto__"]: Inner, constructor: Inner, toString: Inner };
  const migrating = t.struct(fields, {
    version: 1,
    migrations: { 0: t.migration(fields, (old) => old) },
  });
  const hook = t.external(Object, { serialize: (ar, object) => ar.fields(object, fields) });

  test.each(
    [
      ["struct", t.struct(fields)],
      ["record", t.record(Inner)],
      ["ar.fields", hook],
      ["migration", t.shared(migrating), t.shared(t.struct(fields, { version: 0 }))],
    ].map(([name, type, saved = type]) => [name, type, saved]),
  )("are ordinary data in a %s", (_, type, saved) => {
    const copy = format.decode(format.encode(JSON.parse(text), saved), type);
    expect(JSON.stringify(copy)).toBe(text);
    expect(Object.getPrototypeOf(copy)).toBe(Object.prototype);
  });

  test("an object with no prototype saves", () => {
    const bare = Object.assign(Object.create(null), { a: 1 });
    for (const type of [t.struct({ a: t.uint8 }), t.record(t.uint8)])
      expect(roundTrip(format, bare, type)).toStrictEqual({ a: 1 });
  });
});
