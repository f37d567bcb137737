import { binary, t } from "cereal-ts";
import * as v from "valibot";
import { z } from "zod";
import { expectError } from "../../support/formats";
import { Any, expectSame, fromPlain, toPlain, ways } from "./support";

const libraries = {
  zod: z.object({
    name: z.string(),
    volume: z.number().max(10).default(5),
    seen: z.map(z.string(), z.date()).optional(),
    tags: z.array(z.object({ id: z.bigint() })).default([]),
  }),
  valibot: v.object({
    name: v.string(),
    volume: v.optional(v.pipe(v.number(), v.maxValue(10)), 5),
    seen: v.optional(v.map(v.string(), v.date())),
    tags: v.optional(v.array(v.object({ id: v.bigint() })), []),
  }),
};

describe.each(Object.entries(libraries))("%s", (_, schema) => {
  const Settings = t.schema(schema);
  const value = { name: "a", volume: 1, seen: new Map([["x", new Date(5)]]), tags: [{ id: 1n }] };

  test.each(ways)("is stored as t.dynamic stores it, in $name", ({ copy, save }) => {
    expect(save(value, Settings)).toEqual(save(value, Any));
    expectSame(copy(value, Settings), value);
  });

  test("its defaults fill in for old data", () => {
    const filled = { name: "old", volume: 5, tags: [] };
    expect(fromPlain('{"name":"old"}', Settings)).toEqual(filled);
    expect(binary.decode(binary.encode({ name: "old" }, Any), Settings)).toEqual(filled);
  });

  test("an issue has its path, on saving and on loading", () => {
    const wrong = { settings: { ...value, tags: [{ id: 1n }, { id: 2 }] } };
    const Outer = t.struct({ settings: Settings });
    for (const action of [() => toPlain(wrong, Outer), () => fromPlain(toPlain(wrong), Outer)])
      expect(expectError(action, "wrong_type", /bigint/).path).toBe("settings.tags[1].id");
  });

  test("further issues are counted", () => {
    expectError(() => fromPlain('{"volume":11}', Settings), "wrong_type", /^name: .*and 1 more/);
  });

  test("a key that it would drop or add fails the save", () => {
    const extra = { ...value, tags: [{ id: 1n, note: "" }] };
    expectError(
      () => toPlain(extra, Settings),
      "misuse",
      "tags[0].note: the schema drops this key",
    );
    expectError(
      () => toPlain({ name: "", tags: [] }, Settings),
      "misuse",
      "volume: the schema adds",
    );
  });

  test("the order of keys is no change", () => {
    expect(toPlain({ tags: [], volume: 1, name: "" }, Settings)).toBe(
      '{"tags":[],"volume":1,"name":""}',
    );
  });
});

test.each([
  [z.object({ n: z.number().transform((n) => n * 2) }), { n: 2 }, "n: the schema turns 2 into 4"],
  [v.pipe(v.string(), v.trim()), " a", 'turns " a" into "a"'],
  [z.array(z.number()).transform((all) => all.slice(1)), [1], "an array of 1 into an array of 0"],
  [z.date().transform(() => new Date(0)), new Date(1), "the schema turns"],
  [
    z.any().transform(() => Uint8Array.of(2)),
    Uint8Array.of(1),
    "changes an instance of ArrayBuffer",
  ],
  [z.string().refine(async () => true), "a", "asynchronous"],
  [
    v.pipeAsync(
      v.string(),
      v.checkAsync(() => Promise.reject(new Error())),
    ),
    "a",
    "asynchronous",
  ],
])("schema %# would change its output or wait, and fails the save", (schema, value, message) => {
  expectError(() => binary.encode(value, t.schema(schema)), "misuse", message);
});

test("a schema that refuses its own output fails the save", () => {
  const Length = t.schema(z.string().transform((text) => text.length));
  expectError(() => binary.encode(3, Length), "wrong_type", "string");
});

test("a transform that leaves its output alone is fine", () => {
  const When = t.schema(z.object({ at: z.coerce.date() }));
  const loaded = fromPlain('{"at":"2024-01-31T12:00:00Z"}', When);
  expect(toPlain(loaded, When)).toBe('{"at":{"~Date":"2024-01-31T12:00:00.000Z"}}');
});

test("a schema that copies a cycle is compared to its end", () => {
  const ring = { next: null };
  ring.next = ring;
  expectSame(
    fromPlain(toPlain(ring, t.schema(z.any().transform((it) => structuredClone(it))))),
    ring,
  );
});

