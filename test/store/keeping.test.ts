import { binary, json, t, xml } from "cereal-ts";
import { BOTH_KINDS, keys, memory, open } from "./support";

const i = t.int32;
const State = t.struct({ a: i, in: t.struct({ b: i, c: i }), tags: t.record(i) });
const initial = () => ({ a: 0, in: { b: 0, c: 0 }, tags: { x: 0 } });

describe("what the type does not describe", () => {
  test.each([
    [{}, '{\r\n\t// mine\r\n\t"later": [1.50],\r\n\t"n": 1 /* one */\r\n}'],
    [{ format: xml }, "<cereal><!-- mine --><value0><later>x</later><n>1</n></value0></cereal>"],
  ])("survives saves (%#)", async (options, state) => {
    const storage = memory({ state });
    const store = await open(storage, t.struct({ n: i }), { n: 0 }, options);
    store.update((value) => (value.n = 2));
    await store.flush();
    store.set({ n: 3 });
    await store.close();
    expect([...storage.items]).toEqual([["state", state.replace(/1(?= \/|<)/, "3")]]);
  });

  test.each([
    ["a layout", '{\n\t"n" : 1\n}', '{\n\t"n" : 2\n}'],
    ["no layout of one line", '{"n":1}', '{\n  "n": 2\n}'],
    ["a key on one line", '{"n":1,"m":{}}', '{\n  "n": 2,\n  "m": {}\n}'],
  ])("includes %s", async (_, state, saved) => {
    const storage = memory({ state });
    const store = await open(storage, t.struct({ n: i }), { n: 0 });
    store.set({ n: 2 });
    await store.close();
    expect([...storage.items]).toEqual([["state", saved]]);
  });

  test.each([
    ["a repeated key", '{"n":1,"x":7,"x":7.0}', '{"n":2,"x":7,"x":7.0}'],
    ["digits past a double", '{"n":1,"x":9007199254740993}', '{"n":2,"x":9007199254740993}'],
  ])("includes, on one line, %s", async (_, state, saved) => {
    const storage = memory({ state });
    const store = await open(storage, t.struct({ n: i, x: t.number }), { n: 0, x: 0 });
    store.update((value) => (value.n = 2));
    await store.close();
    expect([...storage.items]).toEqual([["state", saved]]);
  });

  test("is kept aside where the format cannot be edited", async () => {
    const state = '{"value0": {"n": 1, "later": 2}}';
    const storage = memory({ state });
    const format = { ...json, name: "mine" };
    const type = t.struct({ n: i, m: i });
    await (await open(storage, type, { n: 0, m: 5 }, { format })).close();
    expect(storage.json()).toEqual({ value0: { n: 1, m: 5 } });
    expect(storage.items.get("state.copy-1")).toBe(state);
  });

  test("stays with its item in a commented text that is saved again and again", async () => {
    const storage = memory({ state: '[{"id": 2}, {"id": 3, "later": 3}] // mine' });
    const store = await open(storage, t.vector(t.struct({ id: i })), []);
    for (const first of [1, 9, 8]) {
      store.set([first, 2, 3].map((id) => ({ id })));
      await store.flush();
      expect(storage.items.get("state")).toBe(
        `[{"id": ${first}}, {"id": 2}, {"id": 3, "later": 3}] // mine`,
      );
    }
  });

  test("stays with its item through saves that reorder and change the items", async () => {
    const storage = memory({ state: '[{"n": 1, "later": "a"}, {"n": 2, "later": "b"}]' });
    const store = await open(storage, t.vector(t.struct({ n: i })), []);
    store.update((items) => items.reverse());
    await store.flush();
    store.update((items) => items.forEach((item) => (item.n = 3 - item.n)));
    await store.close();
    expect(storage.json()).toEqual([
      { n: 1, later: "b" },
      { n: 2, later: "a" },
    ]);
  });
});

describe.each(BOTH_KINDS)("over a %s storage", (_, kind) => {
  test.each([['{"a": 1'], ['{"a": "one"}'], [""], ['{"cereal_class_version": 2}']])(
    "the unreadable %j is left as it is",
    async (state) => {
      const storage = memory({ state }, kind);
      await expect(open(storage, State, initial)).rejects.toThrow('"state" is left as it is');
      expect(storage.writes).toEqual([]);
    },
  );

  test("reset keeps each unreadable text once, under a key of its own", async () => {
    const storage = memory({}, kind);
    const copies = [];
    const options = { onUnreadable: "reset", onCopy: (key) => copies.push(key) };
    for (const text of ["one", "two", "one"]) {
      storage.items.set("state", text);
      await (await open(storage, State, initial, options)).close();
      expect(storage.json()).toEqual(initial());
    }
    expect(copies).toEqual(["state.copy-1", "state.copy-2"]);
    expect(copies.map((key) => storage.items.get(key))).toEqual(["one", "two"]);
  });

  test("reset does not go on without the copy, nor when the storage fails", async () => {
    const storage = memory({ state: "bad" }, kind);
    const reset = () => open(storage, State, initial, { onUnreadable: "reset" });
    storage.faults.set = (key) => key !== "state";
    await expect(reset()).rejects.toThrow('cannot keep a copy as "state.copy-1": full');
    storage.faults.get = () => true;
    await expect(reset()).rejects.toThrow('cannot load "state": cannot read');
    expect(storage.writes).toEqual([]);
  });

  test.each([[{}], [{ format: binary }], [{ format: xml, gzip: true }]])(
    "two stores that change different fields keep both, save after save (%#)",
    async (options) => {
      const storage = memory({}, kind);
      const one = await open(storage, State, initial, options);
      const two = await open(storage, State, initial, options);
      two.update((state) => (state.tags = { y: 1 }));
      for (let round = 1; round <= 3; round++) {
        one.update((state) => (state.a = state.in.b = round));
        two.update((state) => (state.in.c = -round));
        await Promise.all([one.flush(), two.flush()]);
      }
      const { value } = await open(storage, State, initial, options);
      expect(value).toEqual({ a: 3, in: { b: 3, c: -3 }, tags: { y: 1 } });
      expect(keys(storage)).toEqual(["state"]);
    },
  );
});

