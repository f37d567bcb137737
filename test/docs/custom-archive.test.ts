import * as cereal from "cereal-ts";
import { transformSync } from "esbuild";
import { compileFunction } from "node:vm";
import { errorOf, expectError, hex, savedBy } from "../support/formats";
import { typeTable } from "../support/type-table";
import { examplesIn, read } from "./markdown";

const { t } = cereal;

// test/docs/examples.test.ts runs the example with real files.
const noFiles = { saveFileSync() {}, loadFileSync() {} };

/** What the page's example exports. It gets jest's Uint8Array, so that bytes compare as equal. */
function workedExample() {
  const [example] = examplesIn(read("docs/custom-archives.md"));
  const { code } = transformSync(example.code, { loader: "ts", format: "cjs", target: "node20" });
  const module = { exports: {} };
  const scope = {
    module,
    require: () => ({ ...cereal, ...noFiles }),
    console: { log() {} },
    Uint8Array,
  };
  compileFunction(code, Object.keys(scope))(...Object.values(scope));
  return module.exports;
}

const { VarintOutputArchive, VarintInputArchive } = workedExample();

const encode = (value, type) => savedBy(VarintOutputArchive, (ar) => ar.save(null, value, type));
const decode = (bytes, type) => new VarintInputArchive(bytes).load(null, type);

describe.each(typeTable)("$name", ({ type, value }) => {
  test("comes back from the archive of docs/custom-archives.md", () => {
    expect(decode(encode(value, type), type)).toStrictEqual(value);
  });

  test("is refused there when cut short", () => {
    const bytes = encode(value, type);
    for (let length = 0; length < bytes.length; length++) {
      expect(errorOf(() => decode(bytes.subarray(0, length), type)).code).toBe("truncated");
    }
  });
});

test("integers are varints, and signed ones zigzag", () => {
  expect(encode([300, -65], t.pair(t.uint16, t.int8))).toEqual(hex("ac02 8101"));
});

test.each([
  ["a number out of range", "ac02", t.uint8, "out_of_range"],
  ["a bool of 2", "02", t.bool, "out_of_range"],
  ["an endless varint", "ff".repeat(20), t.uint64, "out_of_range"],
  ["a string that is not UTF-8", "01 ff", t.string, "encoding"],
  ["a false count of empty items", "ffffffff0f", t.vector(t.struct({})), "limit"],
])("%s is refused", (_, digits, type, code) => {
  expectError(() => decode(hex(digits), type), code);
});

test("a lone surrogate is refused", () => {
  expectError(() => encode("\ud800", t.string), "encoding");
});
