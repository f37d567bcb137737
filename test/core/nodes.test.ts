import { binary, BinaryOutputArchive, json, JSONInputArchive, t } from "cereal-ts";
import {
  expectError,
  formats,
  hex,
  jsonSavedBy,
  roundTrip,
  savedBy,
  textFormats,
  toJson,
} from "../support/formats";

class List {
  items = [];
  serialize(ar) {
    const size = ar.size(this.items.length);
    for (let index = 0; index < size; index++)
      this.items[index] = ar.value(null, this.items[index], t.uint8);
  }
}
const list = Object.assign(new List(), { items: [7, 8] });

test("only unnamed values are counted, and each node counts its own", () => {
  const text = jsonSavedBy((ar) => {
    ar.save(null, 1, t.uint8).save("named", 2, t.uint8);
    ar.startNode();
    ar.save(null, 3, t.uint8);
    ar.finishNode();
    ar.setNextName("given");
    ar.save(null, 4, t.uint8).save(null, 5, t.uint8);
  });
  expect(text).toBe('{"value0":1,"named":2,"value1":{"value0":3},"given":4,"value2":5}');
});

test("an unnamed load takes the value after the one read last", () => {
  const ar = new JSONInputArchive('{"a":1,"b":2,"c":3}');
  expect([ar.load("b", t.uint8), ar.load(null, t.uint8), ar.load("a", t.uint8)]).toEqual([2, 3, 1]);
});

test("a size tag makes an array in JSON, and is a uint64 in binary", () => {
  expect(toJson(list, List)).toBe("[7,8]");
  expect(binary.encode(list, List)).toEqual(hex("0200000000000000 07 08"));
});

test("a binary value is raw in binary, and base64 in text", () => {
  const save = (ar) => ar.saveBinaryValue(hex("0102ff"), "blob").saveBinaryValue(hex("00"));
  expect(savedBy(BinaryOutputArchive, save)).toEqual(hex("0102ff 00"));
  expect(jsonSavedBy(save)).toBe('{"blob":"AQL/","value0":"AA=="}');
});

test("the root is value0, or has a name, or is inline", () => {
  const type = t.struct({ a: t.uint8 });
  for (const [options, text] of [
    [{}, '{"value0":{"a":1}}'],
    [{ name: "root" }, '{"root":{"a":1}}'],
    [{ inline: true }, '{"a":1}'],
  ]) {
    expect(json.encode({ a: 1 }, type, { indent: 0, ...options })).toBe(text);
    expect(json.decode(text, type, options)).toEqual({ a: 1 });
  }
});

describe.each(formats)("$name", ({ format, Output, Input, isText }) => {
  const opened = (save) => new Input(savedBy(Output, save));

  test("a hook loads as many items as its size tag says", () => {
    expect(roundTrip(format, list, List)).toStrictEqual(list);
  });

  test("nodes made by hand can be walked", () => {
    const ar = opened((ar) => {
      ar.setNextName("outer");
      ar.startNode();
      ar.save("inner", 3, t.uint8);
      ar.finishNode();
    });
    expect([ar.getNodeName(), ar.has("outer"), ar.has("inner")]).toEqual([
      isText ? "outer" : null,
      true,
      !isText,
    ]);
    ar.startNode();
    expect(ar.load("inner", t.uint8)).toBe(3);
    expect(ar.getNodeName()).toBeNull();
    ar.finishNode();
    ar.close();
  });

  test("binary values come back, but not at a greater size", () => {
    const ar = opened((ar) => ar.saveBinaryValue(hex("0102"), "a").saveBinaryValue(hex("03")));
    expect(ar.loadBinaryValue(2, "a")).toEqual(hex("0102"));
    expect(() => ar.loadBinaryValue(2)).toThrow(/expected 2/);
  });

  test.each([
    ["a negative size", (ar) => ar.size(-1), "a whole number"],
    ["a fractional size", (ar) => ar.size(1.5), "a whole number"],
    ["a name that is no string", (ar) => ar.save(1, 1, t.uint8), "a name or null"],
    ["a forgotten name", (ar) => ar.save(1, t.uint8), "expected a type"],
    ["finishNode at the root", (ar) => ar.finishNode(), "without a startNode"],
    ["an unfinished node", (ar) => ar.startNode(), "needs a finishNode"],
  ])("saving refuses %s", (_, use, text) => {
    expectError(() => savedBy(Output, use), "misuse", text);
  });
});

describe.each(textFormats)("a size tag in $name", ({ Output }) => {
  test.each([
    ["must come first", (ar) => ar.save(null, 1, t.uint8).size(1)],
    ["says 2, but its node holds 0", (ar) => ar.size(2)],
  ])("%s", (text, use) => {
    const type = t.custom({ save: use, load() {} });
    expectError(() => savedBy(Output, (ar) => ar.save(null, 0, type)), "misuse", text);
  });
});