test("anything but a schema is refused", () => {
  expectError(() => t.schema(t.string), "misuse", "a Standard Schema");
});

describe("a schema that converts", () => {
  class Money {
    #cents: number;
    constructor(cents: number) {
      this.#cents = cents;
    }
    toString() {
      return String(this.#cents);
    }
  }
  const codec = (decode, encode) => z.codec(z.string(), z.any(), { decode, encode });
  const withEncode = (schema) => t.schema(schema, { encode: (value) => z.encode(schema, value) });
  const Row = z.object({
    on: z.stringbool(),
    at: codec(
      (text) => new Date(text),
      (date) => date.toISOString(),
    ),
    price: codec((text) => new Money(+text), String),
  });
  const row = { on: true, at: new Date(0), price: new Money(5) };

  test("stores its input", () => {
    expect(toPlain(row, withEncode(Row))).toBe(
      '{"on":"true","at":"1970-01-01T00:00:00.000Z","price":"5"}',
    );
  });

  test.each(ways)("loads its output, in $name", ({ copy }) => {
    const { on, at, price } = copy(row, withEncode(Row));
    expect([on, at.getTime(), price instanceof Money, String(price)]).toEqual([true, 0, true, "5"]);
  });

  test.each([
    [Row, row],
    [z.array(z.string().transform(Number)), [1, 2]],
    [v.object({ n: v.pipe(v.string(), v.transform(Number)) }), { n: 1 }],
    [z.number().transform((time) => new Date(time)), new Date(7)],
  ])("%# asks for encode", (schema, value) => {
    expectError(() => toPlain(value, t.schema(schema)), "misuse", "{ encode }");
  });

  test("is not suspected behind a wrong value", () => {
    expectError(() => toPlain({ s: 1 }, t.schema(z.object({ s: z.string() }))), "wrong_type");
    const error = expectError(() => toPlain({ ...row, on: 1 }, withEncode(Row)), "wrong_type");
    expect(error.path).toBe("on");
  });

  test("fails the save if encode loses something", () => {
    expectError(() => toPlain({ ...row, x: 1 }, withEncode(Row)), "misuse", "x: the schema drops");
    const Rounded = withEncode(codec(Number, (n) => n.toFixed(0)));
    expectError(() => toPlain(1.5, Rounded), "misuse", "turns 1.5 into 2");
    const Doubled = withEncode(codec((text) => new Money(2 * text), String));
    expectError(() => toPlain(new Money(1), Doubled), "misuse", 'turns "1" into "2"');
  });
});

test.each([
  [{ n: 2 }, (it) => (it.n *= 1000)],
  [[[2]], (it) => it[0].push(1)],
  [new Map([[1, new Set([2])]]), (it) => it.get(1).clear()],
  [{ at: new Date(2) }, (it) => it.at.setTime(3)],
  [Uint8Array.of(2), (it) => it[0]++],
])(
  "a schema that changes %j in place fails the save, and leaves the value alone",
  (value, change) => {
    const before = toPlain(value);
    const InPlace = t.schema(z.preprocess((it) => (change(it), it), z.any()));
    expectError(() => toPlain(value, InPlace), "misuse", "the schema");
    expect(toPlain(value)).toBe(before);
  },
);

test("a schema sees every built-in class as it will load", () => {
  const bytes = Uint16Array.of(1, 2);
  const value = [
    bytes,
    new DataView(bytes.buffer, 2),
    /a/g,
    new URL("https://a.example/"),
    Object(1n),
    Buffer.from("a"),
    Object.assign(new RangeError("a", { cause: bytes }), { n: 1 }),
    Object.assign([], { 3: 1 }),
    JSON.parse('{"__proto__":1}'),
    Object.create(null),
    new Date(NaN),
  ];
  value.push(new Map([[value, new Set([value, bytes])]]));
  let seen;
  const saved = toPlain(value, t.schema(z.any().refine((it) => (seen = it))));
  expect(seen).not.toBe(value);
  expect([saved, toPlain(seen)]).toEqual([toPlain(value), toPlain(value)]);
});

test.each([
  z.string().refine((text) => JSON.parse(text)),
  z.string().transform((text) => JSON.parse(text)),
  v.pipe(
    v.string(),
    v.check((text) => JSON.parse(text)),
  ),
])("check %# throws, and so refuses the data", (schema) => {
  const error = expectError(() => fromPlain('"{"', t.schema(schema)), "wrong_type", "JSON");
  expect(error.cause.name).toBe("SyntaxError");
});
