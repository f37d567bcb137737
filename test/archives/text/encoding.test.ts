import { gzipSync } from "node:zlib";
import { binary, json, nameValue, portableBinary, t, xml } from "cereal-ts";
import { errorOf, expectError, textFormats } from "../../support/formats";

const Person = t.struct({ name: t.string, age: t.withDefault(t.int32, 0) });
const person = { name: "Zoë €😀", age: 30 };
const inline = { inline: true };
const files = {
  json: '{\n  "name": "Zoë €😀",\n  "age": 30\n}\n',
  xml: '<?xml version="1.0" encoding="utf-8"?>\n<cereal>\n<name>Zoë €😀</name>\n<age>30</age>\n</cereal>\n',
  nameValue: '# A person\nname = "Zoë €😀"\nage = 30\n',
};
const utf16le = (text) => Buffer.from(text, "utf16le");
const latin1 = (text) => Buffer.from(text, "latin1");

describe.each(textFormats)("$name", ({ format, name }) => {
  const text = files[name];
  const decode = (input, options?) => format.decode(input, Person, { ...inline, ...options });

  test.each([
    ["a string", text],
    ["a string with a byte-order mark", `\ufeff${text}`],
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-8 with two marks", Buffer.from(`\ufeff\ufeff${text}`)],
    ["UTF-16LE", utf16le(`\ufeff${text}`)],
    ["UTF-16BE", utf16le(`\ufeff${text}`).swap16()],
    ["UTF-16LE without a mark", utf16le(text)],
    ["UTF-16BE without a mark", utf16le(text).swap16()],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["blank lines and trailing spaces", `\n\n${text.replaceAll("\n", " \t\n\n")}`],
    ["no final newline", text.trimEnd()],
    ["a view into a larger buffer", Buffer.from(`xyz${text}xyz`).subarray(3, -3)],
  ])("loads %s", (_, input) => {
    expect(decode(input)).toEqual(person);
  });

  test("loads from a source that gives one byte at a time, and closes it", () => {
    const bytes = Buffer.from(text);
    const close = jest.fn();
    const read = (target, position) => bytes.copy(target, 0, position, position + 1);
    expect(decode({ size: bytes.length, read, close })).toEqual(person);
    expect(close).toHaveBeenCalledTimes(1);
  });

  test("leaves the input as it was", () => {
    const bytes = Buffer.from(text);
    decode(bytes);
    expect(bytes.toString()).toBe(text);
  });

  test("names an undeclared legacy encoding, in a value or a key", () => {
    const error = expectError(
      () => decode(latin1(text.replace("€😀", ""))),
      "encoding",
      "windows-1252",
    );
    expect(error.line).toBe(name === "xml" ? 3 : 2);
    const inKey = text.replace("Zoë €😀", "Zoe").replaceAll("age", "âge");
    expectError(() => decode(latin1(inKey)), "encoding", "windows-1252");
  });

  test("names UTF-32, damaged UTF-16 and half a surrogate pair", () => {
    expectError(() => decode(Uint8Array.of(0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0)), "encoding", "UTF-32");
    expectError(() => decode(utf16le(`\ufeff${text}`).subarray(0, -1)), "encoding", "utf-16le");
    expectError(() => decode(text.replace("😀", "\ud83d")), "encoding", "half a surrogate pair");
  });

  test.each(["", " \r\n\t", "\ufeff"])("names the empty file %j", (empty) => {
    for (const input of [empty, Buffer.from(empty)])
      expectError(() => decode(input), "truncated", "the input is empty");
  });

  test.each([1, 8, 4096])("names a file of %i zeros, as a power cut leaves", (size) => {
    for (const input of [new Uint8Array(size), "\0".repeat(size)]) {
      const error = expectError(() => decode(input), "malformed", "the input holds only zeros");
      expect(error.message).not.toContain("binary");
    }
  });

  test.each(Object.keys(files).filter((other) => other !== name))("names a file in %s", (other) => {
    expectError(() => decode(files[other]), "malformed", `looks like the ${other} format`);
  });

  test("names a binary file, whatever its first byte", () => {
    const Defaults = t.struct({ age: t.withDefault(t.int32, 0) });
    for (const saver of [binary, portableBinary]) {
      for (let length = 1; length <= 256; length++) {
        const bytes = saver.encode("x".repeat(length), t.string);
        expect(() => format.decode(bytes, Defaults, inline)).toThrow(
          "looks like the binary format",
        );
      }
    }
  });

  test("names gzip, and takes no stray control character for binary", () => {
    const error = expectError(() => decode(gzipSync(text)), "malformed", "gzip");
    expect(error.message).not.toContain("binary");
    for (const damaged of [`\x01${text}`, text.replace("Zo", "\0"), text.replace("Zo", "\0\0")])
      expect(errorOf(() => decode(damaged)).message).not.toContain("binary");
  });

  test("loads the rest where a value or a name that nothing reads is no text", () => {
    const unread = {
      json: '{"a":"\xe9","b":"\\ud83d","c":{"\xe9":1,"\\udc00":2},"\xe9":3,"name":"x","age":1}',
      xml: '<cereal><!--\xe9--><a b="\xe9">\xe9</a><b>&#xD83D;</b><c><\xe9/></c><\xe9>3</\xe9><name>x</name><age>1</age></cereal>',
      nameValue: '#\xe9\na = "\xe9" b = "\\ud83d" c = { "\xe9" = 1 } "\xe9" = 3 name = "x" age = 1',
    }[name];
    expect(decode(latin1(unread))).toEqual({ name: "x", age: 1 });
  });

  test("refuses input that is no text", () => {
    expectError(() => decode({}), "misuse", "a string, a Uint8Array or a source");
  });

  test.each(["\n", "\r\n", "\r"])("counts lines that end in %j", (end) => {
    const error = expectError(
      () => decode(text.replace("30", "3.5").replaceAll("\n", end)),
      "out_of_range",
    );
    const place = { json: [3, 10], xml: [4, 1], nameValue: [3, 7] }[name];
    expect([error.path, error.line, error.column]).toEqual(["age", ...place]);
  });
});

