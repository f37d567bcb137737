import { MemorySink, json, nameValue, t, xml } from "cereal-ts";
import { stringCodec } from "../../../src/archives/bytes/string-encoding";
import { expectError, textFormats } from "../../support/formats";
import { DECLARATION, xmlOf } from "./samples";

const raw = (text) => Buffer.from(text, "latin1");
const inline = true;

function saveTo(format, options, use) {
  const sink = new MemorySink();
  const ar = new format.Output(sink, options);
  use(ar);
  ar.close();
  return sink;
}

/** What goes to a file, one character for each byte. */
function saved(format, value, type, options) {
  const sink = saveTo(format, options, (ar) => ar.save(null, value, type));
  return Buffer.from(sink.bytes()).toString("latin1");
}

// The bytes are those of iconv.
const SAMPLES = [
  ["latin1", "é\x80ÿ", "e980ff"],
  ["windows-1252", "€“é”Ÿž™", "8093e9949f9e99"],
  ["ISO-8859-1", "€é", "80e9"],
  ["koi8-r", "да", "c4c1"],
  ["sjis", "表n\\~\x7f\x1a\x1cｱ髙∵ⅰ￢", "955c6e5c7e7f1a1cb1fbfc81e6fa4081ca"],
  ["euc-jp", "日本ｱ丂", "c6fccbdc8eb18fb0a1"],
  ["iso-2022-jp", "a日本b語", "611b2442467c4b5c1b2842621b2442386c1b2842"],
  ["gbk", "目录", "c4bfc2bc"],
  ["gb18030", "目€ß😀\u{10ffff}", "c4bfa2e3813089389439fc36e3329a35"],
  ["big5", "許功十卅", "b35ca55ca451a4ca"],
  ["euc-kr", "한글", "c7d1b1db"],
];

test.each([
  ...SAMPLES,
  ["utf-16le", "\ufeffa😀", "fffe61003dd800de"],
  ["utf-16be", "a😀", "0061d83dde00"],
])("the codec of %s", (label, text, hex) => {
  const codec = stringCodec(label);
  expect(Buffer.from(codec.encode(text, {})).toString("hex")).toBe(hex);
  expect(codec.decode(Buffer.from(hex, "hex"))).toBe(text);
});

describe("Shift-JIS, as C++ cereal writes it", () => {
  const Item = t.struct({ 能: t.string, c: t.char });
  const item = { 能: '表n\n"ソ', c: "\xb1" };
  const options = { stringEncoding: "shift_jis", inline };

  test.each([
    [
      xml,
      `${DECLARATION}\n<cereal>\n\t<\x94\\>\x95\\n\n&quot;\x83\\</\x94\\>\n\t<c>\xb1</c>\n</cereal>\n\n`,
    ],
    [json, '{\n    "\x94\\\\": "\x95\\\\n\\n\\"\x83\\\\",\n    "c": -79\n}'],
  ])("is saved and loaded (%#)", (format, file) => {
    expect(saved(format, item, Item, options)).toBe(file);
    expect(format.decode(raw(file), Item, options)).toEqual(item);
  });

  test("is spelt in name = value as in JSON", () => {
    expect(saved(nameValue, "表n", t.string, { stringEncoding: "sjis" })).toBe(
      'value0 = "\x95\\\\n"\n',
    );
  });
});

describe.each(textFormats)("$name", ({ format }) => {
  const Texts = t.record(t.string);

  test.each(SAMPLES)("in %s, what saves loads, as bytes and as a string", (label, text) => {
    const options = { stringEncoding: label };
    const value = { [text]: ` <${text.repeat(3000)}"\r` };
    expect(format.decode(raw(saved(format, value, Texts, options)), Texts, options)).toEqual(value);
    expect(format.encode(value, Texts, options)).toBe(format.encode(value, Texts));
    expect(format.decode(format.encode(value, Texts, options), Texts, options)).toEqual(value);
  });

  test("a character that the encoding lacks is an error, in a name too", () => {
    const options = { stringEncoding: "latin1" };
    const reason = '"€", which the stringEncoding latin1 lacks';
    expectError(() => saved(format, "5 €", t.string, options), "encoding", reason);
    expectError(() => format.encode("5 €", t.string, options), "encoding", reason);
    expectError(() => format.encode(1, t.int32, { ...options, name: "名" }), "encoding", "lacks");
  });

  test("half a surrogate pair is refused, or becomes ? on request", () => {
    const options = { stringEncoding: "latin1", loneSurrogates: "replace" };
    expectError(() => saved(format, "\ud83d", t.string, { stringEncoding: "gb18030" }), "encoding");
    expect(saved(format, "a\ud83d", t.string, options)).toContain("a?");
    expect(format.encode("a\ud83d", t.string, options)).toContain("a?");
  });

  test("bytes that are not in the encoding are an error, whose way out works", () => {
    const file = raw(saved(format, "\x95", t.string, { stringEncoding: "latin1" }));
    expectError(() => format.decode(file, t.string), "encoding", "set stringEncoding");
    const load = (stringEncoding) => format.decode(file, t.string, { stringEncoding });
    expectError(() => load("shift_jis"), "encoding", /not shift_jis.*"latin1"/);
    expect(load("latin1")).toBe("\x95");
  });

  test("a byte-order mark overrides the option", () => {
    const text = `\ufeff${format.encode("é", t.string)}`;
    for (const file of [Buffer.from(text), Buffer.from(text, "utf16le")])
      expect(format.decode(file, t.string, { stringEncoding: "latin1" })).toBe("é");
  });

  test("a sink does not pass such bytes off as UTF-8", () => {
    const sink = saveTo(format, { stringEncoding: "latin1" }, (ar) =>
      ar.save(null, "Ã©", t.string),
    );
    expectError(() => sink.text(), "encoding", "use bytes()");
  });

  test.each(["klingon", "utf-16", 5])("%j is refused as the encoding", (stringEncoding) => {
    const text = format.encode(1, t.int32, { stringEncoding: "UTF8" });
    expectError(() => format.encode(1, t.int32, { stringEncoding }), "misuse", "stringEncoding");
    for (const input of [text, Buffer.from(text)])
      expectError(
        () => format.decode(input, t.int32, { stringEncoding }),
        "misuse",
        "stringEncoding",
      );
  });
});

test("an escape above ASCII is that character, whatever the encoding", () => {
  const options = { stringEncoding: "shift_jis" };
  expect(json.decode(raw('{"s":"\x82\xa0\\u00e9\x95\\u005c"}'), t.string, options)).toBe("あé表");
  expect(xml.decode(raw(xmlOf("<s>\x82\xa0&#233;\x95&#92;</s>")), t.string, options)).toBe("あé表");
});

test("with latin1, XML holds any char", () => {
  const options = { stringEncoding: "latin1", indent: 0 };
  const file = xmlOf("<value0>\x95</value0>");
  expect(saved(xml, "\x95", t.char, options)).toBe(file);
  expect(xml.decode(raw(file), t.char, options)).toBe("\x95");
  expectError(
    () => xml.encode("\x95", t.char, { stringEncoding: "sjis" }),
    "out_of_range",
    "latin1",
  );
});

test("XML attributes are encoded too", () => {
  const sink = saveTo(xml, { stringEncoding: "latin1" }, (ar) => ar.appendAttribute("é", "<é\n"));
  expect(Buffer.from(sink.bytes()).toString("latin1")).toContain('<cereal é="&lt;é&#10;"/>');
});
