import { ArchiveError, binary, json, t } from "cereal-ts";
import {
  errorOf,
  expectError,
  formats,
  fromJson,
  hex,
  roundTrip,
  toJson,
} from "../support/formats";

const player = (count) => t.struct({ items: t.vector(t.struct({ count })) });
const value = { items: [{ count: 1 }, { count: 2 }, { count: 300 }] };
const name = { name: "player" };

const throwing = (thrown) => {
  const hook = () => {
    throw thrown;
  };
  return t.struct({ inner: t.custom({ save: hook, load: hook }) });
};

test("a save error has a code, a path and the facts, but no place in a file", () => {
  const error = errorOf(() => binary.encode(value, player(t.uint8), name));
  expect(error).toBeInstanceOf(Error);
  expect({ ...error }).toEqual({
    name: "ArchiveError",
    code: "out_of_range",
    path: "player.items[2].count",
  });
  expect(error.message).toBe("player.items[2].count: expected uint8 (0 to 255), found 300");
  expect(error.stack.split("\n").slice(0, 2)).toEqual([
    `ArchiveError: ${error.message}`,
    expect.stringMatching(/^ +at /),
  ]);
});

test("a text error has a line and a column", () => {
  const error = errorOf(() =>
    json.decode('{"player": {"items": [\n  {"count": 300}]}}', player(t.uint8), name),
  );
  expect(error).toMatchObject({ line: 2, column: 13 });
  expect(error.message).toBe(
    "player.items[0].count: expected uint8 (0 to 255), found 300 (line 2, column 13)",
  );
});

test("a binary error has the offset at which the value begins", () => {
  const error = errorOf(() => binary.decode(hex("0200000000000000 01 02"), player(t.bool)));
  expect(error).toMatchObject({ code: "out_of_range", path: "items[1].count", offset: 9 });
  expect(error.message).toMatch(/\(offset 9\)$/);
});

test("decode refuses bytes left over", () => {
  expect(
    expectError(() => binary.decode(hex("01 02"), t.uint8), "malformed", "left over").offset,
  ).toBe(1);
});

test.each([
  ["", t.uint8, -1],
  ['["a b"].x', t.struct({ "a b": t.struct({ x: t.uint8 }) }), { "a b": { x: -1 } }],
  ['["0"]', t.record(t.uint8), { 0: -1 }],
  ["[0].value[1]", t.map(t.bool, t.pair(t.bool, t.uint8)), new Map([[true, [true, -1]]])],
  ["p.x", t.struct({ p: t.shared(t.optional(t.struct({ x: t.uint8 }))) }), { p: { x: -1 } }],
  [
    "[0].(unnamed)",
    t.vector(t.custom({ save: (ar, n) => ar.save(null, n, t.uint8), load() {} })),
    [-1],
  ],
])("the path %p follows the value, not the file", (path, type, bad) => {
  expect(errorOf(() => toJson(bad, type)).path).toBe(path);
});

describe.each(formats)("$name", ({ format }) => {
  const stored = format.encode({ inner: {} }, t.struct({ inner: t.struct({}) }));

  test.each([new TypeError("oops"), "oops", undefined])(
    "a hook that throws %p is the cause",
    (thrown) => {
      const type = throwing(thrown);
      for (const action of [
        () => format.encode({ inner: 0 }, type),
        () => format.decode(stored, type),
      ]) {
        const error = expectError(action, "hook", /^inner: a hook threw: ("?oops|undefined)/);
        expect(Object.getOwnPropertyDescriptor(error, "cause").value).toBe(thrown);
      }
    },
  );

  test("a hook's own ArchiveError keeps its code and gains the path", () => {
    const type = throwing(new ArchiveError("out_of_range", "too cold"));
    expectError(() => format.decode(stored, type), "out_of_range", /^inner: too cold \(/);
  });

  test("maxDepth holds on saving and on loading alike", () => {
    const nested = t.vector(t.vector(t.vector(t.bool)));
    expect(roundTrip(format, [[[]]], nested, { maxDepth: 3 })).toEqual([[[]]]);
    expectError(() => format.encode([[[]]], nested, { maxDepth: 2 }), "limit", "ar.defer");
    expectError(
      () => format.decode(format.encode([[[]]], nested), nested, { maxDepth: 2 }),
      "limit",
      "to load it, raise maxDepth",
    );
  });
});

test("a getter, a constructor and a migration are hooks too", () => {
  const cause = new Error("oops");
  const fail = () => {
    throw cause;
  };
  class Fragile {
    n = fail();
    serialize() {}
  }
  const migrating = t.struct({}, { version: 1, migrations: { 0: t.migration({}, fail) } });
  for (const action of [
    () => toJson(Object.defineProperty({}, "a", { get: fail }), t.struct({ a: t.bool })),
    () => fromJson("{}", Fragile),
    () => fromJson('{"cereal_class_version":0}', migrating),
  ]) {
    expect(expectError(action, "hook").cause).toBe(cause);
  }
});

test("long values and paths are cut short in the message only", () => {
  expect(errorOf(() => toJson("x".repeat(1e4), t.bool)).message).toBe(
    `expected a boolean, found "${"x".repeat(60)}…"`,
  );
  const key = "k".repeat(1000);
  const error = errorOf(() => toJson({ [key]: 1 }, t.record(t.bool)));
  expect([error.path, error.message.length < 300]).toEqual([key, true]);
});

test("types and errors of one copy of the package work with another", () => {
  jest.isolateModules(() => {
    const other = jest.requireActual("cereal-ts");
    expect(other.ArchiveError).not.toBe(ArchiveError);
    expect(other.binary.encode({ items: [{ count: 1 }] }, player(t.uint8))).toEqual(
      hex("0100000000000000 01"),
    );
    expect(errorOf(() => other.binary.encode(value, player(t.uint8))).path).toBe("items[2].count");
  });
});
