import { binary, json, t, xml } from "cereal-ts";
import globals from "globals";
import { A, HOSTILE, classes, samples, unnamed } from "./samples";
import { attempt, entries, moduleFor } from "./support";

/** The module for a case, and a function that loads any JSON with it. */
function use(name: keyof typeof samples) {
  const module = moduleFor(samples[name]);
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  const load = (text = samples[name][0]): any =>
    json.decode(text, module.Root, { ...module.options, unknownFields: "error" });
  const save = (value) => json.encode(value, module.Root, { ...module.options, indent: 0 });
  return { ...module, load, save };
}

test("a module is a few named declarations", () => {
  const sample =
    '{"sensor": {"cereal_class_version": 2, "readings": [{"at": 5, "heat": 0.10000000149011612}]}}';
  expect(moduleFor(sample).text.split("\n\n").slice(1).join("\n\n"))
    .toBe(`import { t } from "cereal-ts";

export const Reading = t.struct({
  at: t.int32, // width guessed
  heat: t.float32,
});
export type Reading = t.Infer<typeof Reading>;

export const Root = t.struct({
  readings: t.vector(Reading),
}, { version: 2 });
export type Root = t.Infer<typeof Root>;

export const options = { name: "sensor" } as const;
`);
});

describe("versions", () => {
  test("each tag has a declaration, and an untagged instance shares one", () => {
    const { text } = use("twoTags");
    expect(text.match(/version: 1/g)).toHaveLength(2);
    expect(text).toMatch(/a: A,\s+b: B,\s+c: [AB],/);
  });

  test("a tag may be in another place in each sample", () => {
    expect(use("tagMoves").text.match(/version: 3/g)).toHaveLength(1);
  });

  test("samples of two versions give one class, which upgrades the older", () => {
    const { load, save } = use("versions");
    expect(load().gold).toBe(5);
    expect(save(load())).toBe(
      '{"value0":{"cereal_class_version":2,"name":"old","at":{"x":0,"y":0},"lives":0}}',
    );
  });
});

describe("fields that only some instances have", () => {
  test("stay absent, and keep their place", () => {
    const { load, text } = use("sometimes");
    expect(load().map(Object.keys)).toEqual([
      ["a", "c"],
      ["a", "b", "c"],
    ]);
    expect(text).toContain("b: t.maybe(t.bool),");
  });

  test("follow their flag, in binary too", () => {
    const { load, Root } = use("flag");
    expect([...binary.encode(load().slice(1), Root)]).toEqual([
      1, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0,
    ]);
  });
});

describe("graphs", () => {
  test("a cycle has one class", () => {
    const { load, text } = use("cycle");
    const first = load();
    expect(first.next.next).toBe(first);
    expect(text.match(/export class/g)).toHaveLength(1);
  });

  test("a tree may be deeper than its sample", () => {
    const tree = (depth) => ({ name: "", kids: depth ? [tree(depth - 1)] : [] });
    expect(use("tree").load(JSON.stringify({ value0: tree(6) }))).toEqual(tree(6));
  });

  test("ids may be in any order", () => {
    const [a, b, c] = use("renumbered").load();
    expect([a === c, a === b]).toEqual([true, false]);
  });

  test("a subclass may save its base's fields itself", () => {
    const [base, tall] = use("flatSubclass").load();
    expect(tall).toBeInstanceOf(base.constructor);
    expect({ ...tall }).toEqual({ id: 2, height: 3 });
  });

  test("classes that look alike stay apart", () => {
    expect(
      use("twinClasses")
        .load()
        .map((each) => each.constructor.name),
    ).toEqual(["AMap", "BMap"]);
  });

  test("a long chain gives one declaration", () => {
    const Link = t.struct({ n: t.int32, next: t.shared(t.lazy(() => Link)) });
    let head = null;
    for (let n = 0; n < 300; n++) head = { n, next: head };
    expect(
      moduleFor(json.encode(head, Link, { indent: 0 })).text.match(/export class/g),
    ).toHaveLength(1);
  });
});

