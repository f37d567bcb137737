import { t } from "cereal-ts";
import { BOTH_KINDS, keys, memory, open, settle } from "./support";

const State = t.struct({ n: t.uint8, list: t.vector(t.string) });
const initial = () => ({ n: 0, list: [] });
const NEVER = { saveDelay: 1e6 };

describe("subscribe", () => {
  test("calls at once and after each change, until it is stopped", async () => {
    const store = await open(memory(), State, initial);
    const { subscribe } = store;
    const seen = [];
    const stop = subscribe(({ n }) => seen.push([n, store.revision]));
    store.update((state) => (state.n = 1));
    store.set({ n: 2, list: [] });
    await store.flush();
    await store.transact((state) => (state.n = 3));
    await store.clear();
    stop();
    store.update((state) => (state.n = 4));
    await store.close();
    expect(seen).toEqual([0, 1, 2, 3, 0].map((n, revision) => [n, revision]));
  });

  test("a listener that throws stops neither the save nor another listener", async () => {
    const [storage, onError, other] = [memory(), jest.fn(), jest.fn()];
    const store = await open(storage, State, initial, { onError });
    store.subscribe(({ n }) => {
      if (n > 0) throw new Error("no");
    });
    store.subscribe(other);
    store.update((state) => (state.n = 1));
    await store.transact((state) => state.n++);
    await store.close();
    expect([storage.json().n, other.mock.calls.length, onError.mock.calls.length]).toEqual([
      2, 3, 2,
    ]);
  });

  test("the failure of an asynchronous listener reaches onError", async () => {
    const onError = jest.fn();
    const store = await open(memory(), State, initial, { onError });
    store.subscribe(() => Promise.reject(new Error("no")));
    await store.close();
    expect(onError).toHaveBeenCalledTimes(1);
  });

  test("a listener may change the store", async () => {
    const storage = memory();
    const store = await open(storage, State, initial);
    store.subscribe(({ n }) => n === 1 && store.update((state) => state.n++));
    await store.transact((state) => state.n++);
    await store.close();
    expect([store.value.n, storage.json().n]).toEqual([2, 2]);
  });
});

