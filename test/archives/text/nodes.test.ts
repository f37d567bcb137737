import { t } from "cereal-ts";
import { expectError, savedBy, textFormats } from "../../support/formats";
import { documentOf } from "./samples";

describe.each(textFormats)("$name", ({ format, name, Output, Input }) => {
  const inNode = (use) => () =>
    savedBy(Output, (ar) => {
      ar.startNode();
      use(ar);
      ar.finishNode();
    });

  test("a size tag must match the values that follow it", () => {
    expectError(
      inNode((ar) => (ar.size(2), ar.save(null, 1, t.int32))),
      "misuse",
      "says 2, but its node holds 1",
    );
  });

  test("a size tag must come first, and once", () => {
    expectError(
      inNode((ar) => ar.save(null, 1, t.int32).size(1)),
      "misuse",
      "must come first",
    );
    expectError(
      inNode((ar) => (ar.size(0), ar.size(0))),
      "misuse",
      "must come first",
    );
  });

  test.each([-1, 1.5, 65, "x", " \t", "\n"])("refuses the indent %j", (indent) => {
    expectError(() => format.encode(1, t.int32, { indent }), "misuse", "indent");
  });

  test("indents every level, however deep", () => {
    let [type, value] = [t.int32, 7];
    for (let level = 0; level < 40; level++) [type, value] = [t.struct({ a: type }), { a: value }];
    for (const indent of [1, 3, 64]) {
      const text = format.encode(value, type, { indent });
      const line = text.split("\n").find((each) => each.includes("7"));
      expect(line.search(/\S/)).toBe(indent * (name === "nameValue" ? 40 : 41));
      expect(format.decode(text, type)).toEqual(value);
    }
  });

  test("a file of nothing but tiny values loads", () => {
    const values = Array.from({ length: 5000 }, (_, index) => index % 10);
    const text = {
      json: `{"v":[${values}]}`,
      xml: `<cereal><v>${values.map((value) => `<i>${value}</i>`).join("")}</v></cereal>`,
      nameValue: `v=[${values}]`,
    }[name];
    expect(format.decode(text, t.vector(t.int32))).toEqual(values);
  });

  test("a binary value is base64 under its name", () => {
    const bytes = savedBy(Output, (ar) => ar.saveBinaryValue(Uint8Array.of(1, 2, 3, 4), "b"));
    expect(Buffer.from(bytes).toString()).toMatch(/b(": "|>| = ")AQIDBA==["<]/);
    expect([...new Input(bytes).loadBinaryValue(4, "b")]).toEqual([1, 2, 3, 4]);
  });

  test("progress rises to the size of the input", () => {
    const text = documentOf(
      format,
      Array.from({ length: 10_000 }, () => ["item", [["n", 1]]]),
    );
    const Item = t.struct({ n: t.int32 });
    const reports = [];
    const ar = new Input(text, { onProgress: (...report) => reports.push(report) });
    while (ar.has(null)) ar.load(null, Item);
    ar.close();
    expect(reports.length).toBeGreaterThan(2);
    expect(reports).toEqual(reports.toSorted(([a], [b]) => a - b));
    expect(reports.at(-1)).toEqual([text.length, text.length]);
  });
});
