import { serializedSize, t } from "cereal-ts";
import { errorOf } from "../../support/formats";
import { typeTable } from "../../support/type-table";

describe("serializedSize", () => {
  test.each(typeTable)("is the length of the binary form of $name", ({ type, value, hex }) => {
    expect(serializedSize(value, type)).toBe(hex.length / 2);
  });

  test("counts UTF-8 at the edges of each width", () => {
    expect(serializedSize("\x7f\x80\u07ff\u0800\uffff\u{10000}", t.string)).toBe(
      8 + 1 + 2 + 2 + 3 + 3 + 4,
    );
  });

  test("treats a lone surrogate as a save does", () => {
    expect(errorOf(() => serializedSize("\ud800", t.string)).code).toBe("encoding");
    expect(serializedSize("\ud800", t.string, { loneSurrogates: "replace" })).toBe(8 + 3);
  });

  test("includes deferred values", () => {
    const Late = t.custom({
      save: (ar, value) => void ar.defer(() => ar.save(null, value, t.int16)),
      load: () => 0,
    });
    expect(serializedSize(1, Late)).toBe(2);
  });

  test("measures more than any buffer could hold", () => {
    const blocks = new Array(100_000).fill(new Uint8Array(1_000_000));
    expect(serializedSize(blocks, t.vector(t.bytes))).toBe(8 + 100_000 * 1_000_008);
  });
});
