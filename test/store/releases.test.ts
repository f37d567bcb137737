import { binary, t, xml } from "cereal-ts";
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