describe.each(BOTH_KINDS)("over a %s storage", (_, kind) => {
  const stored = () => memory({ state: '{"n":1,"list":["a"],"later":7}' }, kind);

  async function write(storage, text) {
    if (text === null) storage.items.delete("state");
    else storage.items.set("state", text);
    storage.notify();
    await settle();
  }

  describe("watch", () => {
    test("merges what others save with the unsaved changes", async () => {
      const storage = stored();
      const store = await open(storage, State, initial, { watch: true, ...NEVER });
      store.update((state) => state.list.push("ours"));
      await write(storage, '{"n":2,"list":["a","theirs"],"later":8}');
      expect([store.value, store.revision]).toEqual([{ n: 2, list: ["a", "theirs", "ours"] }, 2]);
      await store.close();
      expect(storage.json()).toEqual({ ...store.value, later: 8 });
      expect([keys(storage), storage.watchers.size]).toEqual([["state"], 0]);
    });

    test("keeps the unsaved side of a conflict, and copies the other", async () => {
      const storage = stored();
      const store = await open(storage, State, initial, { watch: true, ...NEVER });
      store.update((state) => (state.n = 5));
      await write(storage, '{"n":2,"list":[]}');
      await store.close();
      expect([storage.json(), storage.json("state.copy-1").n]).toEqual([{ n: 5, list: [] }, 2]);
    });

    test("neither its own save nor unreadable data changes anything", async () => {
      const [storage, onError] = [stored(), jest.fn()];
      const store = await open(storage, State, initial, { watch: true, onError });
      store.update((state) => state.n++);
      await store.flush();
      const { value } = store;
      await write(storage, storage.items.get("state"));
      await write(storage, '{"n":');
      expect([store.value === value, store.revision]).toEqual([true, 1]);
      expect(onError.mock.calls).toMatchObject([[{ code: "truncated" }]]);
      await write(storage, '{"n":9,"list":[]}');
      await store.close();
      expect([store.value.n, keys(storage)]).toEqual([9, ["state"]]);
    });

    test("takes up a change that its save meets before the watcher does", async () => {
      const storage = stored();
      const store = await open(storage, State, initial, { watch: true });
      await settle();
      storage.items.set("state", '{"n":1,"list":["b"]}');
      store.update((state) => state.n++);
      await store.flush();
      expect(store.value).toEqual({ n: 2, list: ["b"] });
    });

    test("follows another store's clear, and brings nothing back", async () => {
      const storage = stored();
      const store = await open(storage, State, initial, { watch: true });
      await write(storage, null);
      await store.close();
      expect([store.value, keys(storage)]).toEqual([initial(), []]);
    });
  });

  describe("transact", () => {
    test("sees the newest stored state and the unsaved changes", async () => {
      const storage = stored();
      const store = await open(storage, State, initial, NEVER);
      store.update((state) => state.list.push("b"));
      storage.items.set("state", '{"n":4,"list":["a"],"later":7}');
      expect(await store.transact((state) => `${state.list}${state.n++}`)).toBe("a,b4");
      expect(storage.json()).toEqual({ n: 5, list: ["a", "b"], later: 7 });
      await store.close();
      expect([store.value, storage.writes]).toEqual([{ n: 5, list: ["a", "b"] }, ["state"]]);
    });

    test("loses no step among several stores", async () => {
      const storage = memory({}, kind);
      const stores = await Promise.all([1, 2, 3].map(() => open(storage, State, initial)));
      const steps = Array.from({ length: 30 }, (_, at) => stores[at % 3].transact((it) => it.n++));
      expect(new Set(await Promise.all(steps)).size).toBe(30);
      for (const store of stores) await store.close();
      expect([storage.json().n, keys(storage)]).toEqual([30, ["state"]]);
    });

    test.each([
      ["the callback throws", (state) => state.missing[(state.n = 9)], /undefined/],
      ["the result cannot be saved", (state) => (state.n = 300), /uint8/],
      ["the callback is asynchronous", async (state) => (state.n = 9), /await first/],
      ["the write fails", (state) => (state.n = 9), /full/],
    ])("changes nothing if %s", async (_, change, message) => {
      const storage = stored();
      const store = await open(storage, State, initial, { indent: 0 });
      const { value } = store;
      storage.faults.set = () => true;
      await expect(store.transact(change)).rejects.toThrow(message);
      storage.faults.set = () => false;
      await store.close();
      expect([store.value === value, value.n, store.revision]).toEqual([true, 1, 0]);
      expect(storage.writes).toEqual([]);
    });

    test("keeps an update that is made while it is under way", async () => {
      const storage = stored();
      const store = await open(storage, State, initial);
      storage.faults.set = () => {
        storage.faults.set = () => false;
        store.update((state) => state.list.push("b"));
      };
      await store.transact((state) => state.n++);
      await store.close();
      expect(storage.json()).toEqual({ n: 2, list: ["a", "b"], later: 7 });
    });

    test("that is begun inside another comes after it", async () => {
      const storage = stored();
      const store = await open(storage, State, initial);
      let inner;
      await store.transact((state) => {
        inner = store.transact((state) => (state.n *= 10));
        state.n++;
      });
      expect([await inner, storage.json().n]).toEqual([20, 20]);
    });

    test("refuses to replace data that has become unreadable", async () => {
      const storage = stored();
      const store = await open(storage, State, initial);
      storage.items.set("state", "{");
      await expect(store.transact(() => {})).rejects.toMatchObject({ code: "truncated" });
      expect(storage.writes).toEqual([]);
    });
  });

  describe("clear", () => {
    test("removes the data, and a waiting save does not bring it back", async () => {
      const storage = stored();
      const store = await open(storage, State, initial);
      store.update((state) => state.list.push("secret"));
      const saving = store.flush();
      await Promise.all([saving, store.clear()]);
      await store.close();
      expect([store.value, storage.items.size]).toEqual([initial(), 0]);
    });

    test("leaves a store that saves again, without the unknown keys", async () => {
      const storage = stored();
      const store = await open(storage, State, initial);
      const clearing = store.clear();
      store.update((state) => (state.n = 3));
      await clearing;
      await store.close();
      expect([storage.json(), keys(storage)]).toEqual([{ n: 3, list: [] }, ["state"]]);
    });
  });
});

test("a storage's own lock surrounds each read that a write depends on", async () => {
  const storage = memory({ state: '{"n":1,"list":[]}' });
  const store = await open(
    {
      ...storage,
      async lockItem(key, work) {
        storage.items.set(key, `{"n":${storage.json().n * 10},"list":[]}`);
        const result = await work();
        storage.writes.push("unlock");
        return result;
      },
    },
    State,
    initial,
  );
  await store.transact((state) => state.n++);
  expect([storage.json().n, storage.writes]).toEqual([11, ["state", "unlock"]]);
});

test.each([
  ["throws", () => globalThis.missing.localStorage],
  ["gives nothing", () => undefined],
])("with a function that %s, the state is kept in memory", async (_, choose) => {
  const storage = jest.fn(choose);
  const store = await open(storage, State, initial, { watch: true });
  store.update((state) => state.n++);
  expect(await store.transact((state) => ++state.n)).toBe(2);
  await store.close();
  expect(storage).toHaveBeenCalledTimes(1);
  expect((await open(storage, State, initial)).value.n).toBe(0);
});
