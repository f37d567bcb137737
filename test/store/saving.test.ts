import { configureStore, createSlice } from "@reduxjs/toolkit";
import { ArchiveError, binary, defineFormat, json, nameValue, t, xml } from "cereal-ts";
import { BinaryInputArchive, BinaryOutputArchive } from "cereal-ts";
import { openStore } from "cereal-ts/store";
import { gunzipSync, gzipSync } from "node:zlib";
import { BOTH_KINDS, memory, open, until } from "./support";

const Settings = t.struct({ volume: t.uint8, recent: t.vector(t.string) });
const initial = () => ({ volume: 5, recent: [] });

describe.each(BOTH_KINDS)("over a %s storage", (_, kind) => {
  test("the first run starts from initial, and the second from what was saved", async () => {
    const storage = memory({}, kind);
    {
      await using store = await open(storage, Settings, initial);
      expect(store.value).toEqual({ volume: 5, recent: [] });
      store.update((settings) => settings.recent.push("a"));
    }
    expect(storage.items.get("state")).toBe('{\n  "volume": 5,\n  "recent": [\n    "a"\n  ]\n}');
    expect((await open(storage, Settings, initial)).value).toEqual({ volume: 5, recent: ["a"] });
  });

  test("many changes make one save, unasked, and no change makes none", async () => {
    const storage = memory({}, kind);
    const store = await open(storage, Settings, initial, { saveDelay: 1 });
    for (let volume = 0; volume <= 200; volume++) store.set({ volume, recent: [] });
    expect(storage.writes).toEqual([]);
    await until(() => storage.writes.length > 0);
    store.update(() => {});
    await store.close();
    expect(storage.writes).toEqual(["state"]);
    expect(storage.json().volume).toBe(200);
  });

  test("each flush waits for the changes before it", async () => {
    const storage = memory({}, kind);
    const store = await open(storage, Settings, initial);
    const flushes = [];
    for (let volume = 10; volume < 30; volume++) {
      store.set({ volume, recent: [] });
      flushes.push(store.flush().then(() => storage.json().volume >= volume));
      if (volume % 3 === 0) await new Promise((done) => setImmediate(done));
    }
    expect(await Promise.all(flushes)).toEqual(Array(20).fill(true));
    expect(storage.json().volume).toBe(29);
  });

  test("a failed background save reaches onError and the next flush, and is tried again", async () => {
    const storage = memory({}, kind);
    const errors = [];
    const onError = (error) => errors.push(error);
    const store = await open(storage, Settings, initial, { saveDelay: 0, onError });
    storage.faults.set = () => true;
    store.update((settings) => (settings.volume = 7));
    await until(() => errors.length > 0);
    expect(errors[0]).toBeInstanceOf(ArchiveError);
    expect(errors[0]).toMatchObject({ code: "io", message: 'cannot save "state": full' });
    expect(store.value.volume).toBe(7);

    storage.faults.set = () => false;
    await expect(store.flush()).rejects.toBe(errors[0]);
    expect(storage.json().volume).toBe(7);
    await store.flush();
    expect(errors).toHaveLength(1);
  });

  test("a close that fails leaves the store open, and one that succeeds does not", async () => {
    const storage = memory({}, kind);
    const store = await open(storage, Settings, initial);
    storage.faults.set = () => true;
    await expect(store.close()).rejects.toThrow("full");
    store.update((settings) => (settings.volume = 8));
    storage.faults.set = () => false;
    await Promise.all([store.close(), store.close(), store.flush()]);
    expect(storage.json().volume).toBe(8);
    expect(() => store.set(initial())).toThrow("the store is closed");
    expect(() => store.update(() => {})).toThrow("the store is closed");
  });
});

test("a state that the type refuses leaves the stored one, and makes no copy", async () => {
  const storage = memory({ state: '{"volume": 1, "recent": []} // mine' });
  const store = await open(storage, Settings, initial);
  store.update((settings) => (settings.volume = 300));
  await expect(store.flush()).rejects.toMatchObject({ code: "out_of_range", path: "volume" });
  expect(storage.writes).toEqual([]);
});

test("a flush saves a change that was made without update", async () => {
  const storage = memory();
  const store = await open(storage, Settings, initial);
  await store.flush();
  store.value.volume = 9;
  await store.flush();
  expect(storage.json().volume).toBe(9);
});

test("an initial that is a value does not change with the state", async () => {
  const first = initial();
  await using store = await open(memory(), Settings, first);
  store.update((settings) => settings.recent.push("a"));
  expect(first.recent).toEqual([]);
});

test("what is no string is left in the storage, and no item is taken for a setting", async () => {
  const storage = Object.assign(memory({ state: { volume: 1 } }), { files: "an item" });
  const opening = open(storage, Settings, initial, { onUnreadable: "reset" });
  await expect(opening).rejects.toThrow('expected a string or null from getItem("state")');
});

test("mistakes are refused", async () => {
  await expect(openStore(memory(), "state", Settings, {})).rejects.toThrow("needs initial");
  await expect(open({}, Settings, initial)).rejects.toThrow("a storage with getItem");
  for (const option of ["format", "onUnreadable", "gzip", "maxExpandedSize"]) {
    const opening = open(memory(), Settings, initial, { [option]: "x" });
    await expect(opening).rejects.toMatchObject({ code: "misuse" });
  }
  await using store = await open(memory(), Settings, initial);
  expect(() => store.update(async () => {})).toThrow("returned a promise");
});

