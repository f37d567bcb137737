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
