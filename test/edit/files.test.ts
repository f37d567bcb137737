import { t } from "cereal-ts";
import { editFile, loadFile, saveFile, saveFileSync } from "cereal-ts/node";
import fs from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { failureOf, folderForEachTest, read } from "../node/support/folder";

const { at, list } = folderForEachTest();
const Count = t.struct({ n: t.int32 });
const text = (n) => `{"value0": {"n": ${n}, "x": 1e2}} // note\n`;
const increment = (count) => count.n++;

function file(name, content: string | Uint8Array = text(0)) {
  fs.writeFileSync(at(name), content);
  return at(name);
}

test("calls on one file take effect in their order, whatever it is called", async () => {
  const path = file("a.json");
  fs.symlinkSync(path, at("link.json"));
  const edits = [path, at("link.json"), path].map((each) => editFile(each, Count, increment));
  expect(await loadFile(path, Count)).toEqual({ n: 3 });
  expect(read(path)).toBe(text(3));
  await Promise.all([...edits, saveFile(path, { n: 10 }, Count), editFile(path, Count, increment)]);
  expect(await loadFile(path, Count)).toEqual({ n: 11 });
  expect(list()).toEqual(["a.json", "link.json"]);
});

test("a later synchronous save wins", async () => {
  const path = file("a.json");
  const pending = editFile(path, Count, increment);
  saveFileSync(path, { n: 10 }, Count);
  await pending;
  expect(await loadFile(path, Count)).toEqual({ n: 10 });
});

test("nothing is written if nothing changed", async () => {
  const path = file("a.json");
  const { ino, mtimeMs } = fs.statSync(path);
  await editFile(path, Count, (count) => (count.n = 0));
  expect(fs.statSync(path)).toMatchObject({ ino, mtimeMs });
});

test("gzip stays gzip", async () => {
  const path = file("a.json.gz", gzipSync(text(0)));
  await editFile(path, Count, increment);
  expect(gunzipSync(fs.readFileSync(path)).toString()).toBe(text(1));
});

test("a failure leaves the file, and the next edit goes ahead", async () => {
  const path = file("a.json");
  const own = new Error("mine");
  const throwing = editFile(path, Count, () => {
    throw own;
  });
  await expect(throwing).rejects.toBe(own);
  expect((await failureOf(() => editFile(path, Count, (count) => (count.n = 0.5)))).path).toBe("n");
  expect([read(path), list()]).toEqual([text(0), ["a.json"]]);
  await editFile(path, Count, increment);
  expect(read(path)).toBe(text(1));
});

test("a missing file and a binary one are refused", async () => {
  expect((await failureOf(() => editFile(at("none.json"), Count, increment))).code).toBe("io");
  expect((await failureOf(() => editFile(file("a.bin"), Count, increment))).code).toBe("misuse");
  expect(list()).toEqual(["a.bin"]);
});
