import { binary, t, xml } from "cereal-ts";
import { z } from "zod";
import { keys, memory, open } from "./support";

const i = t.int32;
const S = t.struct;

test("a field that migrated data lacked ends with today's default", async () => {
  const fields = { retries: i, timeout: i };
  const toMilliseconds = (old) => ({ ...old, timeout: old.timeout * 1000 });
  const Settings = S(fields, {
    version: 1,
    untaggedVersion: 0,
    migrations: { 0: t.migration(fields, toMilliseconds) },
  });
  const load = async (state) =>
    (await open(memory({ state }), Settings, { retries: 0, timeout: 30000 })).value;
  expect(await load('{"retries":2}')).toEqual({ retries: 2, timeout: 30000 });
  expect(await load('{"retries":2,"timeout":5}')).toEqual({ retries: 2, timeout: 5000 });
});

test("a hook's migration may set a field that the data lacked, but not convert its default", async () => {
  class Unit {
    static classVersion = 2;
    timeout = 30000;
    lives = 3;
    tags = [];
    serialize(ar, version) {
      ar.fields(this, { timeout: i, lives: i, tags: t.vector(t.string) });
      if (version >= 2) return;
      this.timeout *= 1000;
      this.lives = 99;
      this.tags.push("old");
    }
  }
  const storage = memory({ state: '{"cereal_class_version":1}' });
  const { value } = await open(storage, Unit, new Unit());
  expect({ ...value }).toEqual({ timeout: 30000, lives: 99, tags: ["old"] });
});

describe.each([[""], ["// mine\n"]])("in a text that begins with %j", (head) => {
  let count = 0;
  const newId = () => `id ${++count}`;
  class Card {
    id = newId();
    title = "";
    serialize(ar) {
      ar.fields(this, { id: t.string, title: t.string });
    }
  }

  test.each([
    ["t.withDefault", t.vector(S({ id: t.withDefault(t.string, newId), title: t.string }))],
    ["a constructor", t.vector(Card)],
    ["a schema", t.schema(z.array(z.object({ id: z.string().default(newId), title: z.string() })))],
  ])("all stores agree on the ids that %s makes up", async (_, type) => {
    const storage = memory({ state: `${head}[{"title":"A"},{"title":"B"}]` });
    const [one, other] = [await open(storage, type, []), await open(storage, type, [])];
    expect(other.value).toEqual(one.value);
    one.update((cards) => (cards[0].title = "a"));
    await one.transact(() => {});
    other.update((cards) => (cards[1].title = "b"));
    await other.close();
    const { value } = await open(storage, type, []);
    expect([value.map(({ title }) => title), keys(storage)]).toEqual([["a", "b"], ["state"]]);
  });
});

test("a hook that stamps each save makes no copy", async () => {
  let now = 0;
  class Stamped {
    at = 0;
    serialize(ar) {
      if (!ar.isLoading) this.at = ++now;
      ar.fields(this, { at: i });
    }
  }
  const storage = memory();
  for (let run = 0; run < 3; run++) await (await open(storage, Stamped, new Stamped())).close();
  expect(keys(storage)).toEqual(["state"]);
});

describe.each([[{}], [{ format: binary }], [{ format: xml }]])("with the options %#", (options) => {
  const Old = S({ n: i }, { version: 1 });
  let ids = 0;
  const migrations = { 1: t.migration({ n: i }, ({ n }) => ({ n, id: ++ids })) };
  const New = S({ n: i, id: i }, { version: 2, migrations });
  const openNew = (storage) => open(storage, New, { n: 0, id: 0 }, options);

  test("a migrated state is saved as it opens, after a copy of the old", async () => {
    const storage = memory();
    await (await open(storage, Old, { n: 7 }, options)).close();
    const old = storage.items.get("state");
    const first = await openNew(storage);
    expect(storage.items.get("state.copy-1")).toBe(old);
    expect((await openNew(storage)).value).toEqual(first.value);
    expect(keys(storage)).toEqual(["state", "state.copy-1"]);
  });

  test("a migrated state opens although it cannot be saved", async () => {
    const storage = memory();
    await (await open(storage, Old, { n: 7 }, options)).close();
    storage.faults.set = () => true;
    const onError = jest.fn();
    const store = await open(storage, New, { n: 0, id: 0 }, { ...options, onError });
    expect(store.value.n).toBe(7);
    expect(onError.mock.calls).toMatchObject([[{ code: "io" }]]);
    storage.faults.set = () => false;
    await store.close();
    expect((await openNew(storage)).value).toEqual(store.value);
  });

  test("an older release that is still open cannot replace what a newer one saved", async () => {
    const storage = memory();
    const older = await open(storage, Old, { n: 7 }, options);
    await older.flush();
    await openNew(storage);
    const before = [...storage.items];
    older.update((state) => state.n++);
    await expect(older.flush()).rejects.toMatchObject({ code: "version" });
    await expect(older.transact((state) => state.n++)).rejects.toMatchObject({ code: "version" });
    expect([...storage.items]).toEqual(before);
  });
});