test("a file that an editor saved in Shift-JIS is not blamed on a backslash", () => {
  // 表示, and ソ, whose second byte hides the closing quote.
  for (const raw of ["\x95\x5c\x8e\xa6", "\x83\x5c"]) {
    const { message } = errorOf(() => json.decode(latin1(`{"a":"${raw}","b":1}`), t.string));
    expect(message).toMatch(/Shift-JIS.*save the file as UTF-8/);
    expect(message).not.toContain("backslash");
  }
  expectError(() => json.decode('{"a":"表\\d"}', t.string), "malformed", "write a backslash");
});

test("a column counts characters, not bytes", () => {
  expect(
    expectError(() => json.decode('\ufeff{"name":"é€😀","age":""}', Person, inline), "wrong_type")
      .column,
  ).toBe(21);
});

test("a comment does not hide a zeroed part of the file", () => {
  expectError(
    () => nameValue.decode('name = "" # note\0\0\0\0\0\0\0\0\0\n', Person, inline),
    "malformed",
    "U+0000",
  );
  expectError(
    () => json.decode('{"name": "" // note\0\0\0\n}', Person, inline),
    "malformed",
    "U+0000",
  );
  expectError(
    () => json.decode('{"name": "" /* a\0\0\0b */}', Person, inline),
    "malformed",
    "U+0000",
  );
});

describe("an XML declaration", () => {
  const declared = (label, text) =>
    `<?xml version='1.0' encoding='${label}'?><cereal><s>${text}</s></cereal>`;

  test.each([
    ["ISO-8859-1", "Zo\xeb", "Zoë"],
    ["windows-1252", "\x80 \x93a\x94", "€ “a”"],
    ["ISO-8859-15", "\xa4", "€"],
    ["Shift_JIS", "\x93\xfa", "日"],
    ["ISO-2022-JP", "\x1b$BF|\x1b(B", "日"],
    ["latin-1", "\xe9", "é"],
    ["ISO8859_15", "\xa4", "€"],
    ["Latin-2", "\xb3", "ł"],
    ["cp932", "\x82\xa0", "あ"],
    ["MS936", "\xd6\xd0", "中"],
    ["cp949", "\xc7\xd1", "한"],
    ["cp950", "\xb3\x5c", "許"],
    ["cp874", "\xa1", "ก"],
    ["euc_jp", "\xc6\xfc", "日"],
    ["koi8_r", "\xc4\xc1", "да"],
    ["MacRoman", "\x8e", "é"],
    ["utf_8", "\xc3\xa9", "é"],
    ["gb2312", "\xc4\xbf\xc2\xbc", "目录"],
    ["ISO-8859-1", "plain", "plain"],
  ])("of %s decides how bytes are read", (label, raw, value) => {
    expect(xml.decode(latin1(declared(label, raw)), t.string)).toBe(value);
  });

  test("yields to a byte-order mark, to a string, and to bytes that cannot be UTF-16", () => {
    expect(xml.decode(Buffer.from(`\ufeff${declared("ISO-8859-1", "é")}`), t.string)).toBe("é");
    expect(xml.decode(declared("ISO-8859-1", "é"), t.string)).toBe("é");
    expect(xml.decode(Buffer.from(declared("utf-16", "é")), t.string)).toBe("é");
  });

  test("is an error when the bytes contradict it or it is unknown", () => {
    expectError(
      () => xml.decode(Buffer.from(declared("ISO-8859-1", "é")), t.string),
      "encoding",
      "its bytes are UTF-8",
    );
    expectError(
      () => xml.decode(latin1(declared("klingon", "é")), t.string),
      "encoding",
      "klingon",
    );
    const reallyUtf8 = Buffer.from(declared("gb2312", "目录"));
    expectError(() => xml.decode(reallyUtf8, t.string), "encoding", 'stringEncoding: "gbk"');
  });

  test("may be confirmed or stood in for by stringEncoding, but not contradicted", () => {
    const load = (label, raw, stringEncoding) =>
      xml.decode(latin1(declared(label, raw)), t.string, { stringEncoding });
    expect(load("ISO-8859-1", "\xc3\xa9", "windows-1252")).toBe("Ã©");
    expect(load("klingon", "\x80", "windows-1252")).toBe("€");
    expect(load("cp932", "\x82\xa0", "latin1")).toBe("\x82\xa0");
    expectError(
      () => load("cp932", "\x82\xa0", "gbk"),
      "encoding",
      "cp932, but stringEncoding is gbk",
    );
  });
});

test.each([0, 1])("a surrogate pair survives the border between pieces of UTF-16 (%i)", (shift) => {
  const value = "x".repeat(shift) + "😀".repeat(270_000);
  expect(json.decode(utf16le(`\ufeff{"s":"${value}"}`), t.string) === value).toBe(true);
});