describe("loops load other counts than the sample's", () => {
  const root = (...pairs) => `{"value0":${entries(...pairs)}}`;

  test.each([
    [
      "counted",
      root(["count", 1], ["name", '"z"'], ["age", 9], ["end", false]),
      { name: ["z"], age: [9], end: false },
    ],
    ["uncounted", root(["item", 7], ["end", true]), { item: [7], end: true }],
    ["numbered", root(["partCount", 1], ["part_0", '{"n":4}']), { part: [{ n: 4 }] }],
    [
      "matrix",
      root(["n_rows", 1], ["n_cols", 1], ["state", 0], ["elem", 2.5]),
      { n_rows: 1, n_cols: 1, state: 0, elem: [2.5] },
    ],
    [
      "entities",
      root(["value0", 0], ["value1", 1], ["value2", 3], ["value3", '{"hp":1}']),
      { items: [], items2: [], items3: [3], items4: [{ hp: 1 }] },
    ],
  ] as const)("%s", (name, text, value) => {
    const { load, save } = use(name);
    expect({ ...load(text) }).toEqual(value);
    expect(save(load(text))).toBe(text);
  });

  test("but refuse what they would lose or misread", () => {
    const { load, save } = use("matrix");
    expect(() => save(Object.assign(load(), { elem: [1, 2, 3] }))).toThrow(
      "too many items in elem",
    );
    expect(() => binary.decode(Uint8Array.of(1), use("uncounted").Root)).toThrow(
      "binary needs a count",
    );
  });

  test("a name that repeats with another type is two fields", () => {
    expect({ ...use("repeated").load() }).toEqual({ data: 1, data2: "one" });
  });
});

describe("a count before ids and items", () => {
  const load = (text) => {
    const { Root, options } = moduleFor(text);
    return json.decode(text, Root, options);
  };

  test.each([
    ["the last lacks a key", [A, A, A, A, { x: 1 }]],
    ["the first lacks a key", [{ y: 1 }, A, A, A, A]],
    ["one has a key more", [A, A, A, A, { ...A, z: 3 }]],
    ["one has another key", [A, A, A, A, { x: 1, z: 3 }]],
    ["one is empty", [A, A, A, A, {}]],
  ])("is found where %s", (_, items) => {
    const ids = [3, 4, 6, 8, 9];
    const values = [5, ...ids.flatMap((id, at) => [id, items[at]])];
    expect({ ...load(unnamed(...values)) }).toEqual({ items: ids, items2: items });
    expect({ ...load(unnamed(...values, 1, 4, { hp: 7 })) }).toEqual({
      items: ids,
      items2: items,
      items3: [4],
      items4: [{ hp: 7 }],
    });
  });

  test("grows with the items, and no id changes", () => {
    const { load, save } = use("unevenEntities");
    const value = load();
    value.items.push(10);
    value.items2.push(A);
    expect(save(value)).toBe(unnamed(6, 3, A, 4, A, 6, A, 8, A, 9, { x: 1 }, 10, A));
  });

  test("is marked as a guess until a sample with another count confirms it", () => {
    const [two, three] = [unnamed(2, 7, A, 8, A), unnamed(3, 7, A, 8, A, 9, A)];
    expect(moduleFor(two).text).toContain("// Taken for a count");
    expect(moduleFor([two, three]).text).not.toContain("// Taken for a count");
    expect(use("counted").text).not.toContain("// Taken for a count");
  });
});

describe("names of classes", () => {
  const namesOf = (...names) => {
    const text = classes(...names);
    const { Root, options } = moduleFor(text);
    return (json.decode(text, Root, options) as object[]).map((each) => each.constructor.name);
  };

  test.each([
    [
      ["geo::Circle", "ui::Button"],
      ["Circle", "Button"],
    ],
    [
      ["geo::Link", "net::Link", "Link"],
      ["GeoLink", "NetLink", "Link"],
    ],
    [
      ["a::detail::Link", "b::detail::Link", "b::io::Link"],
      ["ADetailLink", "BDetailLink", "IoLink"],
    ],
    [
      ["N3geo4LinkE", "N3net4LinkE"],
      ["GeoLink", "NetLink"],
    ],
    [
      ["Pool<a::Id>", "Pool<b::Id>", "x::Pool<int>"],
      ["PoolAId", "PoolBId", "PoolInt"],
    ],
    [
      ["net::Proxy", "Event", "class ui::Window"],
      ["NetProxy", "EventData", "UiWindow"],
    ],
  ])("%j are %j", (given, expected) => {
    expect(namesOf(...given)).toEqual(expected);
  });

  test("hide no global of JavaScript", () => {
    const all = Object.keys(globals.es2025).filter((name) => /^[A-Z]/.test(name));
    expect(namesOf(...all)).toEqual(all.map((name) => `${name}Data`));
  });
});

test("containers that nest without end are refused", () => {
  expect(() => attempt("[".repeat(1700) + "]".repeat(1700))).toThrow(
    "sample: containers are nested too deeply to declare (line 1, column 1601)",
  );
});

