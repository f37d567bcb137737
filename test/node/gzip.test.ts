import { t } from "cereal-ts";
import {
  loadFile,
  loadFileSync,
  openInput,
  openOutput,
  saveFile,
  saveFileSync,
} from "cereal-ts/node";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import zlib from "node:zlib";
import { gunzip, gzip } from "../../src/node/gzip.js";
import { errorOf, hex } from "../support/formats.js";
import { failCalls } from "./support/faults.js";
import { failureOf, folderForEachTest, read } from "./support/folder.js";
import { loaders, savers } from "./support/ways.js";

const { at, list } = folderForEachTest();

const MIB = 1 << 20;
// printf '\7\0\0\0' | gzip -n
const SEVEN = hex("1f8b0800000000000003 6367606000 00 a5e793bc 04000000");

const unpacked = (name) => execFileSync("gzip", ["-dc", at(name)], { maxBuffer: 64 * MIB });

/** The bytes of a vector of the uint32s from 0 up, each repeated 1,024 times. */
function counting(size) {
  const numbers = Uint32Array.from({ length: (size - 8) / 4 }, (_, index) => index >> 10);
  const bytes = Buffer.concat([Buffer.alloc(8), new Uint8Array(numbers.buffer)]);
  bytes.writeUInt32LE(numbers.length);
  return { numbers, bytes };
}

const Numbers = t.typedArray(Uint32Array);
const large = counting(9 * MIB);
const isLarge = (numbers) => large.bytes.subarray(8).equals(new Uint8Array(numbers.buffer));

describe.each(savers)("$name", ({ save }) => {
  test.each([
    ["a.bin.gz", {}, "\x07\0\0\0"],
    ["A.NVP.GZ", {}, "value0 = 7\n"],
    ["a.nvp", { gzip: true }, "value0 = 7\n"],
    ["a.gz", { format: "nameValue" }, "value0 = 7\n"],
  ])("compresses %s with %j", async (name, options, contents) => {
    await save(at(name), 7, t.int32, options);
    expect(`${unpacked(name)}`).toBe(contents);
  });

  test("does not compress with gzip: false", async () => {
    await save(at("a.nvp.gz"), 7, t.int32, { gzip: false });
    expect(read(at("a.nvp.gz"))).toBe("value0 = 7\n");
  });

  test("compresses a value that takes no bytes", async () => {
    await save(at("a.bin.gz"), {}, t.struct({}));
    expect(unpacked("a.bin.gz")).toHaveLength(0);
    expect(loadFileSync(at("a.bin.gz"), t.struct({}))).toEqual({});
  });

  test.each([4 * MIB, 4 * MIB + 4, 8 * MIB])("saves %i bytes as gzip reads them", async (size) => {
    const { numbers, bytes } = counting(size);
    await save(at("a.bin.gz"), numbers, Numbers);
    expect(unpacked("a.bin.gz").equals(bytes)).toBe(true);
    expect(bytes.equals(gunzip(fs.readFileSync(at("a.bin.gz"))))).toBe(true);
  });

  test("keeps the old file if the disk is full", async () => {
    fs.writeFileSync(at("a.bin.gz"), "old");
    failCalls("write", "ENOSPC");
    expect((await failureOf(() => save(at("a.bin.gz"), 7, t.int32))).cause.code).toBe("ENOSPC");
    expect([list(), read(at("a.bin.gz"))]).toEqual([["a.bin.gz"], "old"]);
  });

  test("refuses a gzip option that is no boolean", async () => {
    const error = await failureOf(() => save(at("a.bin"), 7, t.int32, { gzip: "no" }));
    expect([error.code, list()]).toEqual(["misuse", []]);
  });
});

describe.each(loaders)("$name", ({ load }) => {
  const loadFrom = (contents, type, options?, name = "a.bin.gz") => {
    fs.writeFileSync(at(name), contents);
    return load(at(name), type, options);
  };
  const failure = (...args) => failureOf(() => loadFrom(...args));

  test("loads what other programs compressed", async () => {
    expect(await loadFrom(SEVEN, t.int32)).toBe(7);
    expect(await loadFrom(SEVEN, t.int32, { gzip: true }, "a.bin")).toBe(7);
    expect(await loadFrom(Buffer.concat([SEVEN, Buffer.alloc(512)]), t.int32)).toBe(7);
    expect(await loadFrom(Buffer.concat([SEVEN, SEVEN]), t.pair(t.int32, t.int32))).toEqual([7, 7]);
    expect(await loadFrom(zlib.gzipSync("value0 = 7"), t.int32, {}, "a.nvp.gz")).toBe(7);
  });

  test("loads a file of several members", async () => {
    saveFileSync(at("a.bin.gz"), large.numbers, Numbers);
    expect(isLarge(await load(at("a.bin.gz"), Numbers))).toBe(true);
    saveFileSync(at("a.json.gz"), "x".repeat(5 * MIB), t.string);
    expect((await load(at("a.json.gz"), t.string)) === "x".repeat(5 * MIB)).toBe(true);
  });

  test("loads an uncompressed .gz only with a format, as 0.1.0 saved it, or gzip: false", async () => {
    const plain = hex("07000000");
    expect(await loadFrom(plain, t.int32, { format: "binary" })).toBe(7);
    expect(await loadFrom(SEVEN, t.int32, { format: "binary" })).toBe(7);
    expect(await loadFrom(plain, t.int32, { gzip: false })).toBe(7);
    for (const options of [{}, { format: "binary", gzip: true }]) {
      expect((await failure(plain, t.int32, options)).message).toContain("set gzip: false");
    }
  });

  test("reports every truncation", async () => {
    for (let length = 0; length < SEVEN.length; length++) {
      expect((await failure(SEVEN.subarray(0, length), t.int32)).code).toBe("truncated");
    }
  });

  test("reports a wrong checksum, and bytes after the end", async () => {
    expect(await failure(SEVEN.with(-5, 0), t.int32)).toMatchObject({
      code: "malformed",
      message: "the gzip data is damaged: incorrect data check",
    });
    for (const extra of ["0001", "ffff"]) {
      expect((await failure(Buffer.concat([SEVEN, hex(extra)]), t.int32)).code).toBe("malformed");
    }
  });

  test("expands to maxExpandedSize and no further", async () => {
    expect(await loadFrom(SEVEN, t.int32, { maxExpandedSize: 4 })).toBe(7);
    expect(await loadFrom(SEVEN, t.int32, { maxExpandedSize: Infinity })).toBe(7);
    for (const maxExpandedSize of [0, 3]) {
      expect((await failure(SEVEN, t.int32, { maxExpandedSize })).code).toBe("limit");
    }
    for (const maxExpandedSize of [-1, NaN, "4"]) {
      expect((await failure(SEVEN, t.int32, { maxExpandedSize })).code).toBe("misuse");
    }
  });
});

