import { t } from "cereal-ts";
import { openInput, openOutput, saveFileSync } from "cereal-ts/node";
import fs from "node:fs";
import { errorOf, formats, hex } from "../support/formats.js";
import { intercept } from "./support/faults.js";
import { failureOf, folderForEachTest } from "./support/folder.js";
import { State, stateOf } from "./support/state.js";
import { loaders, savers } from "./support/ways.js";

const { at, list } = folderForEachTest();

const LINE = "x".repeat(92);
// What an archive may hold back: its 64 KiB buffer.
const BUFFER = 65_536;

/** The size of the only file, which during a save is the temporary one. */
function bytesOnDisk() {
  return fs.statSync(at(list()[0])).size;
}

/** A file that is a hole up to `position`, and so takes no room. */
function createSparse(name, position, bytes) {
  const fd = fs.openSync(at(name), "w");
  fs.writeSync(fd, bytes, 0, bytes.length, position);
  fs.closeSync(fd);
}

function countBytesRead() {
  const counter = { bytes: 0 };
  intercept("read", (args, real) => {
    const count = real(...args);
    counter.bytes += count;
    return count;
  });
  return counter;
}

describe.each(formats)("$name output", ({ format }) => {
  test("reaches the disk while saveEach runs, and is an ordinary vector", () => {
    const ar = openOutput(at("a"), { format });
    function* lines() {
      for (let index = 0; index < 5000; index++) {
        if (index % 500 === 0) expect(ar.position - bytesOnDisk()).toBeLessThanOrEqual(BUFFER);
        yield LINE;
      }
    }
    ar.saveEach(null, lines(), 5000, t.string);
    expect(bytesOnDisk()).toBeGreaterThan(5000 * LINE.length - BUFFER);
    ar.close();
    expect(ar.position).toBe(bytesOnDisk());
    const loaded = format.decode(fs.readFileSync(at("a")), t.vector(t.string));
    expect(loaded).toEqual(Array(5000).fill(LINE));
  });

  test("reaches the disk while saveFileSync encodes", () => {
    let sizeInHook;
    class Probe {
      serialize(ar) {
        ar.value("state", stateOf(0), State);
        sizeInHook = bytesOnDisk();
      }
    }
    saveFileSync(at("a"), new Probe(), Probe, { format });
    expect(sizeInHook).toBeGreaterThan(300_000 - BUFFER);
  });
});

test("saveEach writes the bytes of a std::vector", () => {
  openOutput(at("a.bin")).saveEach(null, [1, 2].values(), 2, t.uint16).close();
  expect(fs.readFileSync(at("a.bin"))).toEqual(Buffer.from(hex("0200000000000000 0100 0200")));
});

test("loadEach reads a binary file only as far as it has got", () => {
  saveFileSync(at("a.bin"), Array(5000).fill(LINE), t.vector(t.string));
  const counter = countBytesRead();
  using ar = openInput(at("a.bin"));
  let count = 0;
  let furthestAhead = 0;
  for (const line of ar.loadEach(null, t.string)) {
    if (line === LINE) count++;
    furthestAhead = Math.max(furthestAhead, counter.bytes - ar.position);
  }
  expect([count, ar.position]).toEqual([5000, 8 + 5000 * 100]);
  expect(furthestAhead).toBeLessThan(BUFFER + 1000);
});

describe.each(["a.bin", "a.json", "a.xml"])("onProgress on %s", (name) => {
  const Rows = t.vector(t.struct({ line: t.string }));
  const rows = Array(3000).fill({ line: LINE });

  function expectRiseToFileSize(onProgress) {
    const reports = onProgress.mock.calls.map(([bytes]) => bytes);
    expect(reports.length).toBeGreaterThan(3);
    expect(reports).toEqual(reports.toSorted((a, b) => a - b));
    expect(reports.at(-1)).toBe(bytesOnDisk());
  }

  test.each(savers)("rises to the file's size in $name", async ({ save }) => {
    const onProgress = jest.fn();
    await save(at(name), rows, Rows, { onProgress });
    expectRiseToFileSize(onProgress);
  });

  test.each(loaders)("rises to the file's size in $name", async ({ load }) => {
    saveFileSync(at(name), rows, Rows);
    const onProgress = jest.fn();
    await load(at(name), Rows, { onProgress });
    expectRiseToFileSize(onProgress);
    expect(onProgress).toHaveBeenLastCalledWith(bytesOnDisk(), bytesOnDisk());
  });
});

describe("archives one after another in a file", () => {
  test("begin at the position of the output", () => {
    using ar = openOutput(at("a.bin"));
    const positions = ["a", "x".repeat(100_000), "é"].map(
      (text) => ar.save(null, text, t.string).position,
    );
    expect(positions).toEqual([9, 100_017, 100_027]);
  });

  test("each have their own byte order, and end at the position of the input", () => {
    fs.writeFileSync(at("a.pbin"), hex("01 0100  00 0002  01 0300"));
    const found = [];
    for (let offset = 0; offset < 9;) {
      using ar = openInput(at("a.pbin"), { offset });
      found.push([ar.load(null, t.uint16), (offset = ar.position)]);
    }
    expect(found).toEqual([
      [1, 3],
      [2, 6],
      [3, 9],
    ]);
  });

  test("do not begin past its end", () => {
    fs.writeFileSync(at("a.bin"), hex("01"));
    using ar = openInput(at("a.bin"), { offset: 5 });
    expect(errorOf(() => ar.load(null, t.uint8))).toMatchObject({ code: "truncated", offset: 5 });
  });
});

describe.each([2 ** 31 - 4, 2 ** 32 - 4, 2 ** 32 + 12, 2 ** 35])("at offset %i", (offset) => {
  beforeEach(() => createSparse("a.bin", offset, hex("0200000000000000 6869")));

  test.each(loaders)("$name reads a value and nothing before it", async ({ load }) => {
    const counter = countBytesRead();
    expect(await load(at("a.bin"), t.string, { offset })).toBe("hi");
    expect(counter.bytes).toBe(10);
  });

  test("position and errors tell the true place", () => {
    using ar = openInput(at("a.bin"), { offset });
    expect(ar.load(null, t.uint64)).toBe(2n);
    expect(ar.position).toBe(offset + 8);
    expect(errorOf(() => ar.load(null, t.bool)).offset).toBe(offset + 8);
  });
});

test.each(loaders)("$name refuses text over its limit without reading it", async ({ load }) => {
  createSparse("a.json", 2 ** 32, hex("20"));
  const counter = countBytesRead();
  expect((await failureOf(() => load(at("a.json"), t.int32))).code).toBe("limit");
  expect(counter.bytes).toBe(0);
});
