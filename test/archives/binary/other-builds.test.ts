// Files from C++ programs that were built or run differently.

import { binary, portableBinary, serializedSize, t } from "cereal-ts";
import { expectError, formats, hex } from "../../support/formats";

describe("sizeTagBytes: 4", () => {
  const narrow = { sizeTagBytes: 4 };

  test.each([
    [t.string, "hi", "02000000 6869"],
    [t.vector(t.string), ["", ""], "02000000 00000000 00000000"],
    [t.map(t.uint8, t.bytes), new Map([[1, Uint8Array.of(2)]]), "01000000 01 01000000 02"],
    [t.typedArray(Uint16Array), Uint16Array.of(3), "01000000 0300"],
    [
      t.vector(t.struct({ s: t.string })),
      Array(300).fill({ s: "é" }),
      `2c010000 ${"02000000c3a9".repeat(300)}`,
    ],
  ])("row %# has narrow tags", (type, value, digits) => {
    expect(binary.encode(value, type, narrow)).toEqual(hex(digits));
    expect(binary.decode(hex(digits), type, narrow)).toEqual(value);
    expect(serializedSize(value, type, narrow)).toBe(hex(digits).length);
  });

  test("follows the byte order", () => {
    expect(portableBinary.encode("hi", t.string, { ...narrow, endianness: "big" })).toEqual(
      hex("00 00000002 6869"),
    );
    expect(portableBinary.decode(hex("00 00000002 6869"), t.string, narrow)).toBe("hi");
  });

  test("still checks sizes, and is named when it would help", () => {
    expectError(
      () => binary.decode(hex("ffffffff 00"), t.vector(t.string), narrow),
      "truncated",
      "4294967295",
    );
    expectError(
      () => binary.decode(hex("05000000 68656c6c6f"), t.string),
      "truncated",
      "sizeTagBytes: 4",
    );
    expectError(() => binary.encode("", t.string, { sizeTagBytes: 2 }), "misuse", "4 or 8");
  });
});

test.each([
  ["latin1", "\x80é", "80e9"],
  ["windows-1252", "€é", "80e9"],
  ["shift_jis", "表n", "955c6e"],
])("stringEncoding %s", (stringEncoding, text, digits) => {
  const bytes = hex(`0${digits.length / 2}00000000000000 ${digits}`);
  expect(binary.encode(text, t.string, { stringEncoding })).toEqual(bytes);
  expect(binary.decode(bytes, t.string, { stringEncoding })).toBe(text);
  expect(serializedSize(text, t.string, { stringEncoding })).toBe(bytes.length);
  expectError(() => binary.decode(bytes, t.string), "encoding", "set stringEncoding");
  expectError(() => binary.encode("😀", t.string, { stringEncoding }), "encoding", "lacks");
});

test.each(formats)("$name loads an ArrayBuffer and a SharedArrayBuffer", ({ format, Input }) => {
  const bytes = Buffer.from(format.encode("text", t.string));
  for (const buffer of [new ArrayBuffer(bytes.length), new SharedArrayBuffer(bytes.length)]) {
    new Uint8Array(buffer).set(bytes);
    expect(format.decode(buffer, t.string)).toBe("text");
    expect(new Input(buffer).load(null, t.string)).toBe("text");
  }
});