test("Redux Toolkit's frozen state is saved into a file with comments, and preloaded", async () => {
  const storage = memory({ state: '{\n  // loud\n  "volume": 9\n}' });
  const { reducer, actions } = createSlice({
    name: "settings",
    initialState: initial,
    reducers: { opened: (state, { payload }) => void state.recent.push(payload) },
  });
  for (const name of ["a", "b"]) {
    await using store = await open(storage, Settings, initial);
    const redux = configureStore({ reducer, preloadedState: store.value });
    redux.subscribe(() => store.set(redux.getState()));
    redux.dispatch(actions.opened(name));
    await store.flush();
    redux.dispatch(actions.opened(name.toUpperCase()));
    expect(Object.isFrozen(store.value.recent)).toBe(true);
  }
  expect(storage.items.get("state")).toContain('// loud\n  "volume": 9');
  const { value } = await open(storage, Settings, initial);
  expect(value.recent).toEqual(["a", "A", "b", "B"]);
});

test.each([[json], [xml], [binary]])("a chain of 2,000 links is saved (%#)", async (format) => {
  const Link = t.struct({ n: t.int32, next: t.shared(t.lazy(() => Link)) });
  let head = null;
  for (let n = 0; n < 2000; n++) head = { n, next: head };
  const storage = memory();
  await (await open(storage, Link, () => head, { format, indent: 0 })).close();
  let count = 0;
  const { value } = await open(storage, Link, () => null, { format });
  for (let link = value; link; link = link.next) count++;
  expect(count).toBe(2000);
});

describe("formats", () => {
  const mine = defineFormat({
    name: "mine",
    isText: false,
    Output: class extends BinaryOutputArchive {
      writeInt(value, kind) {
        super.writeInt(value ^ 0xff, kind);
      }
    },
    Input: class extends BinaryInputArchive {
      readInt(kind) {
        return super.readInt(kind) ^ 0xff;
      }
    },
  });

  test.each([
    [{ format: binary }, "BwAAAAAAAAAA"],
    [{ format: mine }, "+AAAAAAAAAAA"],
    [{ format: json, indent: 0 }, '{"volume":7,"recent":[]}'],
    [{ plain: false, indent: 0 }, '{"value0":{"volume":7,"recent":[]}}'],
    [{ name: "app", indent: 0 }, '{"app":{"volume":7,"recent":[]}}'],
    [{ format: nameValue, inline: true }, "volume = 7\n"],
    [{ format: xml }, "<volume>7</volume>"],
  ])("case %# is stored as expected", async (options, stored) => {
    const storage = memory();
    await (await open(storage, Settings, { volume: 7, recent: [] }, options)).close();
    expect(storage.items.get("state")).toContain(stored);
    expect((await open(storage, Settings, initial, options)).value.volume).toBe(7);
  });
});

describe("gzip", () => {
  const packed = (text) => gzipSync(text).toString("base64");

  test("a key that ends in .gz is compressed, as base64", async () => {
    const storage = memory({ "a.gz": packed('{"volume": 1 /* low */}') });
    {
      await using store = await openStore(storage, "a.gz", Settings, { initial });
      store.update((settings) => settings.volume++);
    }
    const text = gunzipSync(Buffer.from(storage.items.get("a.gz"), "base64")).toString();
    expect(text).toContain('"volume": 2');
    expect(text).toContain("/* low */");
  });

  test("text from before gzip was turned on opens", async () => {
    const storage = memory({ state: '{"volume": 1}' });
    expect((await open(storage, Settings, initial, { gzip: true })).value.volume).toBe(1);
  });

  test("every flipped bit is refused, or changes nothing", async () => {
    const bytes = gzipSync(Uint8Array.of(7, 0, 0, 0, 0, 0, 0, 0, 0));
    const outcomes = new Set();
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      const state = Buffer.from(bytes);
      state[bit >> 3] ^= 1 << (bit & 7);
      const storage = memory({ state: state.toString("base64") });
      await open(storage, Settings, initial, { format: binary, gzip: true }).then(
        (store) => outcomes.add(store.value.volume),
        (error) => outcomes.add(error.code),
      );
    }
    expect(outcomes).toEqual(new Set(["malformed", 7]));
  });

  test("maxExpandedSize holds for what is loaded, and so for what is saved", async () => {
    const state = packed(`{}${" ".repeat(998)}`);
    const limited = (maxExpandedSize) =>
      open(memory({ state }), Settings, initial, { gzip: true, maxExpandedSize });
    await expect(limited(999)).rejects.toMatchObject({ code: "limit" });
    const store = await limited(1000);
    store.update((settings) => settings.recent.push("a".repeat(1000)));
    await expect(store.flush()).rejects.toThrow("would not load");
  });
});

test.each([0, 2])("after a failed write that took effect, %i is saved with no copy", async (a) => {
  const storage = memory({ state: '{"a":0}' });
  const store = await open(storage, t.struct({ a: t.int32 }), { a: 0 }, { indent: 0 });
  const { setItem } = storage;
  storage.setItem = (key, value) => {
    setItem(key, value);
    throw new Error("timed out");
  };
  store.set({ a: 1 });
  await expect(store.flush()).rejects.toThrow("timed out");
  storage.setItem = setItem;
  store.set({ a });
  await store.close();
  expect([...storage.items]).toEqual([["state", `{"a":${a}}`]]);
});

test.each([[{ format: binary }], [{ gzip: true }]])(
  "a storage may give its strings back as bytes (%#)",
  async (options) => {
    const storage = memory();
    const getItem = (key) => (storage.items.has(key) ? Buffer.from(storage.items.get(key)) : null);
    await (await open({ ...storage, getItem }, t.string, "saved", options)).close();
    expect((await open({ ...storage, getItem }, t.string, "", options)).value).toBe("saved");
  },
);
