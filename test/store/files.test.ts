import { t, xml } from "cereal-ts";
import { fileStorage, loadFile, saveFile } from "cereal-ts/node";
import { openStore } from "cereal-ts/store";
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { scratchFolder } from "../support/script";

const scratch = scratchFolder();
let folder;
beforeEach(() => (folder = join(fs.mkdtempSync(join(scratch, "case-")), "app", "data")));

const State = t.struct({ a: t.uint8, b: t.uint8 });
const initial = () => ({ a: 1, b: 2 });
const open = (key, options = {}) =>
  openStore(fileStorage(folder), key, State, { initial, onCopy() {}, ...options });
const read = (name) => fs.readFileSync(join(folder, name));

function write(name, data, options = {}) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(join(folder, name), data, options);
}

test.each([
  ["s.json", {}, '{\n  "a": 7,\n  "b": 2\n}'],
  ["no-extension", {}, '{\n  "a": 7,\n  "b": 2\n}'],
  ["slots/s.bin", {}, "\x07\x02"],
  ["s.pbin", {}, "\x01\x07\x02"],
  ["s.bin.gz", {}, "\x07\x02"],
  ["s.nvp", { inline: true }, "a = 7\nb = 2\n"],
  ["s.xml", {}, expect.stringContaining("<a>7</a>")],
  ["s.json", { format: xml }, expect.stringContaining("<a>7</a>")],
])(
  "%s is made with its folder, in the format of its name or option",
  async (key, options, text) => {
    const store = await open(key, options);
    store.update((state) => (state.a = 7));
    await store.close();
    expect(String(key.endsWith(".gz") ? gunzipSync(read(key)) : read(key))).toEqual(text);
    expect((await open(key, options)).value).toEqual({ a: 7, b: 2 });
    expect(fs.readdirSync(join(folder, key, ".."))).toHaveLength(1);
  },
);

test("stores and the file functions read each other's gzip", async () => {
  write("s.bin.gz", "");
  await saveFile(join(folder, "s.bin.gz"), { a: 3, b: 4 }, State);
  const store = await open("s.bin.gz");
  store.update((state) => state.a++);
  await store.close();
  expect(await loadFile(join(folder, "s.bin.gz"), State)).toEqual({ a: 4, b: 4 });
});

test("gzip that expands too far is refused", async () => {
  write("s.json.gz", gzipSync(`{}${" ".repeat(100)}`));
  await expect(open("s.json.gz", { maxExpandedSize: 100 })).rejects.toThrow("maxExpandedSize");
});

test("a copy has the bytes of the unreadable file, and is as private", async () => {
  write("s.json", Uint8Array.of(0xff, 0, 0x80), { mode: 0o600 });
  await (await open("s.json", { onUnreadable: "reset" })).close();
  expect(read("s.json.copy-1").toString("hex")).toBe("ff0080");
  expect(fs.statSync(join(folder, "s.json.copy-1")).mode & 0o777).toBe(0o600);
});

test("a file that cannot be opened is not taken for a first run", async () => {
  fs.mkdirSync(join(folder, "s.json"), { recursive: true });
  await expect(open("s.json", { onUnreadable: "reset" })).rejects.toMatchObject({ code: "io" });
});

test.each(["../s.json", "a/../../s.json", "a\\..\\s.json", "a/"])("the key %s is refused", (key) =>
  expect(open(key)).rejects.toThrow("the name of a file inside"),
);

test("items can be set, read and removed", async () => {
  const storage = fileStorage(folder);
  await storage.setItem("a", "é");
  expect([...(await storage.getItem("a"))]).toEqual([0xc3, 0xa9]);
  await storage.removeItem("a");
  await storage.removeItem("a");
  expect(await storage.getItem("a")).toBeNull();
});

test("two stores that save at once keep each other's changes", async () => {
  const [one, two] = [await open("s.json"), await open("s.json")];
  one.update((state) => (state.a = 10));
  two.update((state) => (state.b = 20));
  await Promise.all([one.close(), two.close()]);
  expect(JSON.parse(read("s.json"))).toEqual({ a: 10, b: 20 });
  expect(fs.readdirSync(folder)).toEqual(["s.json"]);
});

test("a temporary copy and the list of copies are as private as the file", async () => {
  write("s.json", '{"a":1,"b":2}', { mode: 0o600 });
  const [one, two] = [await open("s.json"), await open("s.json")];
  one.update((state) => (state.a = 10));
  two.update((state) => (state.a = 20));
  await one.close();
  await two.close();
  const modes = fs
    .readdirSync(folder)
    .map((name) => [name, fs.statSync(join(folder, name)).mode & 0o777]);
  expect(Object.fromEntries(modes)).toEqual({
    "s.json": 0o600,
    "s.json.copies": 0o600,
    "s.json.copy-1": 0o600,
  });
});

test("a wrapper with a cipher leaves no plain text on disk, in copies either", async () => {
  const files = fileStorage(folder);
  const secret = randomBytes(32);
  const storage = {
    ...files,
    async getItem(key) {
      const stored = await files.getItem(key);
      if (!stored) return null;
      const cipher = createDecipheriv("aes-256-ctr", secret, stored.subarray(0, 16));
      return cipher.update(stored.subarray(16));
    },
    setItem(key, value) {
      const iv = randomBytes(16);
      const cipher = createCipheriv("aes-256-ctr", secret, iv);
      return files.setItem(key, Buffer.concat([iv, cipher.update(value)]));
    },
  };
  const options = { initial: { word: "" }, onUnreadable: "reset", onCopy() {} };
  const openNote = () => openStore(storage, "s.json", t.struct({ word: t.string }), options);
  await storage.setItem("s.json", "{ password, unreadable");
  const [one, two] = [await openNote(), await openNote()];
  one.set({ word: "password one" });
  two.set({ word: "password two" });
  await one.close();
  await two.close();

  const names = fs.readdirSync(folder).sort();
  expect(names).toEqual(["s.json", "s.json.copies", "s.json.copy-1", "s.json.copy-2"]);
  for (const name of names) expect(read(name).includes("password")).toBe(false);
  expect(String(await storage.getItem("s.json.copy-1"))).toBe("{ password, unreadable");
  expect(String(await storage.getItem("s.json.copy-2"))).toContain("password one");
  expect((await openNote()).value).toEqual({ word: "password two" });
});
