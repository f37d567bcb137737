// Small samples of what hooks write. Each is tested for its meaning and its typing.

import { entries } from "./support";

const FIRST = 2 ** 31;
const TAG = "cereal_class_version";
const root = (value) => JSON.stringify({ value0: value });
const shared = (id, data?) => ({ ptr_wrapper: { id: data ? FIRST + id : id, data } });
const object = (classId, name, id, data) => ({
  polymorphic_id: name ? FIRST + classId : classId,
  polymorphic_name: name,
  ...shared(id, data),
});

export const A = { x: 1, y: 2 };

/** A file of unnamed values. */
export const unnamed = (...values) =>
  root(Object.fromEntries(values.map((value, at) => [`value${at}`, value])));

/** A list of pointers to classes of these names. */
export const classes = (...names) =>
  root(names.map((name, at) => object(at + 1, name, at + 1, { n: at })));

export const HOSTILE = [
  '"); throw 1; ("',
  "a\nb\u2028*/",
  "\x1b[2J\x01\x02",
  "__proto__",
  "constructor",
  "serialize",
  "${t}",
  "\\",
  "",
  "\u202eabc",
  "2",
  "1",
];

/** For each case, its samples. */
export const samples = {
  twoTags: [root({ a: { [TAG]: 1, n: 1 }, b: { [TAG]: 1, n: 2 }, c: { n: 3 } })],
  tagMoves: [
    root({ list: [{ [TAG]: 3, n: 1 }], last: { n: 2 } }),
    root({ list: [], last: { [TAG]: 3, n: 2 } }),
  ],
  versions: [
    root({ [TAG]: 1, name: "old", gold: 5 }),
    root({ [TAG]: 2, name: "new", at: { x: 1, y: 2 }, lives: 3 }),
  ],
  sometimes: [
    root([
      { a: 1, c: "x" },
      { a: 2, b: true, c: "y" },
    ]),
  ],
  flag: [
    root([
      { hasName: true, name: "a", n: 1 },
      { hasName: false, n: 2 },
    ]),
  ],
  cycle: [root(shared(1, { name: "a", next: shared(2, { name: "b", next: shared(1) }) }))],
  tree: [root({ name: "a", kids: [{ name: "b", kids: [{ name: "c", kids: [] }] }] })],
  variantTree: [
    root({
      op: "+",
      args: [
        { index: 0, data: 1 },
        { index: 1, data: { op: "-", args: [] } },
      ],
    }),
  ],
  renumbered: [root([shared(7, { n: 1 }), shared(3, { n: 2 }), shared(7)])],
  flatSubclass: [
    root([object(2 ** 30, undefined, 1, { id: 1 }), object(1, "Tall", 2, { id: 2, height: 3 })]),
  ],
  twinClasses: [classes("a::Map", "b::Map")],
  globalClasses: [classes("Proxy", "Event", "Error", "Record", "Type", "Root")],
  counted: [
    `{"value0":${entries(["count", 2], ["name", '"a"'], ["age", 1], ["name", '"b"'], ["age", 2], ["end", true])}}`,
  ],
  uncounted: [`{"value0":${entries(["item", 1], ["item", 2], ["item", 3], ["end", true])}}`],
  repeated: [`{"value0":${entries(["data", 1], ["data", '"one"'])}}`],
  numbered: [root({ partCount: 2, part_0: { n: 1 }, part_1: { n: 2 } })],
  entities: [
    root({
      value0: 2,
      value1: 10,
      value2: { tag: "a" },
      value3: 11,
      value4: { tag: "b" },
      value5: 1,
      value6: 10,
      value7: { hp: 5 },
    }),
  ],
  unevenEntities: [unnamed(5, 3, A, 4, A, 6, A, 8, A, 9, { x: 1 })],
  unnamedSometimes: [
    root([
      { value0: 1, a: 1, value1: "x" },
      { value0: 2, a: 2 },
    ]),
  ],
  matrix: [
    `{"value0":${entries(["n_rows", 1], ["n_cols", 2], ["state", 0], ["elem", 0.5], ["elem", 1.5])}}`,
  ],
  empty: [root({ items: [], maybe: { nullopt: true }, none: shared(0) })],
  hostile: [`{"value0":${entries(...HOSTILE.map((key): [string, string] => [key, '{"n":1}']))}}`],
  hostileClasses: [
    root(
      HOSTILE.filter((name) => !/^\d$/.test(name)).map((name, at) => ({
        ...object(at + 1, "?", at + 1, { n: at }),
        polymorphic_name: name,
      })),
    ),
  ],
  hostileRoot: [entries([HOSTILE[0], '{"a":{"ptr_wrapper":{"id":0}}}'])],
  longNames: [
    root({
      ["aRatherLongName".repeat(4)]: [
        {
          key: "k",
          value: {
            first: [{ ["anotherLongName".repeat(3)]: 1 }],
            second: { nullopt: false, data: [[0.1]] },
          },
        },
      ],
      value0: [[shared(1, { ["yetAnotherName".repeat(5)]: 1 })]],
    }),
  ],
  application: [
    JSON.stringify({
      name: "a",
      size: 1,
      tags: [],
      owner: null,
      at: "2024-01-31T12:00:00.000Z",
      byId: { 17: { n: 1 }, 4: { n: 2 } },
    }),
    JSON.stringify({
      size: 1.5,
      name: "b",
      tags: ["x", 1],
      owner: { id: 1 },
      at: "2025-01-31T12:00:00.000Z",
      byId: {},
      note: "",
    }),
  ],
  sharedScalars: [
    root({ a: shared(1, 5), b: shared(1), c: shared(2, 5), names: [shared(3, "x")], value0: 1 }),
  ],
  applicationUnion: [
    JSON.stringify([
      { type: "circle", id: 1, radius: 2 },
      { id: 2, type: "text box", text: "a", bold: true },
      { type: "text box", id: 3, text: "b" },
    ]),
  ],
  applicationSyntax: [
    JSON.stringify([
      {
        kind: "list",
        items: [{ kind: "list", items: [{ kind: "nil" }] }, { kind: "n", n: 1 }, { kind: "nil" }],
      },
    ]),
  ],
  applicationTree: [
    JSON.stringify([
      {
        title: "a",
        menu: {
          open: true,
          items: [{ title: "b", menu: { open: false, items: [{ title: "c" }] } }],
        },
      },
    ]),
  ],
  applicationKeys: [
    entries(...HOSTILE.map((key): [string, string] => [key, key === "" ? "null" : "1"])),
  ],
  typed: [
    '<cereal><value0 type="geo::Point"><x type="short">1</x><y type="float">2</y><c type="char">7</c><s type="std::__cxx11::basic_string&lt;char&gt;">3</s></value0></cereal>',
  ],
  xmlText: ["<save><version>1.10</version><code>007</code><n>3</n><e/><s></s></save>"],
};
