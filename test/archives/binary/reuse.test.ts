// Calls without options may share an archive. Nothing of one may show in the next.

import { binary, t } from "cereal-ts";
import { errorOf, expectError, hex } from "../../support/formats";

test("each call has version tags and pointer ids of its own", () => {
  const type = t.shared(t.struct({ n: t.uint8 }, { version: 2 }));
  const value = { n: 7 };
  const bytes = hex("01000080 02000000 07");
  for (let call = 0; call < 3; call++) {
    expect(binary.encode(value, type)).toEqual(bytes);
    expect(binary.decode(bytes, type)).toEqual(value);
    expectError(() => binary.decode(hex("01000000"), type), "pointer", "unknown pointer id 1");
  }
});

test("a shorter input does not see the rest of a longer one", () => {
  expect(binary.decode(hex("0300000000000000 616263"), t.string)).toBe("abc");
  expectError(() => binary.decode(hex("0300000000000000 78"), t.string), "truncated");
  expect(binary.decode(hex("0200000000000000 7879"), t.string)).toBe("xy");
  expect(binary.decode(hex("0200000000000000 7a7a"), t.string)).toBe("zz");
  expectError(() => binary.decode(hex("0102"), t.uint8), "malformed", "1 byte is left over");
});

test("a failed call leaves nothing behind", () => {
  const type = t.tuple(t.uint8, t.bool);
  expect(errorOf(() => binary.encode([1, 2], type)).code).toBe("wrong_type");
  expect(binary.encode([3, true], type)).toEqual(hex("0301"));
  expect(errorOf(() => binary.decode(hex("0102"), type)).offset).toBe(1);
  expect(binary.decode(hex("0301"), type)).toEqual([3, true]);
});

test("the budget of empty elements is for one call", () => {
  const type = t.vector(t.struct({}));
  const bytes = hex("c027090000000000");
  for (let call = 0; call < 2; call++) {
    expect(binary.encode(Array(600_000).fill({}), type)).toEqual(bytes);
    expect(binary.decode(bytes, type)).toHaveLength(600_000);
  }
});

test.each([1015, 1016, 1017, 70_000])("a string of %i bytes round-trips twice", (length) => {
  for (const letter of "ab") {
    const bytes = binary.encode(letter.repeat(length), t.string);
    expect(Buffer.from(bytes).toString("latin1", 8)).toBe(letter.repeat(length));
    expect(binary.decode(bytes, t.string)).toBe(letter.repeat(length));
  }
});

test("an archive that a hook has kept is closed after its call", () => {
  const kept = [];
  class Keeper {
    serialize(ar) {
      kept.push(ar);
    }
  }
  const custom = t.custom({ save: (ar) => void kept.push(ar), load: (ar) => kept.push(ar) });
  for (const type of [Keeper, custom])
    for (let call = 0; call < 300; call++) binary.decode(binary.encode(new Keeper(), type), type);
  expect(new Set(kept).size).toBe(1200);
  for (const ar of kept.filter((_, index) => index % 299 === 0))
    expectError(() => ar.value("late", 1, t.uint8), "misuse", "closed");
});
