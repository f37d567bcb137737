// A user's test. jsdom has no TextEncoder or TextDecoder, and its Uint8Array is not Node's.
/* global test, expect */

const cereal = require("cereal-ts");
const { fileStorage, loadFileSync, saveFileSync } = require("cereal-ts/node");
const { openStore } = require("cereal-ts/store");
const { assertRoundTrip } = require("cereal-ts/testing");

const { t } = cereal;
const Note = t.struct({ short: t.string, long: t.string, bytes: t.bytes });
const note = { short: "é𠮷", long: "añ€𠮷".repeat(20_000), bytes: Uint8Array.of(1, 2, 255) };

test("strings are UTF-8", () => {
  expect([...cereal.binary.encode("é", t.string)]).toEqual([2, 0, 0, 0, 0, 0, 0, 0, 0xc3, 0xa9]);
});

test.each(["binary", "portableBinary", "json", "xml", "nameValue"])("%s works", (name) => {
  const format = cereal[name];
  expect(format.decode(format.encode(note, Note), Note)).toEqual(note);
  for (const gzip of [false, true]) {
    saveFileSync("note", note, Note, { format, gzip });
    expect(loadFileSync("note", Note, { format, gzip })).toEqual(note);
  }
});

test("a sink gives its text", () => {
  const sink = new cereal.MemorySink();
  new cereal.JSONOutputArchive(sink, { indent: 0 }).save("a", "é", t.string).close();
  expect(sink.text()).toBe('{"a":"é"}');
});

test("the XML parser loads", () => {
  const text = "<cereal><v note = 'a &amp; b'>7</v></cereal>";
  expect(cereal.xml.decode(text, t.int32, { name: "v" })).toBe(7);
});

test.each(["json", "binary"])("a store keeps its state as %s", async (name) => {
  const storage = globalThis.document ? localStorage : fileStorage("data");
  const open = () =>
    openStore(storage, name, t.string, { initial: () => "", format: cereal[name] });
  const store = await open();
  store.set("é𠮷");
  await store.close();
  expect((await open()).value).toBe("é𠮷");
});

test("assertRoundTrip passes a whole value, and finds a forgotten field", () => {
  assertRoundTrip(note, Note);
  expect(() => assertRoundTrip({ ...note, extra: 1 }, Note)).toThrow("extra");
});
