import { t } from "cereal-ts";
import {
  loadFile,
  loadFileSync,
  openInput,
  openOutput,
  saveFile,
  saveFileSync,
} from "cereal-ts/node";
import fc from "fast-check";
import fs from "node:fs";
import { relative } from "node:path";
import { setImmediate as tick } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { failCalls, intercept } from "./support/faults.js";
import { failureOf, folderForEachTest } from "./support/folder.js";
import { savers } from "./support/ways.js";

const { at, list } = folderForEachTest();

// It takes several writes, so that a later and smaller save would finish first.
const LONG = "x".repeat(100_000);
const Text = t.vector(t.string);
const SLOW = Array(20).fill(LONG);

const stored = () => loadFileSync(at("a.bin"), Text);

describe.each(savers)("$name after an unawaited saveFile", ({ save }) => {
  test.each([
    ["the same path", () => at("a.bin")],
    ["a relative path", () => relative(process.cwd(), at("a.bin"))],
    ["a URL", () => pathToFileURL(at("a.bin"))],
    ["a link to the file", () => at("link.bin")],
    ["a link to its folder", () => at("here/here/a.bin")],
  ])("wins through %s", async (_, spelling) => {
    fs.symlinkSync("a.bin", at("link.bin"));
    fs.symlinkSync(".", at("here"));
    await Promise.all([saveFile(at("a.bin"), SLOW, Text), save(spelling(), ["last"], Text)]);
    expect(stored()).toEqual(["last"]);
    expect(list()).toEqual(["a.bin", "here", "link.bin"]);
  });

  test.each(["open", "write", "fsync", "close"])("wins when that is at its %s", async (call) => {
    let second;
    let hasBegun = false;
    intercept(call, (args, real) => {
      if (!hasBegun) {
        hasBegun = true;
        second = save(at("a.bin"), ["last"], Text);
      }
      return real(...args);
    });
    await saveFile(at("a.bin"), ["first"], Text);
    await second;
    expect(stored()).toEqual(["last"]);
    expect(list()).toEqual(["a.bin"]);
  });

  test("does not cost the earlier save if it fails itself", async () => {
    failCalls("write", "ENOSPC", (_fd, bytes) => bytes.length > LONG.length);
    const first = saveFile(at("a.bin"), ["first"], Text);
    await failureOf(() => save(at("a.bin"), SLOW, Text));
    await first;
    expect(stored()).toEqual(["first"]);
  });
});

test("a failed saveFile does not stop the calls that wait behind it", async () => {
  failCalls("write", "ENOSPC", (_fd, bytes) => bytes.length > LONG.length);
  const [, , loaded] = await Promise.all([
    failureOf(() => saveFile(at("a.bin"), SLOW, Text)),
    saveFile(at("a.bin"), ["last"], Text),
    loadFile(at("a.bin"), Text),
  ]);
  expect(loaded).toEqual(["last"]);
});

test("an archive's save counts from its close", async () => {
  const ar = openOutput(at("a.bin")).save(null, ["archive"], Text);
  await saveFile(at("a.bin"), ["awaited"], Text);
  expect(stored()).toEqual(["awaited"]);
  const unawaited = saveFile(at("a.bin"), SLOW, Text);
  ar.close();
  await unawaited;
  expect(stored()).toEqual(["archive"]);
});

test("loadFile sees the unawaited saves before it, and none after it", async () => {
  const [, first, , second] = await Promise.all([
    saveFile(at("a.bin"), SLOW, Text),
    loadFile(pathToFileURL(at("a.bin")), Text),
    saveFile(at("a.bin"), ["second"], Text),
    loadFile(at("a.bin"), Text),
    saveFile(at("a.bin"), ["third"], Text),
  ]);
  expect([first.length, second, stored()]).toEqual([20, ["second"], ["third"]]);
});

test("two copies of the package keep one order", async () => {
  let other;
  jest.isolateModules(() => (other = jest.requireActual("cereal-ts/node")));
  expect(other.saveFile).not.toBe(saveFile);
  await Promise.all([saveFile(at("a.bin"), SLOW, Text), other.saveFile(at("a.bin"), ["b"], Text)]);
  expect(stored()).toEqual(["b"]);
});

test("the last call wins in any mix of calls and pauses", async () => {
  const call = fc.record({ way: fc.constantFrom(...savers), pause: fc.nat(40) });
  const property = fc.asyncProperty(
    fc.array(call, { minLength: 2, maxLength: 6 }),
    async (calls) => {
      const pending = [];
      for (const [index, { way, pause }] of calls.entries()) {
        pending.push(way.save(at("a.bin"), [String(index), LONG], Text));
        for (let count = 0; count < pause; count++) await tick();
      }
      const [seen] = await loadFile(at("a.bin"), Text);
      await Promise.all(pending);
      const last = String(calls.length - 1);
      expect([seen, stored()[0], list()]).toEqual([last, last, ["a.bin"]]);
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 30 });
});

test("saveFile captures the value at the call, and touches the disk later", async () => {
  const value = { bytes: new Uint8Array(100_000).fill(1), names: ["before"] };
  const Value = t.struct({ bytes: t.bytes, names: Text });
  const blocking = ["openSync", "writeSync", "fsyncSync"].map((name) => jest.spyOn(fs, name));
  const saving = saveFile(at("a.bin"), value, Value);
  value.bytes.fill(2);
  value.names[0] = "after";
  expect(list()).toEqual([]);
  await saving;
  const { bytes, names } = await loadFile(at("a.bin"), Value);
  expect([new Set(bytes), names]).toEqual([new Set([1]), ["before"]]);
  for (const call of blocking) expect(call).not.toHaveBeenCalled();
});

test("a relative path is resolved at the call", async () => {
  const before = process.cwd();
  fs.mkdirSync(at("other"));
  try {
    process.chdir(at());
    const pending = Promise.all([saveFile("a.bin", ["a"], Text), loadFile("a.bin", Text)]);
    const ar = openOutput("b.bin");
    process.chdir("other");
    ar.close();
    expect((await pending)[1]).toEqual(["a"]);
  } finally {
    process.chdir(before);
  }
  expect([list(), list("other")]).toEqual([["a.bin", "b.bin", "other"], []]);
});

test("an open input keeps reading the file that it opened", () => {
  saveFileSync(at("a.bin"), ["old"], Text);
  using ar = openInput(at("a.bin"));
  saveFileSync(at("a.bin"), ["new"], Text);
  expect(ar.load(null, Text)).toEqual(["old"]);
});
