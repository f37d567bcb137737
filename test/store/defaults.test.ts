import { binary, json, nameValue, t, xml } from "cereal-ts";
import { z } from "zod";
import { memory, open } from "./support";

const i = t.int32;
const S = t.struct;
const Old = S({ a: i });
const New = S({ a: i, b: i });

/** What the release with `type` and `initial` makes of what an older one saved. */
async function upgraded(oldType, oldValue, type, initial, options = {}) {
  const storage = memory();
  await (await open(storage, oldType, () => oldValue, options)).close();
  const store = await open(storage, type, () => initial, options);
  await store.close();
  expect([...storage.items.keys()]).toEqual(["state"]);
  expect((await open(storage, type, () => initial, options)).value).toEqual(store.value);
  return store.value;
}

const load = async (state, type, initial, options) =>
  (await open(memory({ state }), type, () => initial, options)).value;

describe.each([
  ["plain JSON", {}],
  ["JSON", { plain: false }],
  ["XML", { format: xml }],
  ["name = value", { format: nameValue }],
])("in %s", (_, options) => {
  const same = (value) => value;
  test.each([
    ["a struct", (T) => S({ in: S({ most: T }) }), (v) => ({ in: { most: v } })],
    ["t.optional", t.optional, same],
    ["t.nullable", t.nullable, same],
    ["t.maybe", t.maybe, same],
    ["t.shared", t.shared, same],
    ["t.lazy", (T) => t.lazy(() => T), same],
    [
      "t.minimal",
      (T) => t.minimal(T, { save: (v) => v.box, load: (box) => ({ box }) }),
      (box) => ({ box }),
    ],
    ["a tuple", (T) => t.tuple(i, T), (v) => [0, v]],
    ["a record", t.record, (v) => ({ key: v })],
    ["a Map", (T) => t.map(i, T), (v) => new Map([[4, v]])],
    ["a union", (T) => t.union("is", { on: T }), (v) => ({ is: "on", ...v })],
    ["t.oneOf", (T) => t.oneOf(t.string, T), same],
    ["an optional t.oneOf", (T) => t.optional(t.oneOf(t.string, T)), same],
    ["t.oneOf of structs", (T) => t.maybe(t.oneOf(S({ z: i }), T)), same],
    [
      "t.oneOf of tagged structs",
      (T) =>
        t.oneOf(...["on", "off"].map((is) => S({ is: t.literal(is), ...T.description.fields }))),
      (v) => ({ is: "off", ...v }),
    ],
    ["a variant", (T) => t.variant(i, T), (value) => ({ index: 1, value })],
  ])("a field added inside %s comes from initial", async (_, wrap, hold) => {
    const [Before, After] = [Old, New].map((T) => S({ x: wrap(T) }));
    const value = await upgraded(
      Before,
      { x: hold({ a: 1 }) },
      After,
      { x: hold({ a: 8, b: 9 }) },
      options,
    );
    expect(value).toEqual({ x: hold({ a: 1, b: 9 }) });
  });

  test.each([
    ["the item of a list", t.vector, [{ a: 1 }], [{ a: 8, b: 9 }]],
    ["another key", t.record, { mine: { a: 1 } }, { value: { a: 8, b: 9 } }],
    [
      "another key of a Map",
      (T) => t.map(i, T),
      new Map([[1, { a: 1 }]]),
      new Map([[2, { a: 8, b: 9 }]]),
    ],
    [
      "another member",
      (T) => t.union("is", { on: T, off: T }),
      { is: "on", a: 1 },
      { is: "off", a: 8, b: 9 },
    ],
    ["another member of t.oneOf", (T) => t.oneOf(T, S({ z: i, b: i })), { a: 1 }, { z: 8, b: 9 }],
  ])("%s takes nothing from initial", async (_, wrap, stored, initial) => {
    const [Before, After] = [Old, New].map((T) => S({ x: wrap(T) }));
    await expect(upgraded(Before, { x: stored }, After, { x: initial }, options)).rejects.toThrow(
      /"b" is missing.*t\.withDefault/,
    );
  });

  test("a field added to a class comes from its constructor, in a list too", async () => {
    class Bag {
      size = 4;
      serialize(ar) {
        ar.fields(this, { size: i });
      }
    }
    class Hero {
      a = 0;
      lives = 3;
      #gold = 10;
      bag = new Bag();
      home = { a: 6, b: 7 };
      get gold() {
        return this.#gold;
      }
      serialize(ar) {
        ar.fields(this, { a: i, lives: i, home: New });
        this.#gold = ar.value("gold", this.#gold, i);
        if (ar.isLoading) ar.loadInto("bag", this.bag);
        else ar.save("bag", this.bag, Bag);
      }
    }
    const Before = t.vector(S({ a: i, home: Old }));
    const [hero] = await upgraded(Before, [{ a: 1, home: { a: 2 } }], t.vector(Hero), [], options);
    expect(hero).toEqual({ a: 1, lives: 3, bag: { size: 4 }, home: { a: 2, b: 7 } });
    expect(hero.gold).toBe(10);
  });

  test("what the user emptied or deleted does not come back", async () => {
    const fields = { nick: t.maybe(t.string), age: t.optional(i), tags: t.record(i) };
    const initial = { nick: "x", age: 1, tags: { new: 1 }, b: 2 };
    const value = await upgraded(S(fields), { tags: {} }, S({ ...fields, b: i }), initial, options);
    expect(value).toEqual({ tags: {}, b: 2 });
  });

  test("t.dynamic gains the keys of initial, but not those that were deleted", async () => {
    const storage = memory();
    const first = () => ({ a: 1, notes: { welcome: "hi" }, list: [{}] });
    const store = await open(storage, t.dynamic(), first, options);
    store.set(Object.freeze({ notes: Object.freeze({ mine: "yo" }), list: [{}] }));
    await store.close();
    const second = () => ({ a: 1, b: 2, notes: { welcome: "hi", news: "!" }, list: [{ c: 3 }] });
    const { value } = await open(storage, t.dynamic(), second, options);
    expect(value).toStrictEqual({ b: 2, notes: { mine: "yo", news: "!" }, list: [{}] });
  });

  const schemas = [{}, { b: z.number() }].map((more) =>
    t.schema(z.object({ a: z.number(), ...more })),
  );

  test.each([
    ["a struct", same],
    ["t.maybe", t.maybe],
    ["t.optional", t.optional],
    ["t.nullable", t.nullable],
    ["t.withDefault", (T) => t.withDefault(T, { a: 0, b: 0 })],
  ])("a t.schema inside %s gains a key from initial", async (_, wrap) => {
    const [Before, After] = schemas.map((T) => S({ x: wrap(T) }));
    const value = await upgraded(Before, { x: { a: 1 } }, After, { x: { a: 8, b: 9 } }, options);
    expect(value).toEqual({ x: { a: 1, b: 9 } });
  });

  test("a t.schema in a list takes nothing from initial, and the error has the way out", async () => {
    const [Before, After] = schemas.map((T) => t.vector(T));
    await expect(upgraded(Before, [{ a: 1 }], After, [{ a: 8, b: 9 }], options)).rejects.toThrow(
      /\[0\]\.b: .*give it a default in the schema/,
    );
  });

  test("t.schema gains from initial just the keys that it requires", async () => {
    const before = z.object({
      in: z.object({}),
      nick: z.string().optional(),
      tags: z.record(z.string(), z.number()),
    });
    const after = before.extend({
      in: z.object({ b: z.number() }),
      c: z.date(),
      d: z.number().default(4),
    });
    const initial = { in: { b: 2 }, nick: "x", tags: { new: 1 }, c: new Date(3), d: 5 };
    const value = await upgraded(
      t.schema(before),
      { in: {}, tags: {} },
      t.schema(after),
      initial,
      options,
    );
    expect(value).toEqual({ in: { b: 2 }, tags: {}, c: new Date(3), d: 4 });
  });
});

