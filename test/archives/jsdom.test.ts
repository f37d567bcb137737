/** @jest-environment jsdom */

import * as cereal from "cereal-ts";
import { JSONOutputArchive, MemorySink, binary, json, t } from "cereal-ts";

const Strings = t.vector(t.string);
const texts = ["", "a%41", "\ufeffé€😀", "a".repeat(300), "é€😀%".repeat(9000)];
const stored = (...bytes) => Uint8Array.of(bytes.length, 0, 0, 0, 0, 0, 0, 0, ...bytes);

test("this environment has no text codecs", () => {
  expect([typeof TextEncoder, typeof TextDecoder]).toEqual(["undefined", "undefined"]);
});

test.each(["binary", "portableBinary", "json", "xml", "nameValue"])("%s keeps strings", (name) => {
  const format = cereal[name];
  expect(format.decode(format.encode(texts, Strings), Strings)).toEqual(texts);
});

test("long strings are the UTF-8 of Buffer", () => {
  for (const text of texts) {
    expect([...binary.encode(text, t.string).subarray(8)]).toEqual([...Buffer.from(text)]);
    expect(json.decode(Buffer.from(JSON.stringify({ text })), t.string)).toBe(text);
  }
});

test("a sink gives its text", () => {
  const sink = new MemorySink();
  const ar = new JSONOutputArchive(sink, { indent: 0 });
  ar.save("s", "é😀", t.string);
  ar.close();
  expect(sink.text()).toBe('{"s":"é😀"}');
});

test.each([[[0xe9]], [[0xc0, 0x80]], [[0xed, 0xa0, 0x80]], [[0xf4, 0x90, 0x80, 0x80]]])(
  "%j is not UTF-8",
  (bytes) => {
    const input = stored(...Array(100).fill(0x61), ...bytes);
    expect(() => binary.decode(input, t.string)).toThrow("not UTF-8");
  },
);

test("half a surrogate pair is refused, or replaced on request", () => {
  const text = `${"a".repeat(300)}\ud83d`;
  expect(() => binary.encode(text, t.string)).toThrow("half a surrogate pair");
  const bytes = binary.encode(text, t.string, { loneSurrogates: "replace" });
  expect([...bytes.subarray(-4)]).toEqual([0x61, 0xef, 0xbf, 0xbd]);
});

test("what Windows saves loads: UTF-16 and windows-1252", () => {
  expect(json.decode(Buffer.from('\ufeff{"s":"é😀"}', "utf16le"), t.string)).toBe("é😀");
  const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><cereal><s>\xe9</s></cereal>';
  expect(cereal.xml.decode(Buffer.from(declared, "latin1"), t.string)).toBe("é");
  const input = Buffer.from('{"s":"\x80"}', "latin1");
  expect(json.decode(input, t.string, { stringEncoding: "windows-1252" })).toBe("€");
  expect(() => json.decode(input, t.string, { stringEncoding: "gbk" })).toThrow("TextDecoder");
});
