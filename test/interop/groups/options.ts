import { type JSONOutputArchive, type XMLOutputArchive, t } from "cereal-ts";
import { BINARY, group } from "./group";

const layout = { rows: [t.vector(t.vector(t.int32)), [[1, 2], []]], text: [t.string, " a "] };

const annotated = t.custom<number>({
  save(ar, weight) {
    (ar as unknown as XMLOutputArchive).appendAttribute("unit", "kg & <g>");
    ar.save("weight", weight, t.int32);
    (ar as unknown as XMLOutputArchive).appendAttribute("late", "yes");
  },
  load: (ar) => ar.load("weight", t.int32),
});

const row = t.custom<[number, string]>({
  save(ar, [number, text]) {
    (ar as unknown as JSONOutputArchive).makeArray();
    ar.save(null, number, t.int32).save(null, text, t.string);
  },
  load: (ar) => [ar.load(null, t.int32), ar.load(null, t.string)],
});

const json = (options = {}) => ({ endings: ["json"], options });
const xml = (options = {}) => ({ endings: ["xml"], options });
const doubles = (...values) => ({ values: [t.vector(t.float64), values] });

/** What both programs save with a precision of 3. The groups below hold what is left of it. */
export const FRACTIONS = { values: [3.14159, -2.9999, 0.0004, 1e-9, 1234.5, 0.125, 1.5e30] };

export const options = [
  group("indent-2", layout, json({ indent: 2 })),
  group("indent-tab", layout, json({ indent: "\t" })),
  group("indent-0", layout, json({ indent: 0 })),
  group("indent-0", layout, xml({ indent: false })),
  group("no-size-attributes", layout, xml({ sizeAttributes: false })),
  group("precision", doubles(3.141, -2.999, 0, 0, 1234.5, 0.125, 1.5e30), json({ precision: 3 })),
  group("precision", doubles(3.14, -3, 0.0004, 1e-9, 1230, 0.125, 1.5e30), xml({ precision: 3 })),
  group(
    "output-type",
    {
      bool: [t.bool, true],
      char: [t.char, "c"],
      int8: [t.int8, 1],
      uint8: [t.uint8, 2],
      int16: [t.int16, 3],
      uint16: [t.uint16, 4],
      int32: [t.int32, 5],
      uint32: [t.uint32, 6],
      int64: [t.int64, 7n],
      uint64: [t.uint64, 8n],
      longLong: [t.longLong, 9n],
      ulongLong: [t.ulongLong, 10n],
      float32: [t.float32, 11],
      float64: [t.float64, 12],
      longDouble: [t.longDouble, 13],
      string: [t.string, " s"],
      vector: [t.vector(t.int32), [14]],
    },
    xml({ outputType: true }),
  ),
  group("attributes", { parcel: [annotated, 3] }, xml()),
  group("make-array", { row: [row, [1, "one"]] }, json()),
  group("nothing", {}, { endings: [...BINARY, "xml"] }),
];
