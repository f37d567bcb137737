// Strings take different paths by length and content. The sweeps cross every threshold with room
// to spare, so they need not change when one is tuned.

import { t } from "cereal-ts";
import { expectError, hex } from "../../support/formats";
import { IS_FULL_SIZE } from "../../support/runs";
import { expectBytes, layouts, range, sourceOf } from "./layouts";

const SHORT = range(0, 600);
// Each size of buffer, and the numbers of characters that fill one at two and three bytes each.
const LONG = [12, 13, 14, 15, 16, 17]
  .flatMap((power) => [1, 2, 3].map((width) => Math.floor(2 ** power / width)))
  .flatMap((length) => [-9, -8, -4, -3, -2, -1, 0, 1].map((step) => length + step));

const ALPHABET = String.fromCharCode(...range(0, 126), 0x7f, 0x41, 0x42, 0x43);
const ascii = (length) => "".padEnd(length, ALPHABET.slice(length % 100) + ALPHABET);

const TEXTS = {
  ASCII: ascii,
  "two-byte characters": (length) => "".padEnd(length, "\x80éÿĀ\u07ff"),
  "three-byte characters": (length) => "".padEnd(length, "\ufeff\u0800€\ud7ff\ue000\ufffd\uffff"),
  "surrogate pairs": (length) => "a".repeat(length % 2).padEnd(length, "\u{10000}😀\u{10ffff}"),
  "ASCII after one other character": (length) => `é${ascii(length)}`,
  "ASCII before one other character": (length) => `${ascii(length)}😀`,
};

const NOT_UTF8 = {
  "a stray continuation byte": "80",
  "Latin-1": "e9",
  "a two-byte character cut short": "c3",
  "a three-byte character cut short": "e282",
  "a four-byte character cut short": "f09f98",
  "a lead byte in place of a continuation": "e2c3a9",
  "an overlong NUL": "c080",
  "an overlong two-byte form": "c1bf",
  "an overlong three-byte form": "e09fbf",
  "an overlong four-byte form": "f08fbfbf",
  "a high surrogate": "eda080",
  "a low surrogate": "edbfbf",
  "a surrogate pair": "eda0bdedb880",
  "U+110000": "f4908080",
  "a lead byte past f4": "f5808080",
  "a five-byte form": "f888808080",
  "the byte ff": "ff",
};

const LONE_SURROGATES = [
  ["\ud800", "\ufffd"],
  ["\udbff", "\ufffd"],
  ["\udc00", "\ufffd"],
  ["\udfff\ud800", "\ufffd\ufffd"],
  ["\ud83d😀", "\ufffd😀"],
  ["😀\ude00", "😀\ufffd"],
];

const SOME_LENGTHS = [...range(0, 17), 31, 32, 47, 48, 63, 64, 65, 255, 256, 257, 5000, 70_000];

// The layouts differ only in the size tag and the first byte, so a quick run has one.
const tried = IS_FULL_SIZE ? layouts : layouts.slice(0, 1);

describe.each(tried)("$name", ({ encode, decode, file, sized, sizeTag, headerSize }) => {
  const strings = t.vector(t.string);
  const storedAs = (texts) => file(sizeTag(texts.length), ...texts.map(sized));

  function expectStrings(texts) {
    const stored = storedAs(texts);
    expectBytes(encode(texts, strings), stored);
    for (const input of [stored, sourceOf(stored)]) {
      const loaded = decode(input, strings);
      expect(loaded).toHaveLength(texts.length);
      expect(texts.findIndex((text, index) => text !== loaded[index])).toBe(-1);
    }
  }

  test("a string is its length in bytes, then UTF-8 with no terminator", () => {
    const stored = file(sizeTag(11), hex("61 00 c3a9 e282ac f09f9880"));
    expectBytes(encode("a\0é€😀", t.string), stored);
    expect(decode(stored, t.string)).toBe("a\0é€😀");
  });

  describe.each(Object.entries(TEXTS))("%s", (_name, make) => {
    test("at every length, alone in the file", () => {
      const wrong = [...SHORT, ...LONG].filter((length) => {
        const text = make(length);
        const stored = file(sized(text));
        return !stored.equals(encode(text, t.string)) || decode(stored, t.string) !== text;
      });
      expect(wrong).toEqual([]);
    });

    test("at every length, one after another", () => expectStrings([...SHORT, ...LONG].map(make)));
  });

  test("neighbours of every kind leave each other alone", () => {
    const makers = Object.values(TEXTS);
    expectStrings(range(0, 20_000).map((n) => makers[n % makers.length]((n * 7) % 41)));
  });

  test("strings that differ in one character stay different", () => {
    const variants = (length) => range(0, length).map((at) => "b".padStart(at).padEnd(length));
    const texts = range(1, 70).flatMap(variants);
    expectStrings([...texts, ...texts]);
  });

  test("a character is found at any place among ASCII", () => {
    const variants = (length) => range(0, length).map((at) => ascii(at) + "é" + ascii(length - at));
    expectStrings([...range(0, 70), 254, 255].flatMap(variants));
  });

  test("bytes with the top bit set between strings do not shift them", () => {
    const between = hex("c3a9 ff f09f9880");
    const rows = range(0, 2000).map((n) => [ascii(n % 30), between]);
    const stored = file(sizeTag(rows.length), ...rows.flatMap(([text]) => [sized(text), between]));
    expect(decode(stored, t.vector(t.pair(t.string, t.binaryData(7))))).toEqual(rows);
  });

  test.each(Object.entries(NOT_UTF8))("%s is refused, at the string's offset", (_name, digits) => {
    // The bytes that follow would complete a character that is cut short.
    const type = t.tuple(t.string, t.string, t.binaryData(3));
    for (const length of SOME_LENGTHS) {
      const parts = [Buffer.from(ascii(length)), hex(digits)];
      for (const content of [Buffer.concat(parts), Buffer.concat(parts.reverse())]) {
        const stored = file(sized("ok"), sized(content), hex("808080"));
        const input = length % 2 ? stored : sourceOf(stored);
        const { offset } = expectError(() => decode(input, type), "encoding", "t.bytes");
        expect({ length, offset }).toEqual({ length, offset: headerSize + 10 });
      }
    }
  });

  describe.each(LONE_SURROGATES)("the lone surrogate in %j", (lone, replaced) => {
    const around = (part) => SOME_LENGTHS.flatMap((n) => [part + ascii(n), ascii(n) + part]);

    test("is refused", () => {
      for (const text of around(lone)) {
        expectError(() => encode(text, t.string), "encoding", 'loneSurrogates: "replace"');
      }
    });

    test("becomes U+FFFD on request", () => {
      const stored = encode(around(lone), strings, { loneSurrogates: "replace" });
      expectBytes(stored, storedAs(around(replaced)));
    });
  });
});

describe("all of Unicode", () => {
  const [{ encode, decode, sized, sizeTag }] = layouts;
  const points = range(0, 0x10ffff).filter((point) => point < 0xd800 || point > 0xdfff);

  test.each([5, 1000])("has its UTF-8 in strings of %i characters", (length) => {
    const texts = range(0, Math.floor(points.length / length)).map((index) =>
      String.fromCodePoint(...points.slice(index * length, (index + 1) * length)),
    );
    const stored = Buffer.concat([sizeTag(texts.length), ...texts.map(sized)]);
    expectBytes(encode(texts, t.vector(t.string)), stored);
    expect(decode(stored, t.vector(t.string)).join() === texts.join()).toBe(true);
  });
});
