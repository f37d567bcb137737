import { binary, t } from "cereal-ts";
import { zustandStorage } from "cereal-ts/store";
import { z } from "zod";
import { createJSONStorage, persist } from "zustand/middleware";
import { createStore } from "zustand/vanilla";
import { BOTH_KINDS, memory, until } from "./support";

const State = t.struct({ bears: t.int32, seen: t.set(t.string), nick: t.maybe(t.string) });
const initial = () => ({ bears: 0, seen: new Set(), nick: "cub" });

function app(storage, { type = State, options = {}, persisting = {}, first = initial } = {}) {
  const errors = [];
  const creator = (set) => ({
    ...first(),
    add: () => set(({ bears }) => ({ bears: bears + 1 })),
    actions: { reset: () => set(first()) },
  });
  const settings = { initial: first, onError: (error) => errors.push(error), onCopy() {} };
  const typed = zustandStorage(storage, type, { ...settings, ...options });
  const store = createStore(persist(creator, { name: "state", storage: typed, ...persisting }));
  return Object.assign(store, { errors });
}

async function hydrated(...args) {
  const store = app(...args);
  await until(store.persist.hasHydrated);
  return store;
}

test("over a synchronous storage, it saves and hydrates synchronously, without actions", () => {
  const storage = memory();
  const first = app(storage);
  first.setState({ seen: new Set(["a"]) });
  expect(first.getState().add()).toBeUndefined();
  expect(storage.json()).toEqual({ state: { bears: 1, seen: ["a"], nick: "cub" }, version: 0 });
  const second = app(storage);
  expect(second.persist.hasHydrated()).toBe(true);
  expect(second.getState()).toMatchObject({ bears: 1, seen: new Set(["a"]) });
  second.getState().actions.reset();
  expect(storage.json().state.bears).toBe(0);
});

describe.each(BOTH_KINDS)("over a %s storage", (_, kind) => {
  test("it reads what zustand wrote, fills in a new field, and keeps a removed one", async () => {
    const storage = memory({}, kind);
    const own = { name: "state", storage: createJSONStorage(() => storage) };
    await createStore(persist(() => ({}), own)).setState({ bears: 4, nick: "b", old: true });
    const store = await hydrated(storage);
    expect(store.getState()).toMatchObject({ bears: 4, seen: new Set() });
    expect(store.getState()).not.toHaveProperty("old");
    await store.getState().add();
    expect(storage.json().state).toEqual({ bears: 5, nick: "b", old: true, seen: [] });
    expect([store.errors, storage.items.size]).toEqual([[], 1]);
  });

  test("unreadable data is reported, and copied before the first write", async () => {
    const state = '{"state":{"bears":"many"},"version":0}';
    const storage = memory({ state, "state.copy-1": "earlier" }, kind);
    const store = await hydrated(storage);
    expect(store.errors).toMatchObject([{ path: "state.bears" }]);
    storage.faults.set = (key) => key !== "state";
    await store.getState().add();
    expect(store.errors[1].message).toContain("cannot keep a copy");
    expect(storage.writes).toEqual([]);
    storage.faults.set = () => false;
    await store.getState().add();
    await store.getState().add();
    expect(storage.writes).toEqual(["state.copy-2", "state", "state"]);
    expect(storage.items.get("state.copy-1")).toBe("earlier");
    expect(storage.items.get("state.copy-2")).toBe(state);
    expect(storage.json().state.bears).toBe(3);
  });

  test.each([
    ["a storage that failed to read", {}],
    ["skipHydration", { skipHydration: true }],
  ])("after %s, a change is merged into the stored state", async (_, persisting) => {
    const storage = memory(
      { state: '{"state":{"bears":9,"seen":[],"nick":"cub"},"version":0}' },
      kind,
    );
    storage.faults.get = () => true;
    const store = app(storage, { persisting });
    await until(() => persisting.skipHydration || store.errors.length > 0);
    storage.faults.get = () => false;
    await store.setState({ nick: "b" });
    expect(storage.json().state).toEqual({ bears: 9, seen: [], nick: "b" });
  });

  test("two tabs keep each other's changes, and rehydrate shows them", async () => {
    const storage = memory({}, kind);
    const [one, two] = [await hydrated(storage), await hydrated(storage)];
    await Promise.all([one.getState().add(), two.setState({ nick: "b" })]);
    await one.getState().add();
    await two.persist.rehydrate();
    expect(two.getState()).toMatchObject({ bears: 2, nick: "b" });
    await two.getState().add();
    expect([storage.json().state.bears, storage.items.size]).toEqual([3, 1]);
  });

  test("clearStorage removes the item, after the saves before it", async () => {
    const storage = memory({}, kind);
    const store = await hydrated(storage);
    store.getState().add();
    store.getState().add();
    store.persist.clearStorage();
    await store.persist.rehydrate();
    expect(storage.items.size).toBe(0);
  });
});

