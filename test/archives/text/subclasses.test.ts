import {
  JSONInputArchive,
  JSONOutputArchive,
  defineFormat,
  json,
  nameValue,
  t,
  xml,
} from "cereal-ts";

describe("a subclass of a text archive", () => {
  test("may have members with everyday names", () => {
    class Output extends JSONOutputArchive {
      round(value: number) {
        return Number(value.toFixed(2));
      }
      writeFloat(value, kind) {
        super.writeFloat(this.round(value), kind);
      }
    }
    class Input extends JSONInputArchive {
      observed = [];
      parsedText = "";
      parsedDocument = null;
      loadFirst = true;
    }
    const format = defineFormat({ name: "mine", isText: true, Output, Input });
    const text = format.encode(1.23456, t.number, { indent: 0 });
    expect(text).toBe('{"value0":1.23}');
    expect(format.decode(text, t.oneOf(t.string, t.number))).toBe(1.23);
  });

  test.each([
    [json, {}],
    [json, { plain: true }],
    [xml, { inline: true }],
    [nameValue, { name: "point" }],
  ])("has its load called by decode (%#)", (base: typeof json, options) => {
    const Point = t.struct({ x: t.int32 });
    const types = [];
    class Input extends base.Input {
      load(name, type) {
        types.push(type);
        return Object.freeze(super.load(name, type));
      }
    }
    const format = defineFormat({ name: "mine", isText: true, Output: base.Output, Input });
    const point = format.decode(base.encode({ x: 1 }, Point, options), Point, options);
    expect([point, Object.isFrozen(point), types]).toEqual([{ x: 1 }, true, [Point]]);
  });
});