describe("a file of several members", () => {
  let whole, firstEnd;
  beforeEach(() => {
    saveFileSync(at("a.bin.gz"), large.numbers, Numbers);
    whole = fs.readFileSync(at("a.bin.gz"));
    firstEnd = whole.readUInt32LE(16);
  });
  const failure = (contents, options?) => {
    fs.writeFileSync(at("a.bin.gz"), contents);
    return errorOf(() => loadFileSync(at("a.bin.gz"), Numbers, options));
  };

  test("marks each but the last with its length", () => {
    const lastAt = firstEnd + whole.readUInt32LE(firstEnd + 16);
    for (const start of [0, firstEnd]) {
      expect(whole.toString("hex", start, start + 16)).toMatch(/^1f8b0804.{12}080063740400$/);
    }
    expect(whole.toString("hex", lastAt, lastAt + 4)).toBe("1f8b0800");
    expect(zlib.gunzipSync(whole.subarray(lastAt))).toHaveLength(MIB);
  });

  test("is written while its archive is open", () => {
    using ar = openOutput(at("b.bin.gz"));
    ar.save(null, large.numbers, Numbers);
    expect(fs.statSync(at(list()[0])).size).toBeGreaterThan(firstEnd);
  });

  test("is read from an offset without expanding the members before it", () => {
    fs.writeFileSync(at("a.bin.gz"), whole.fill(0xff, 100, 200));
    using ar = openInput(at("a.bin.gz"), { offset: 8 * MIB - 4 });
    expect(ar.load(null, t.array(t.uint32, 4))).toEqual([2047, 2047, 2047, 2048]);
  });

  test("is refused on opening when cut between two members", () => {
    fs.truncateSync(at("a.bin.gz"), firstEnd);
    expect(errorOf(() => openInput(at("a.bin.gz"))).code).toBe("truncated");
  });

  test("is refused when a member, its length or its size is damaged", () => {
    for (const index of [16, 100, firstEnd - 8, firstEnd - 4, firstEnd - 2, firstEnd]) {
      const damaged = Buffer.from(whole);
      damaged[index] ^= 0x40;
      expect(["malformed", "limit"]).toContain(failure(damaged).code);
    }
  });

  test("counts all of them against maxExpandedSize, which is 256 MiB by default", () => {
    expect(isLarge(loadFileSync(at("a.bin.gz"), Numbers, { maxExpandedSize: 9 * MIB }))).toBe(true);
    expect(failure(whole, { maxExpandedSize: 9 * MIB - 1 }).code).toBe("limit");
    const longer = Buffer.concat([...Array(62).fill(whole.subarray(0, firstEnd)), whole]);
    expect(failure(longer).message).toContain("maxExpandedSize (268435456 bytes)");
  });
});

test("no flipped bit loads as another value", () => {
  const text = "the quick brown fox jumps over the quick brown dog";
  const packed = gzip(Buffer.from(text));
  let refused = 0;
  for (let bit = 0; bit < packed.length * 8; bit++) {
    const damaged = Uint8Array.from(packed);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    let loaded = text;
    try {
      loaded = `${Buffer.from(gunzip(damaged))}`;
    } catch (error) {
      expect(["malformed", "truncated"]).toContain(error.code);
      refused++;
    }
    expect(loaded).toBe(text);
  }
  // Only the header's time and system, and padding, mean nothing.
  expect(refused).toBeGreaterThan((packed.length - 9) * 8);
});

test("saves that take time to compress keep their order", async () => {
  void saveFile(at("a.bin.gz"), large.numbers, Numbers);
  void saveFile(at("a.bin.gz"), 7, t.int32);
  expect(await loadFile(at("a.bin.gz"), t.int32)).toBe(7);
});
