import { binary, t } from "cereal-ts";
import { expectError, hex, savedBy } from "../../support/formats";
import { expectBytes, layouts, sourceOf } from "./layouts";

// Each with the bytes of two of its smallest elements.
const CONTAINERS = [
  ["string", t.string, "6162"],
  ["bytes", t.bytes, "0102"],
  ["vector of uint8", t.vector(t.uint8), "0102"],
  ["vector of float64", t.vector(t.float64), "00".repeat(16)],
  ["vector of strings", t.vector(t.string), "00".repeat(16)],
  ["vector of structs", t.vector(t.struct({ a: t.int16, b: t.bool })), "00".repeat(6)],
  ["vector of optionals", t.vector(t.optional(t.float64)), "0101"],
  ["typed array", t.typedArray(Int32Array), "00".repeat(8)],
  ["set", t.set(t.uint16), "0101 0202"],
  ["map", t.map(t.uint8, t.bool), "0100 0200"],
  ["multimap", t.multimap(t.uint8, t.bool), "0100 0100"],
];

// With some whose low half alone, or whose product with an element's size, looks harmless.
const TOO_MANY = [3n, 2n ** 31n, 2n ** 32n + 2n, 2n ** 53n + 1n, 2n ** 63n + 2n, 2n ** 64n - 1n];

describe.each(layouts)("$name", (layout) => {
  const { Output, Input, options, encode, decode, file, number, sizeTag, headerSize } = layout;

  describe.each(CONTAINERS)("a %s", (_name, type, digits) => {
    test("may fill the input to its last byte", () => {
      const loaded = decode(file(sizeTag(2), hex(digits)), type);
      expect(loaded.length ?? loaded.size).toBe(2);
    });

    test("is refused at its size tag if the input cannot hold that many", () => {
      for (const size of TOO_MANY) {
        const stored = file(hex("07"), sizeTag(size), hex(digits));
        for (const input of [stored, sourceOf(stored)]) {
          const load = () => decode(input, t.pair(t.uint8, type));
          const error = expectError(load, "truncated", `a size tag of ${size} `);
          expect(error.offset).toBe(headerSize + 1);
        }
      }
    });
  });

  test("loadEach checks the size tag before the first item", () => {
    const ar = new Input(file(sizeTag(3), hex("0102")));
    expectError(() => ar.loadEach(null, t.uint8), "truncated", "a size tag of 3 ");
  });

  test("a size above 2^32 fills both halves of the tag", () => {
    const [size, roomy] = [0x0102030405, { ...options, maxEmptyElements: 2 ** 53 }];
    const stored = file(number("0000000102030405"));
    expectBytes(
      savedBy(Output, (ar) => ar.size(size), roomy),
      stored,
    );
    expect(new Input(stored, roomy).size()).toBe(size);
  });

  test("elements that take no bytes leave only the tag", () => {
    const type = t.vector(t.struct({}));
    expectBytes(encode(Array(300).fill({}), type), file(sizeTag(300)));
    expect(decode(file(sizeTag(300)), type)).toEqual(Array(300).fill({}));
  });
});

test.each([true, false])(
  "an array that the engine could not grow is refused (hot: %p)",
  (isHot) => {
    const type = t.vector(isHot ? t.uint8 : t.int8);
    if (isHot) binary.decode(binary.encode(Array(300).fill(0), type), type);
    const input = new Uint8Array(8 + 2 ** 26 + 1);
    input.set(hex("01000004"));
    expectError(() => binary.decode(input, type), "limit", "t.typedArray");
    expectError(() => binary.encode(Array(2 ** 26 + 1), type), "limit", "t.typedArray");
  },
);
