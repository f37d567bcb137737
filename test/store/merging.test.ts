import { binary, nameValue, t, xml } from "cereal-ts";
import * as v from "valibot";
import { z } from "zod";
import { keys, memory, open } from "./support";

const i = t.int32;
const S = t.struct;

/** Two stores start from one state and each make a change. The second saves last. */
async function merged(type, initial, first, second, options = {}) {
  const storage = memory();
  await (await open(storage, type, initial, options)).close();
  const stores = [
    await open(storage, type, initial, options),
    await open(storage, type, initial, options),
  ];
  stores[0].update(first);
  stores[1].update(second);
  for (const store of stores) await store.close();
  const { value } = await open(storage, type, initial, options);
  return { value, copies: keys(storage).length - 1 };
}

const Price = S(
  { cents: i },
  {
    version: 1,
    untaggedVersion: 0,
    migrations: { 0: t.migration({ cents: i }, ({ cents }) => ({ cents: cents * 100 })) },
  },
);

describe.each([
  ["plain JSON", {}],
  ["JSON", { plain: false }],
  ["binary", { format: binary }],
  ["XML", { format: xml }],
  ["name = value", { format: nameValue }],
])("in %s", (_, options) => {
  const merge = (type, initial, first, second) => merged(type, initial, first, second, options);

  test("a merge runs no migration on current data", async () => {
    const result = await merge(
      t.record(Price),
      () => ({ a: { cents: 1 } }),
      (prices) => delete prices.a,
      (prices) => (prices.b = { cents: 3 }),
    );
    expect(result).toEqual({ value: { b: { cents: 3 } }, copies: 0 });
  });

  test("a change of member is one value", async () => {
    const Discount = t.union("kind", { cash: S({ amount: i }), percent: S({ amount: i }) });
    const result = await merge(
      S({ discount: Discount }),
      () => ({ discount: { kind: "cash", amount: 5 } }),
      (order) => (order.discount.kind = "percent"),
      (order) => (order.discount.amount = 500),
    );
    expect(result).toEqual({ value: { discount: { kind: "cash", amount: 500 } }, copies: 1 });
  });

  test("a change of class is one value", async () => {
    class Discount {
      amount = 5;
      serialize(ar) {
        ar.fields(this, { amount: i });
      }
    }
    class Cash extends Discount {}
    class Percent extends Discount {}
    const { value, copies } = await merge(
      S({ discount: t.unique(t.polymorphic(Discount, { Cash, Percent })) }),
      () => ({ discount: new Cash() }),
      (order) => (order.discount = new Percent()),
      (order) => (order.discount.amount = 500),
    );
    expect([value.discount.constructor, value.discount.amount, copies]).toEqual([Cash, 500, 1]);
  });

  test("additions to a list, a Map and a Set are all kept", async () => {
    const add = (n) => (state) => {
      state.list.push(n);
      state.map.set(n, -n);
      state.set.add(n);
    };
    const { value, copies } = await merge(
      S({ list: t.vector(i), map: t.map(i, i), set: t.set(i) }),
      () => ({ list: [1], map: new Map(), set: new Set([1]) }),
      add(2),
      add(3),
    );
    expect(value.list).toEqual([1, 2, 3]);
    expect(Object.fromEntries(value.map)).toEqual({ 2: -2, 3: -3 });
    expect([value.set, copies]).toEqual([new Set([1, 2, 3]), 0]);
  });

  test("private fields, long integers and dates merge exactly", async () => {
    class Account {
      #total = 0n;
      at = new Date(0);
      get total() {
        return this.#total;
      }
      add(amount) {
        this.#total += amount;
      }
      serialize(ar) {
        this.#total = ar.value("total", this.#total, t.int64);
        ar.fields(this, { at: t.date });
      }
    }
    const { value, copies } = await merge(
      Account,
      () => new Account(),
      (account) => account.add(9007199254740993n),
      (account) => (account.at = new Date(5)),
    );
    expect([value.total, +value.at, copies]).toEqual([9007199254740993n, 5, 0]);
  });
});

test.each([
  ["abc", "bc", "ab", "b", 0],
  ["abc", "xabc", "abcy", "xabcy", 0],
  ["abc", "axbc", "aybc", "axybc", 0],
  ["abc", "axc", "abcy", "axcy", 0],
  ["abc", "ac", "ac", "ac", 0],
  ["abc", "cab", "abcy", "caby", 0],
  ["abc", "cab", "ab", "ab", 0],
  ["abc", "axc", "ayc", "ayc", 1],
  ["abc", "axc", "ac", "ac", 1],
  ["", "x", "y", "xy", 0],
  ["a", "ax", "ax", "ax", 0],
  ["000", "100", "050", "150", 0],
  ["000", "1007", "050", "1507", 0],
  ["000", "00", "050", "050", 1],
  ["aab", "ab", "aabc", "abc", 0],
  ["ab", "axc", "ay", "ayc", 1],
])("the list %j, changed to %j and to %j, becomes %j", async (base, one, two, list, copies) => {
  const to = (text) => (state) => (state.list = [...text]);
  const initial = () => ({ list: [...base] });
  const result = await merged(S({ list: t.vector(t.string) }), initial, to(one), to(two));
  expect(result).toEqual({ value: { list: [...list] }, copies });
});

