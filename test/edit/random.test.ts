import { edit, json, nameValue, t, xml } from "cereal-ts";
import fc from "fast-check";
import { typedValues } from "../support/random-types";
import { beginEdit } from "../../src/edit/session";
import { runs } from "../support/runs";

const numRuns = runs(60);
const ways = [
  ["json", json, {}],
  ["json on one line", json, { indent: 0 }],
  ["plain json", json, { plain: true }],
  ["xml", xml, {}],
  ["xml with types, in spaces", xml, { indent: 2, outputType: true }],
  ["name = value", nameValue, {}],
];

const twoValues = typedValues(["a", "b", "value0", "data"]).chain(([type, value]) =>
  fc.tuple(fc.constant(type), fc.constant(value), type.values),
);

/** The texts of both values, unless the format refuses one of them. */
function encoded(format, type, values, options) {
  try {
    return values.map((value) => format.encode(value, type, options));
  } catch {
    return fc.pre(false);
  }
}

describe.each(ways)("%s", (_name, format, options) => {
  // A list in name = value stays on one line, or on several, whatever its items become.
  const withoutIds = (text) =>
    (format === nameValue
      ? text.replace(/\s*([[\]{},])\s*/g, "$1").replace(/\n +/g, " ")
      : text
    ).replace(/\b\d{10}\b/g, "id");

  test("turning one random value into another gives the text of a save, but for ids", () => {
    fc.assert(
      fc.property(twoValues, ([{ type }, first, second]) => {
        const Root = t.struct({ item: type });
        const [text, expected] = encoded(
          format,
          Root,
          [{ item: first }, { item: second }],
          options,
        );
        expect(edit(format, text, Root, () => {}, options)).toBe(text);
        const edited = edit(format, text, Root, (root) => void (root.item = second), options);
        expect(withoutIds(edited)).toBe(withoutIds(expected));
      }),
      { seed: 1, numRuns },
    );
  });

  test("a fresh value at the root loads as that value", () => {
    fc.assert(
      fc.property(twoValues, ([{ type }, first, second]) => {
        const [text, expected] = encoded(format, type, [first, second], options);
        const edited = beginEdit(format, text, type, options).finish(second);
        expect(format.encode(format.decode(edited, type, options), type, options)).toBe(expected);
      }),
      { seed: 2, numRuns },
    );
  });
});
