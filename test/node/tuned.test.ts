// Once a type of plain data is hot, its JSON files need no archive.

import { JSONInputArchive, JSONOutputArchive, json, t } from "cereal-ts";
import { loadFile, loadFileSync, saveFile } from "cereal-ts/node";
import fs from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { failureOf, folderForEachTest, read } from "./support/folder.js";

const { at } = folderForEachTest();

const rowsType = () => t.vector(t.struct({ id: t.uint16, name: t.string }));
const rows = Array.from({ length: 5000 }, (_, id) => ({ id, name: `é${id}` }));
const TEXT = JSON.stringify({ value0: rows }, null, 4);

/** How many archives a call on a hot type makes: none, unless generated code is forbidden. */
const ARCHIVES = (() => {
  try {
    return new Function("return 0")();
  } catch {
    return 1;
  }
})();

test.each(["a.json", "a.json.gz"])("saveFile writes %s the same, cold and hot", async (name) => {
  const Rows = rowsType();
  const close = jest.spyOn(JSONOutputArchive.prototype, "close");
  for (const archives of [1, ARCHIVES]) {
    close.mockClear();
    await saveFile(at(name), rows, Rows);
    const bytes = fs.readFileSync(at(name));
    expect(String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes)).toBe(TEXT);
    expect(close).toHaveBeenCalledTimes(archives);
  }
});

test("saveFile names the place of a wrong value of a hot type, and keeps the file", async () => {
  const Rows = rowsType();
  await saveFile(at("a.json"), rows, Rows);
  const error = await failureOf(() => saveFile(at("a.json"), [{ id: -1, name: "" }], Rows));
  expect(error.message).toContain("[0].id");
  expect(read(at("a.json"))).toBe(TEXT);
});

describe.each([
  ["loadFile", loadFile],
  ["loadFileSync", loadFileSync],
])("%s", (_, load) => {
  test.each(["a.json", "a.json.gz"])("reads %s without an archive", async (name) => {
    fs.writeFileSync(at(name), name.endsWith(".gz") ? gzipSync(TEXT) : TEXT);
    const loadRoot = jest.spyOn(JSONInputArchive.prototype, "loadRoot");
    expect(await load(at(name), rowsType())).toEqual(rows);
    expect(loadRoot).toHaveBeenCalledTimes(ARCHIVES);
  });

  test("keeps its errors and its limits", async () => {
    const Rows = rowsType();
    fs.writeFileSync(at("a.json"), TEXT.replace('"id": 1,', '"id": -1,'));
    expect((await failureOf(() => load(at("a.json"), Rows))).message).toMatch(/\[1\]\.id.*line 8/);
    fs.writeFileSync(at("a.json"), TEXT);
    const error = await failureOf(() => load(at("a.json"), Rows, { maxTextSize: 1000 }));
    expect(error.code).toBe("limit");
  });

  test("uses the archive of a format that was spread from json", async () => {
    const Input = jest.fn((input, options) => new JSONInputArchive(input, options));
    fs.writeFileSync(at("a.json"), TEXT);
    expect(await load(at("a.json"), rowsType(), { format: { ...json, Input } })).toEqual(rows);
    expect(Input).toHaveBeenCalled();
  });
});
