import { t } from "cereal-ts";
import { expectError, hex, savedBy } from "../../support/formats";
import { layouts, pattern, sourceOf } from "./layouts";

describe.each(layouts)("$name", (layout) => {
  const { Output, Input, options, decode, file, number, sized, headerSize } = layout;

  const STEPS = [
    [t.uint16, 7, 2],
    [t.string, "é", 12],
    [t.struct({}), {}, 12],
    [t.bytes, new Uint8Array(200_000), 200_020],
    [t.vector(t.int32), Array(30_000).fill(1), 320_028],
    [t.string, "€".repeat(50_000), 470_036],
    [t.bool, true, 470_037],
  ];
  const ends = STEPS.map(([, , end]) => headerSize + end);

  test("the output's position counts every byte, sent or not, and stays after the close", () => {
    const ar = new Output({ write() {} }, options);
    expect(ar.position).toBe(headerSize);
    expect(STEPS.map(([type, value]) => ar.save(null, value, type).position)).toEqual(ends);
    ar.close();
    expect(ar.position).toBe(headerSize + 470_037);
  });

  describe.each([
    ["bytes", (bytes) => bytes],
    ["a source", sourceOf],
  ])("from %s", (_name, inputOf) => {
    test.each([0, 5, 100_000])("the input's position includes an offset of %i", (offset) => {
      const save = (ar) => STEPS.forEach(([type, value]) => ar.save(null, value, type));
      const stored = Buffer.concat([pattern(offset), savedBy(Output, save, options)]);
      const ar = new Input(inputOf(stored), { offset });
      expect(ar.position).toBe(offset + headerSize);
      const positions = STEPS.map(([type]) => (ar.load(null, type), ar.position - offset));
      expect(positions).toEqual(ends);
    });

    test("an archive may begin where another ended, and leave the rest unread", () => {
      const input = inputOf(Buffer.concat([file(sized("one")), file(sized("two")), hex("ff")]));
      let offset = 0;
      for (const text of ["one", "two"]) {
        const ar = new Input(input, { offset });
        expect(ar.load(null, t.string)).toBe(text);
        ar.close();
        offset = ar.position;
      }
      expect(offset).toBe(2 * headerSize + 22);
    });

    test("an offset counts from the start of a view, not of its buffer", () => {
      const buffer = Buffer.concat([hex("aaaaaa bbbb"), file(number("0102")), hex("cc")]);
      expect(decode(inputOf(buffer.subarray(3, -1)), t.uint16, { offset: 2 })).toBe(0x0102);
    });

    test("an error's offset includes the offset", () => {
      const input = inputOf(Buffer.concat([pattern(70_000), file(hex("01 02"))]));
      const load = () => decode(input, t.pair(t.bool, t.bool), { offset: 70_000 });
      expect(expectError(load, "out_of_range").offset).toBe(70_001 + headerSize);
    });

    test.each([4, 5, 2 ** 32])("nothing loads at offset %i of four bytes", (offset) => {
      const load = () => decode(inputOf(hex("01010101")), t.uint8, { offset });
      expect(expectError(load, "truncated", "has 0 left").offset).toBe(offset);
    });
  });

  test.each([-1, 0.5, NaN, "1", 2 ** 53])("%p is no offset", (offset) => {
    expectError(() => new Input(hex("0101"), { offset }), "misuse", "offset");
  });
});
