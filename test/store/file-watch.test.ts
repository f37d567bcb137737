import { t } from "cereal-ts";
import { fileStorage } from "cereal-ts/node";
import { openStore } from "cereal-ts/store";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { folderForEachTest, read } from "../node/support/folder.js";

const { at, list } = folderForEachTest();
const State = t.struct({ a: t.uint8, b: t.uint8 });

let errors;
const stores = [];
beforeEach(() => (errors = []));
afterEach(() => Promise.all(stores.splice(0).map((store) => store.close())));

async function open(storage = fileStorage(at())) {
  const store = await openStore(storage, "s.json", State, {
    initial: { a: 0, b: 0 },
    watch: true,
    saveDelay: 60_000,
    onError: (error) => errors.push(error.code),
    onCopy() {},
  });
  stores.push(store);
  // The look that a store takes as it begins to watch must not stand in for the watcher.
  await store.flush();
  return store;
}

async function until(isDone) {
  for (let tries = 0; tries < 4000 && !isDone(); tries++) await sleep(5);
  expect(isDone()).toBe(true);
}

const EDITORS = {
  "writes in place": (file, text) => fs.writeFileSync(file, text),
  "renames a new file over it": (file, text) => {
    fs.writeFileSync(`${file}.new`, text);
    fs.renameSync(`${file}.new`, file);
  },
  "moves the old file away first": (file, text) => {
    fs.renameSync(file, `${file}~`);
    fs.writeFileSync(file, text);
  },
};

describe.each(Object.entries(EDITORS))("an editor that %s", (_, save) => {
  test.each(["s.json", "real/s.json"])("is followed again and again at %s", async (name) => {
    fs.mkdirSync(at("real"));
    if (name !== "s.json") fs.symlinkSync(name, at("s.json"));
    fs.writeFileSync(at(name), '{"a":1,"b":0}');
    const store = await open();
    const seen = [];
    store.subscribe(({ a }) => seen.push(a));
    for (const a of [2, 3, 4]) {
      save(at(name), `{"a":${a},"b":0}`);
      await until(() => store.value.a === a);
    }
    expect([seen, errors]).toEqual([[1, 2, 3, 4], []]);
  });
});

test("a folder that is made later, or made anew, is watched", async () => {
  const onChange = jest.fn();
  const stop = fileStorage(at("app/data")).watchItem("s.json", onChange);
  for (const round of [1, 2]) {
    fs.rmSync(at("app"), { recursive: true, force: true });
    fs.mkdirSync(at("app/data"), { recursive: true });
    fs.writeFileSync(at("app/data/s.json"), "x".repeat(round));
    await until(() => onChange.mock.calls.length === round);
  }
  stop();
});

test("a change is found where the system reports none", async () => {
  jest.spyOn(fs, "watch").mockImplementation(() => {
    throw Object.assign(new Error("no watchers left"), { code: "ENOSPC" });
  });
  const store = await open();
  fs.writeFileSync(at("s.json"), '{"a":5,"b":0}');
  await until(() => store.value.a === 5);
});

test("another store's save is merged with the changes that are not saved yet", async () => {
  const [one, two] = [await open(), await open()];
  one.update((state) => (state.a = 1));
  await two.transact((state) => (state.b = 2));
  await until(() => one.value.b === 2);
  expect(one.value).toEqual({ a: 1, b: 2 });
  await one.flush();
  await until(() => two.value.a === 1);
  expect([list(), errors]).toEqual([["s.json"], []]);
});

test.each(["", '{"a":9,"b"'])("the half-written file %j changes nothing", async (half) => {
  fs.writeFileSync(at("s.json"), '{"a":1,"b":2}');
  const store = await open();
  fs.writeFileSync(at("s.json"), half);
  await until(() => errors.length > 0);
  expect([store.value, store.revision]).toEqual([{ a: 1, b: 2 }, 0]);
  expect([read(at("s.json")), list()]).toEqual([half, ["s.json"]]);
  fs.appendFileSync(at("s.json"), '{"a":9,"b":8}'.slice(half.length));
  await until(() => store.revision > 0);
  expect(store.value).toEqual({ a: 9, b: 8 });
});

test("a deleted file stands for the first state, and unsaved changes stay", async () => {
  fs.writeFileSync(at("s.json"), '{"a":1,"b":2}');
  const store = await open();
  store.update((state) => (state.b = 3));
  fs.rmSync(at("s.json"));
  await until(() => store.value.a === 0);
  expect([store.value, errors]).toEqual([{ a: 0, b: 3 }, []]);
});

test("the store's own saves cause no reload", async () => {
  const files = fileStorage(at());
  let notices = 0;
  const watchItem = (key, onChange) => files.watchItem(key, () => (notices++, onChange()));
  const store = await open({ ...files, watchItem });
  for (const change of [store.update, store.transact, store.update]) {
    const before = notices;
    await change((state) => state.a++);
    const { value, revision } = store;
    await store.flush();
    await until(() => notices > before);
    // This waits behind the look that the notice caused.
    await store.flush();
    expect(store.revision).toBe(revision);
    expect(store.value).toBe(value);
  }
});

test("a watcher hears only of its own file, and nothing once it is stopped", async () => {
  const { watchItem } = fileStorage(at());
  const [stopped, other, last] = [jest.fn(), jest.fn(), jest.fn()];
  const stops = [watchItem("a", stopped), watchItem("b", other), watchItem("a", last)];
  stops[0]();
  fs.writeFileSync(at("a"), "");
  await until(() => last.mock.calls.length > 0);
  for (const stop of stops) stop();
  expect([stopped.mock.calls, other.mock.calls]).toEqual([[], []]);
});