test("asynchronous saves are coalesced, and the last wins", async () => {
  const storage = memory({}, { isAsync: true });
  const store = await hydrated(storage);
  await Promise.all(Array.from({ length: 100 }, store.getState().add));
  expect([storage.json().state.bears, storage.writes.length]).toEqual([100, 2]);
});

test("a change before hydration does not replace the stored state", async () => {
  const state = '{"state":{"bears":9,"seen":["a"]},"version":0}';
  const storage = memory({ state }, { isAsync: true });
  await app(storage).getState().add();
  expect([...storage.items]).toEqual([["state", state]]);

  const empty = memory({}, { isAsync: true });
  await app(empty).getState().add();
  expect(empty.json().state.bears).toBe(1);
});

test.each([[{}], [{ options: { initial: undefined } }], [{ type: t.dynamic() }]])(
  "a key that was deleted does not come back (%#)",
  (setup) => {
    const storage = memory();
    const store = app(storage, setup);
    store.getState().add();
    store.setState({ bears: 1, seen: new Set() }, true);
    storage.items.set("state", JSON.stringify(storage.json(), null, 1));
    const { bears, nick } = app(storage, setup).getState();
    expect([bears, nick]).toEqual([1, undefined]);
  },
);

test.each([
  ["t.struct", t.struct({ user: t.struct({ age: t.int32 }) })],
  ["t.schema", t.schema(z.object({ user: z.object({ age: z.number() }) }))],
])("with %s, a nested unknown key survives updates that copy its object", (_, type) => {
  const storage = memory({ state: '{"state":{"user":{"age":1,"pet":"cat"}},"version":0}' });
  const store = app(storage, { type, first: () => ({ user: { age: 0 } }) });
  for (const age of [2, 3]) store.setState(({ user }) => ({ user: { ...user, age } }));
  expect([storage.json().state, storage.items.size]).toEqual([{ user: { age: 3, pet: "cat" } }, 1]);
});

test("with t.dynamic, a nested key that is new is filled in, and a deleted one is not", () => {
  const storage = memory({ state: '{"state":{"view":{"zoom":2}},"version":0}' });
  const setup = { type: t.dynamic(), first: () => ({ view: { zoom: 1, grid: true } }) };
  const store = app(storage, setup);
  expect(store.getState().view).toStrictEqual({ zoom: 2, grid: true });
  store.setState({ view: { grid: false } });
  expect(app(storage, setup).getState().view).toStrictEqual({ grid: false });
});

test("a new version is saved although the storage has no room for a copy of the old", () => {
  const storage = memory({ state: '{"state":{"bears":4},"version":1}' });
  storage.faults.set = (key) => key === "state.copy-1";
  const persisting = { version: 2, migrate: (old) => old };
  const store = app(storage, { options: { version: 2 }, persisting });
  store.getState().add();
  expect(storage.json()).toMatchObject({ state: { bears: 5 }, version: 2 });
  expect(store.errors).toMatchObject([{ message: expect.stringContaining("took no copy") }]);
});