describe.each([
  ["structs", t.vector(S({ id: i, title: t.string, done: t.bool }))],
  ["a schema", t.schema(z.array(z.object({ id: z.int(), title: z.string(), done: z.boolean() })))],
  ["t.dynamic", t.dynamic()],
])("a list of %s with ids", (_, type) => {
  const card = (id, title = "", done = false) => ({ id, title, done });
  const merge = (first, second) => merged(type, () => [card(1), card(2)], first, second);

  test("follows an item that one side moved and the other changed", async () => {
    const result = await merge(
      (cards) => (cards.reverse()[1].done = true),
      (cards) => (cards[0].title = "a"),
    );
    expect(result).toEqual({ value: [card(2), card(1, "a", true)], copies: 0 });
  });

  test("keeps two new items that were given one id", async () => {
    const result = await merge(
      (cards) => cards.push(card(3, "a")),
      (cards) => cards.push(card(3, "b")),
    );
    expect(result).toEqual({ value: [card(1), card(2), card(3, "a"), card(3, "b")], copies: 0 });
  });

  test("copies a change to an item that the later store deleted", async () => {
    const result = await merge(
      (cards) => (cards[0].done = true),
      (cards) => cards.shift(),
    );
    expect(result).toEqual({ value: [card(2)], copies: 1 });
  });
});

test("two changes that a schema refuses together are a conflict", async () => {
  const Range = z.object({ from: z.int(), to: z.int() }).refine(({ from, to }) => from <= to);
  const result = await merged(
    t.schema(Range),
    () => ({ from: 0, to: 9 }),
    (range) => (range.from = 6),
    (range) => (range.to = 3),
  );
  expect(result).toEqual({ value: { from: 0, to: 3 }, copies: 1 });
});

test("a person may delete the first instance of a versioned type", async () => {
  const storage = memory();
  await (await open(storage, t.vector(Price), [{ cents: 1 }, { cents: 2 }])).close();
  storage.items.set("state", JSON.stringify(storage.json().slice(1)));
  expect((await open(storage, t.vector(Price), [])).value).toEqual([{ cents: 2 }]);
});

test.each([
  ["a save", '{"user":{"id":"ann","token":"x"}}'],
  ["an edit", '{"user":{"id":"ann","token":"x"}} // mine'],
])("in %s, an object with another id inherits no unknown key", async (_, state) => {
  const storage = memory({ state });
  const store = await open(storage, S({ user: S({ id: t.string }) }), { user: { id: "" } });
  store.set({ user: { id: "bob" } });
  await store.close();
  expect(storage.items.get("state")).toMatch(/"bob"\s*}/);
});

test.each([
  [
    "zod",
    z.discriminatedUnion(
      "unit",
      ["cash", "percent"].map((it) => z.object({ unit: z.literal(it), amount: z.int() })),
    ),
    z.object,
  ],
  [
    "valibot",
    v.variant(
      "unit",
      ["cash", "percent"].map((it) => v.object({ unit: v.literal(it), amount: v.number() })),
    ),
    v.object,
  ],
])("a change of member in a union of %s is one value", async (_, discount, object) => {
  const result = await merged(
    t.schema(object({ discount })),
    () => ({ discount: { unit: "cash", amount: 5 } }),
    (order) => (order.discount.unit = "percent"),
    (order) => (order.discount.amount = 500),
  );
  expect(result).toEqual({ value: { discount: { unit: "cash", amount: 500 } }, copies: 1 });
});

test("an object in a Set that both sides changed is a conflict", async () => {
  const to = (n) => (points) => ([...points][0].n = n);
  const result = await merged(t.set(S({ n: i })), () => new Set([{ n: 0 }]), to(1), to(2));
  expect(result).toEqual({ value: new Set([{ n: 2 }]), copies: 1 });
});

test("a key of a record is no id", async () => {
  const add = (key) => (words) => (words[key] = key);
  const result = await merged(t.record(t.string), () => ({}), add("id"), add("fr"));
  expect(result).toEqual({ value: { id: "id", fr: "fr" }, copies: 0 });
});

describe.each([
  ["structs", t.vector(S({ title: t.string, cards: t.vector(S({ id: i, n: i })) }))],
  ["t.dynamic", t.dynamic()],
])("on a board of %s", (_, type) => {
  const initial = () =>
    [..."abc"].map((title, at) => ({ title, cards: at ? [] : [{ id: 1, n: 0 }] }));
  const move = (to) => (columns) => columns[to].cards.push(columns[0].cards.pop());
  const add = (id) => (columns) => columns[0].cards.push({ id, n: 0 });
  const edit = (columns) => (columns[0].cards[0].n = 7);
  const remove = (columns) => columns[0].cards.pop();

  test.each([
    ["both add a card to a column", add(2), add(3), "1:0,2:0,3:0||", 0],
    ["one moves a card, and the other changes it", move(1), edit, "|1:7|", 0],
    ["one changes a card, and the other moves it", edit, move(1), "|1:7|", 0],
    ["both move a card to one column", move(1), move(1), "|1:0|", 0],
    ["both move a card to different columns", move(1), move(2), "||1:0", 1],
    ["one moves a card, and the other deletes it", move(1), remove, "||", 1],
    ["one deletes a card, and the other moves it", remove, move(1), "|1:0|", 1],
  ])("%s", async (_, first, second, board, copies) => {
    const result = await merged(type, initial, first, second);
    const columns = result.value.map(({ cards }) => cards.map(({ id, n }) => `${id}:${n}`));
    expect([columns.join("|"), result.copies]).toEqual([board, copies]);
  });
});

test.each([
  ["removed", "// mine\n", ""],
  ["added", "", "// mine\n"],
])("a comment that is %s meanwhile is no conflict", async (_, before, after) => {
  const text = '[{"n":1,"u":1},{"n":2,"u":2}]';
  const storage = memory({ state: before + text });
  const store = await open(storage, t.vector(S({ n: i })), [], { indent: 0 });
  storage.items.set("state", after + text);
  store.update((items) => (items[0].n = 5));
  await store.close();
  expect([...storage.items]).toEqual([["state", after + text.replace('"n":1', '"n":5')]]);
});
