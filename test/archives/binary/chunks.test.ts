// Output leaves, and a source is read, in pieces. No value may notice where they meet.

import { t } from "cereal-ts";
import { expectError, hex } from "../../support/formats";
import { expectBytes, layouts, pattern, range, sourceOf } from "./layouts";

const BORDERS = [12, 13, 14, 15, 16, 17].map((power) => 2 ** power);

describe.each(layouts)("$name", (layout) => {
  const { Output, options, encode, decode, file, number, sized, sizeTag } = layout;

  const MIXED = [
    [t.bool, true, hex("01")],
    [t.int16, -2, number("fffe")],
    [t.uint32, 0x01020304, number("01020304")],
    [t.int64, -3n, number("fffffffffffffffd")],
    [t.uint64AsNumber, 2 ** 32 + 5, number("0000000100000005")],
    [t.float32, 1.5, number("3fc00000")],
    [t.float64, Math.PI, number("400921fb54442d18")],
    [t.string, "plain ASCII text", sized("plain ASCII text")],
    [t.string, "é€😀", sized("é€😀")],
    [t.typedArray(Uint16Array), Uint16Array.of(258), Buffer.concat([sizeTag(1), number("0102")])],
    [t.string, "€".repeat(70), sized("€".repeat(70))],
  ];
  const mixed = t.tuple(...MIXED.map(([type]) => type));
  const values = MIXED.map(([, value]) => value);
  const storedValues = Buffer.concat(MIXED.map(([, , bytes]) => bytes));

  /** Keeps the chunks themselves, as a sink may. */
  function chunksOf(use) {
    const chunks = [];
    const ar = new Output({ write: (chunk) => chunks.push(chunk) }, options);
    use(ar, chunks);
    ar.close();
    return chunks;
  }

  test.each(BORDERS)("every kind of value may lie across byte %i", (border) => {
    for (const before of range(0, storedValues.length + 1)) {
      // Small blocks, so that the padding fills the buffer instead of going around it.
      const padding = pattern(border - before);
      const blocks = range(0, padding.length >> 10).map((n) =>
        padding.subarray(n << 10, (n + 1) << 10),
      );
      const type = t.pair(t.tuple(...blocks.map(({ length }) => t.binaryData(length))), mixed);
      const stored = file(padding, storedValues);
      expectBytes(encode([blocks, values], type), stored);
      expect(decode(stored, type)[1]).toEqual(values);
      expect(decode(sourceOf(stored), type)[1]).toEqual(values);
    }
  });

  test.each(BORDERS)("a block of about %i bytes keeps its place among other values", (border) => {
    const type = t.tuple(t.string, t.bytes, t.bytes, mixed);
    for (const block of range(border - 2, border + 2).map(pattern)) {
      const stored = file(sized("first"), sized(block), sized(block), storedValues);
      expectBytes(encode(["first", block, block, values], type), stored);
      for (const input of [stored, sourceOf(stored), sourceOf(stored, 1000)]) {
        const [first, one, other, rest] = decode(input, type);
        expect([first, rest]).toEqual(["first", values]);
        expectBytes(one, block);
        expectBytes(other, block);
      }
    }
  });

  test("a large typed array at an odd offset has the right byte order throughout", () => {
    const array = Uint32Array.from({ length: 50_000 }, (_, index) => 0x10000000 + index);
    const type = t.pair(t.string, t.typedArray(Uint32Array));
    const numbers = Buffer.concat(Array.from(array, (each) => number(each.toString(16))));
    const stored = file(sized("a"), sizeTag(array.length), numbers);
    expectBytes(encode(["a", array], type), stored);
    for (const input of [stored, sourceOf(stored, 999)]) {
      const [, loaded] = decode(input, type);
      expect(loaded).toHaveLength(50_000);
      expect(loaded.findIndex((each, index) => each !== 0x10000000 + index)).toBe(-1);
    }
  });

  test("chunks arrive before the close, and stay as they were", () => {
    const chunks = chunksOf((ar, early) => {
      for (let count = 0; count < 3000; count++) ar.save(null, values, mixed);
      expect(early.length).toBeGreaterThan(1);
    });
    encode("x".repeat(5000), t.string);
    expectBytes(Buffer.concat(chunks), file(...Array(3000).fill(storedValues)));
  });

  test.each([10, 1_000_000])("a block of %i bytes may be changed once it is saved", (length) => {
    const block = pattern(length);
    const chunks = chunksOf((ar) => {
      ar.save(null, block, t.bytes);
      block.fill(0);
    });
    expectBytes(Buffer.concat(chunks), file(sized(pattern(length))));
  });

  test.each([1, 3, 7, 4096])("a source may give only %i bytes a read", (most) => {
    const stored = file(sizeTag(300), ...Array(300).fill(storedValues));
    expect(decode(sourceOf(stored, most), t.vector(mixed))).toEqual(Array(300).fill(values));
  });

  test.each(BORDERS)("strings that lie %i bytes apart in a source are not mixed up", (border) => {
    const gap = pattern(border - 13);
    const texts = ["first", "other", "third"];
    const stored = file(...texts.flatMap((text) => [sized(text), gap]));
    const rows = decode(sourceOf(stored), t.array(t.pair(t.string, t.binaryData(gap.length)), 3));
    expect(rows.map(([text]) => text)).toEqual(texts);
  });

  test("bytes from a source outlast the reads that follow", () => {
    const stored = file(sized([1, 2, 3]), ...Array(1000).fill(storedValues));
    const [first] = decode(sourceOf(stored), t.pair(t.bytes, t.array(mixed, 1000)));
    expect(first).toEqual(hex("010203"));
  });

  test("a source that ends before its stated size is truncated", () => {
    const source = { ...sourceOf(file(hex("0102"))), size: 100 };
    expectError(() => decode(source, t.int64), "truncated", "before its stated size");
  });

  test("what a source throws is the cause of an io error", () => {
    const cause = new Error("unplugged");
    const source = {
      size: 100,
      read() {
        throw cause;
      },
    };
    expect(expectError(() => decode(source, t.int64), "io", "unplugged").cause).toBe(cause);
  });

  test.each([
    ["loads", file(hex("01")), undefined],
    ["is damaged", file(hex("02")), "out_of_range"],
    ["is empty", hex(""), "truncated"],
  ])("a source that %s is closed once", (_name, stored, code) => {
    const close = jest.fn();
    const load = () => decode({ ...sourceOf(stored), close }, t.bool);
    if (code) expectError(load, code);
    else load();
    expect(close).toHaveBeenCalledTimes(1);
  });
});