describe("the keys that a newer release added", () => {
  const state = '{"cards":[{"id":1,"due":"a","n":0},{"id":2,"n":0,"due":[1.50]}],"theme":{}}';
  const Board = S({ cards: t.vector(S({ id: i, n: i })) });
  const openOld = (storage) => open(storage, Board, { cards: [] }, { indent: 0 });

  test("keep their places and spelling", async () => {
    const storage = memory({ state });
    const store = await openOld(storage);
    store.update((board) => board.cards[1].n++);
    await store.close();
    expect([...storage.items]).toEqual([["state", state.replace('2,"n":0', '2,"n":1')]]);
  });

  test("follow items that are replaced by changed copies", async () => {
    const storage = memory({ state });
    const store = await openOld(storage);
    store.set({ cards: store.value.cards.map((card) => ({ ...card, n: 5 })).reverse() });
    await store.flush();
    await store.transact((board) => board.cards.push({ id: 3, n: 0 }));
    store.update((board) => board.cards.splice(1, 1));
    await store.close();
    expect([...storage.items]).toEqual([
      ["state", '{"cards":[{"id":2,"n":5,"due":[1.50]},{"id":3,"n":0}],"theme":{}}'],
    ]);
  });

  test.each([
    ["id", { id: 1, n: 5 }],
    ["content", { id: 1, n: 0 }],
  ])("follow a copy to another container, by its %s", async (by, card) => {
    const name = by === "id" ? "id" : "k";
    const Card = S({ [name]: i, n: i });
    const storage = memory({ state: `{"todo":[{"${name}":1,"n":0,"due":7}],"done":{}}` });
    const store = await open(storage, S({ todo: t.vector(Card), done: t.record(Card) }), null);
    const moved = { [name]: card.id, n: card.n };
    store.set({ todo: [], done: { x: moved } });
    await store.close();
    expect([storage.json().done, keys(storage)]).toEqual([{ x: { ...moved, due: 7 } }, ["state"]]);
  });

  test("come back with an item that is deleted and restored", async () => {
    const storage = memory({ state });
    const store = await openOld(storage);
    const { cards } = store.value;
    for (const next of [[], cards, cards.map((card) => ({ ...card }))]) {
      store.set({ cards: next });
      await store.flush();
    }
    expect([...storage.items]).toEqual([["state", state]]);
  });

  test("do not pass to a new item that resembles a deleted one", async () => {
    const storage = memory({ state: '[{"x":1,"y":1,"u":7}]' });
    const store = await open(storage, t.vector(S({ x: i, y: i })), []);
    store.update((points) => points.splice(0, 1, { x: 9, y: 1 }));
    await store.close();
    expect([storage.json(), keys(storage)]).toEqual([[{ x: 9, y: 1 }], ["state", "state.copy-1"]]);
  });

  test("take the changes that it makes meanwhile", async () => {
    const storage = memory({ state });
    const store = await openOld(storage);
    storage.items.set("state", state.replace('"a"', '"b"'));
    for (const n of [1, 2]) {
      store.update((board) => (board.cards[0].n = n));
      await store.flush();
    }
    expect([...storage.items]).toEqual([["state", state.replace('"a","n":0', '"b","n":2')]]);
  });
});