test("a state that the type refuses is reported, and not stored", () => {
  const storage = memory();
  const store = app(storage);
  store.setState({ extra: 1 });
  expect([store.errors[0].code, storage.writes]).toEqual(["unknown_field", []]);
});

test.each([
  ["binary", { options: { format: binary } }],
  ["t.dynamic", { type: t.dynamic() }],
  [
    "t.schema",
    { type: t.schema(z.object({ bears: z.number(), seen: z.set(z.string()), nick: z.string() })) },
  ],
])("it works with %s", (_, setup) => {
  const storage = memory();
  const persisting = { version: 3 };
  app(storage, { ...setup, persisting }).setState({ seen: new Set(["a"]) });
  const store = app(storage, { ...setup, persisting });
  expect([store.getState().seen, store.errors]).toEqual([new Set(["a"]), []]);
});

test("when merge throws, onRehydrateStorage can still copy the stored state", () => {
  const state = '{"state":{"bears":9,"seen":[]},"version":0}';
  const storage = memory({ state });
  const onRehydrateStorage = () => (_, error) => {
    if (error) storage.setItem("failed", storage.getItem("state"));
  };
  const merge = () => JSON.parse("");
  app(storage, { persisting: { merge, onRehydrateStorage } }).getState().add();
  expect([storage.json().state.bears, storage.items.get("failed")]).toEqual([1, state]);
});

describe("zustand's version", () => {
  const stored = (state) => memory({ state: JSON.stringify({ state, version: 1 }) });

  test("migrate gets it, with the keys that the type has no more", () => {
    const storage = stored({ count: 4 });
    const migrate = (old, version) => ({ ...old, bears: old.count + version });
    const store = app(storage, { persisting: { version: 2, migrate } });
    expect([store.getState().bears, store.errors]).toEqual([5, []]);
    expect(storage.json()).toEqual({ state: { bears: 5, seen: [] }, version: 2 });
    expect(storage.json("state.copy-1").state).toEqual({ count: 4 });
    expect(storage.items.get("state.copies")).toMatch(/^1 \w+$/);
  });

  test("given the version too, it hands migrate a state that the type would refuse", () => {
    const storage = stored({ bears: "4" });
    const migrate = (old) => ({ ...old, bears: Number(old.bears) });
    const setup = { options: { version: 2 }, persisting: { version: 2, migrate } };
    expect(app(storage, setup).errors).toEqual([]);
    expect(app(storage, setup).getState()).toMatchObject({ bears: 4, seen: new Set() });
  });

  test.each([
    ["t.struct", State],
    ["t.schema", t.schema(z.object({ bears: z.number(), seen: z.any(), nick: z.string() }))],
  ])("with %s, a key that migrate left over is dropped, unless it then changes", (_, type) => {
    const storage = stored({ count: 4 });
    const migrate = (old) => ({ ...old, bears: old.count });
    const setup = { type, options: { version: 2 }, persisting: { version: 2, migrate } };
    const store = app(storage, setup);
    expect(Object.keys(storage.json().state)).toEqual(["bears", "seen", "nick"]);
    store.setState({ count: 5 });
    expect(store.errors).toMatchObject([{ message: expect.stringContaining("count") }]);
  });

  test("a state whose migrate threw is kept aside", () => {
    const storage = stored({ bears: 4 });
    const migrate = () => JSON.parse("");
    app(storage, { persisting: { version: 2, migrate } })
      .getState()
      .add();
    expect(storage.json("state.copy-1").state).toEqual({ bears: 4 });
  });

  test("a tab of an older release cannot save over a newer one", () => {
    const storage = stored({ bears: 4 });
    const old = app(storage, { persisting: { version: 1 } });
    storage.items.set("state", '{"state":{"bears":4,"nick":"b"},"version":2}');
    old.getState().add();
    expect(old.errors).toMatchObject([{ code: "version" }]);
    expect([storage.json().version, storage.writes]).toEqual([2, []]);
  });
});