describe("data that someone else changed", () => {
  async function clash(theirs, change, type = State, first = initial) {
    const storage = memory();
    const store = await open(storage, type, first);
    await store.flush();
    const text = theirs(storage.items.get("state"));
    storage.items.set("state", text);
    store.update(change);
    return { storage, store, text };
  }

  test("keeps its comments and new keys", async () => {
    const edit = (text) => text.replace('"b": 0', '"new": 1, /* why */ "b": 4');
    const { storage, store, text } = await clash(edit, (state) => (state.a = 1));
    await store.flush();
    store.update((state) => (state.a = 2));
    await store.close();
    expect([...storage.items]).toEqual([["state", text.replace('"a": 0', '"a": 2')]]);
  });

  test("is kept aside where both changed one field, then or later", async () => {
    const edit = (text) => text.replace(/"([ab])": 0/g, '"$1": 4');
    const { storage, store, text } = await clash(edit, (state) => (state.a = 1));
    await store.flush();
    expect(storage.items.get("state.copy-1")).toBe(text);
    expect(storage.json()).toMatchObject({ a: 1, in: { b: 4 } });
    store.update((state) => (state.in.b = 2));
    await store.flush();
    expect(storage.json("state.copy-2").in.b).toBe(4);
    store.update((state) => (state.in.b = 3));
    await store.close();
    expect(keys(storage)).toHaveLength(3);
  });

  test("is kept aside if it cannot be read, and stays if the copy cannot be written", async () => {
    const { storage, store } = await clash(
      () => "{ half",
      (state) => (state.a = 1),
    );
    storage.faults.set = (key) => key !== "state";
    await expect(store.flush()).rejects.toThrow("cannot keep a copy");
    expect([...storage.items]).toEqual([["state", "{ half"]]);
    storage.faults.set = () => false;
    await store.close();
    expect(storage.items.get("state.copy-1")).toBe("{ half");
    expect(storage.json().a).toBe(1);
  });

  test("is written anew if it was removed", async () => {
    const { storage, store } = await clash(String, (state) => (state.a = 1));
    storage.items.clear();
    await store.close();
    expect(storage.json()).toEqual({ ...initial(), a: 1 });
  });

  test("is merged in a graph only while the links stay as they were", async () => {
    const Node = t.shared(t.struct({ n: i }));
    const Graph = t.struct({ x: Node, y: Node, z: t.number });
    const node = () => ({ n: 0 });
    const first = (x = node()) => ({ x, y: x, z: 0 });
    const edit = (text) => text.replace('"n": 0', '"n": 4');

    const kept = await clash(edit, (graph) => (graph.z = -0), Graph, first);
    await kept.store.close();
    const { value } = await open(kept.storage, Graph, first);
    expect([value.y.n, value.x === value.y, value.z]).toEqual([4, true, -0]);

    const relinked = await clash(edit, (graph) => (graph.x = node()), Graph, first);
    await relinked.store.close();
    expect(relinked.storage.items.get("state.copy-1")).toBe(relinked.text);
    expect((await open(relinked.storage, Graph, first)).value.x.n).toBe(0);
  });
});

test("where unknown keys could belong to either item, the text is kept aside, once", async () => {
  const state = '{"list":[{"a":1,"u":1},{"a":2,"u":2}]}';
  const storage = memory({ state });
  const type = t.struct({ list: t.vector(t.struct({ a: i })) });
  const store = await open(storage, type, { list: [] });
  store.set({ list: [{ a: 9 }] });
  await store.flush();
  expect(storage.json()).toEqual({ list: [{ a: 9 }] });
  store.set({ list: [{ a: 7 }, { a: 8 }] });
  await store.close();
  expect(storage.json()).toEqual({ list: [{ a: 7 }, { a: 8 }] });
  expect(keys(storage)).toEqual(["state", "state.copy-1"]);
  expect(storage.items.get("state.copy-1")).toBe(state);
});