test("what no sample shows has a comment, and is refused when it comes", () => {
  const { text, load } = use("empty");
  expect(text).toContain("items: t.vector(Unknown), // no sample has a value here");
  expect(() => load(samples.empty[0].replace("[]", "[{}]"))).toThrow(
    "items[0]: a hook threw: no sample had a value here",
  );
});

test("names stay data", () => {
  const { load, save } = use("hostile");
  expect(Object.keys(JSON.parse(save(load())).value0).sort()).toEqual(HOSTILE.toSorted());
  expect(Object.getPrototypeOf(load()).constructor.name).toBe("Root");
  for (const name of ["hostile", "hostileClasses", "hostileRoot", "applicationKeys"] as const)
    expect(use(name).text).toMatch(/^[\n -~]+$/);
});

test("an application's JSON gets the types of TypeScript", () => {
  const { text, options } = use("application");
  expect(options).toEqual({ plain: true });
  expect(text).toContain(`export const Root = t.struct({
  name: t.string,
  size: t.number,
  tags: t.vector(t.oneOf(t.string, t.number)),
  owner: t.nullable(Owner),
  at: t.date,
  byId: t.record(ByIdItem),
  note: t.maybe(t.string),
});`);
  const menu = (depth) =>
    depth ? { title: "", menu: { open: true, items: [menu(depth - 1)] } } : { title: "" };
  expect(use("applicationTree").load(JSON.stringify([menu(5)]))).toEqual([menu(5)]);
});

test("fields that depend on a tag make a union", () => {
  expect(use("applicationUnion").text).toContain(`t.union("type", {
  circle: t.struct({
    id: t.number,
    radius: t.number,
  }),
  "text box": t.struct({
    id: t.number,
    text: t.string,
    bold: t.maybe(t.bool),
  }),
});`);
  const nested = (depth) =>
    depth ? { kind: "list", items: [nested(depth - 1)] } : { kind: "nil" };
  const { load, text } = use("applicationSyntax");
  expect(text).toContain('t.union("kind"');
  expect(load(JSON.stringify([nested(5)]))).toEqual([nested(5)]);
  expect(moduleFor('[{"type":"a","n":1},{"type":"b","n":2}]').text).toContain("type: t.string");
});

test("a number or string behind a shared pointer keeps its identity", () => {
  const { a, b, c, names } = use("sharedScalars").load();
  expect([a, c, names]).toEqual([{ value: 5 }, { value: 5 }, [{ value: "x" }]]);
  expect(b).toBe(a);
  expect(c).not.toBe(a);
});

test("a name that is reserved gets a word, not a number", () => {
  expect(moduleFor('{"scene":{"root":{"x":1.0}}}').text).toContain("root: SceneRoot,");
  expect(moduleFor('{"value0":{"map":{"x":1.0}}}').text).toContain("map: MapData,");
});

test("an array of floats is one in JSON and XML together", () => {
  const { text } = moduleFor([
    '{"v":{"value0":0.5,"value1":1.0}}',
    "<cereal><v><value0>0.5</value0><value1>1</value1></v></cereal>",
  ]);
  expect(text).toContain("Root = t.array(t.float64, 2)");
});

describe("XML", () => {
  test("type attributes give widths and names", () => {
    expect(use("typed").text).toContain(
      "Point = t.struct({\n  x: t.int16,\n  y: t.float32,\n  c: t.char,\n  s: t.string,\n})",
    );
  });

  test("text that would change as a number stays text", () => {
    const { Root, options } = use("xmlText");
    expect(xml.decode(samples.xmlText[0], Root, options)).toEqual({
      version: "1.10",
      code: "007",
      n: 3,
      e: {},
      s: "",
    });
  });
});

describe("the check fails, with the place, for", () => {
  test.each([
    [
      "a pointer to nothing",
      '{"a":{"ptr_wrapper":{"id":4}}}',
      /^sample: a: .*\(line 1, column 27\)$/,
    ],
    [
      "a number that no type holds",
      '{"value0":[0.5,\n9007199254740993]}',
      /^sample: value0\[1\]: 9007199254740993 is saved as 9007199254740992.0 \(line 2, column 1\)$/,
    ],
    [
      "an optional number that two pointers share",
      '{"value0":[{"ptr_wrapper":{"id":2147483649,"data":{"nullopt":false,"data":1}}},{"ptr_wrapper":{"id":1}}]}',
      /\[1\]: the pointer is saved as pointing to another object \(line 1, column 80\)/,
    ],
    [
      "two versions in one list",
      '{"value0":[{"cereal_class_version":1},{"cereal_class_version":2}]}',
      /\[0\]: .*version/,
    ],
  ])("%s", (_, sample, message) => {
    expect(attempt(sample).failure.message).toMatch(message);
  });
});