test("a default is stored by the next save, so a random one stays", async () => {
  const storage = memory({ state: '{"a": 1}' });
  await (await open(storage, New, { a: 0, b: 77 })).close();
  expect(storage.json()).toEqual({ a: 1, b: 77 });
});

test("the default of t.withDefault comes before initial", async () => {
  expect(await load("{}", S({ a: t.withDefault(i, 1), b: i }), { a: 8, b: 9 })).toEqual({
    a: 1,
    b: 9,
  });
});

test("where the constructor leaves a placeholder, initial gives the value", async () => {
  class Named {
    constructor(
      public name,
      public title = null,
    ) {}
    serialize(ar) {
      ar.fields(this, { name: t.string, title: t.string });
    }
  }
  expect(await load("{}", Named, new Named("a", "b"))).toEqual({ name: "a", title: "b" });
});

test("a member of t.oneOf does not take the data of another", async () => {
  const type = S({ x: t.oneOf(Old, S({ z: i })), b: i });
  expect(await load('{"x": {"z": 1}}', type, { x: { a: 8 }, b: 9 })).toEqual({ x: { z: 1 }, b: 9 });
});

test.each([
  ["is of a member that is unknown", t.oneOf(t.string, New), '{"z": 1}'],
  ["may be of either member", t.oneOf(New, S({ a: i, c: i })), '{"a": 1}'],
])("t.oneOf takes no default for text that %s", async (_, x, text) => {
  await expect(load(`{"x": ${text}}`, S({ x }), { x: { a: 8, b: 9 } })).rejects.toThrow(/^x/);
});

test("t.withDefault adds a field in a list and in t.oneOf", async () => {
  const Item = S({ a: i, b: t.withDefault(i, 2) });
  const type = S({ list: t.vector(Item), one: t.oneOf(t.string, Item) });
  const value = await load('{"list": [{"a": 1}], "one": {"a": 3}}', type, { list: [], one: "" });
  expect(value).toEqual({ list: [{ a: 1, b: 2 }], one: { a: 3, b: 2 } });
});

test("a migration's field does not take a value of the newer type", async () => {
  const migrations = { 1: t.migration({ a: i, size: i }, ({ a, size }) => ({ a, size: [size] })) };
  const type = S({ a: i, size: t.vector(i) }, { version: 2, migrations });
  const initial = { a: 8, size: [9] };
  const old = (field) => load(`{"cereal_class_version": 1, "${field}": 1}`, type, initial);
  expect(await old("size")).toEqual({ a: 8, size: [1] });
  await expect(old("a")).rejects.toThrow('"size" is missing');
});

test.each([
  ['{"x": []}', "expected an object"],
  ['{"x": null}', "found null"],
  ['{"x": {"A": 1}}', "differs only by case"],
  ['{"value0": {"x": {"a": 1}}}', "plain: false"],
  ['{"value0": {"x": {"a": 1}}} // mine', "plain: false"],
  ['{"value0": {"x": {"a": 1}, "ratio": NaN}}', "plain: false"],
  ['\ufeff{"value0": {"x": {"a": 1},}}', "plain: false"],
])("defaults do not cover up %s", async (state, message) => {
  await expect(load(state, S({ x: Old }), { x: { a: 8 } })).rejects.toThrow(message);
});

test("what saveFile wrote opens with plain: false", async () => {
  const state = json.encode({ a: 1 }, Old);
  expect(await load(state, New, { a: 8, b: 9 }, { plain: false })).toEqual({ a: 1, b: 9 });
});

test("what a schema refuses is named by its path", async () => {
  const type = t.schema(z.object({ a: z.number(), b: z.number() }));
  await expect(load('{"b": ""}', type, { a: 8, b: 9 })).rejects.toMatchObject({ path: "b" });
});

test("t.dynamic keeps classes and cycles beside a deleted key, and takes no made-up key", async () => {
  class Pet {
    friend = null;
    serialize(ar) {
      ar.defer(() => ar.fields(this, { friend: t.shared(Pet) }));
    }
  }
  let id = 0;
  const storage = memory();
  const reopen = () => open(storage, t.dynamic({ Pet }), () => ({ gone: 1, [`id${id++}`]: 1 }));
  const [store, state] = [await reopen(), { pet: new Pet() }];
  state.pet.friend = state.pet;
  store.set(Object.assign(state, { self: state }));
  await store.close();
  const { value } = await reopen();
  expect(Object.keys(value)).toEqual(["pet", "self"]);
  expect(value.self).toBe(value);
  expect(value.pet.friend).toBe(value.pet);
});

test("binary has no defaults", async () => {
  await expect(load("AQAAAA==", New, { a: 8, b: 9 }, { format: binary })).rejects.toThrow("b: ");
});
