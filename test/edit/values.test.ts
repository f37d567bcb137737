import { binary, edit, json, nameValue, t, xml } from "cereal-ts";
import { beginEdit } from "../../src/edit/session";
import { expectError } from "../support/formats";

const i = t.int32;
const S = t.struct;
const V = "cereal_class_version";
const FIRST = 2 ** 31;
const plain = { plain: true };

/** Edits the JSON of `stored`, and parses the result. */
function edited(stored, type, change, options = {}) {
  return JSON.parse(edit(json, JSON.stringify(stored), type, change, { ...plain, ...options }));
}

/** The same for a fresh value, as a store has. */
function replaced(stored, type, make, options = {}) {
  const session = beginEdit(json, JSON.stringify(stored), type, { ...plain, ...options });
  return JSON.parse(session.finish(make(structuredClone(session.value))) as string);
}

describe("defaults", () => {
  const Type = S({ a: t.withDefault(i, 1), b: t.withDefault(t.vector(i), []), c: i });

  test("an absent field stays absent until it changes", () => {
    expect(edited({ c: 0 }, Type, (v) => v.c++)).toEqual({ c: 1 });
    expect(edited({ c: 0 }, Type, (v) => v.b.push(5))).toEqual({ b: [5], c: 0 });
    expect(edited({ a: 2, c: 0 }, Type, (v) => v.a--)).toEqual({ a: 1, c: 0 });
  });

  test("writesDefaults writes it", () => {
    const options = { writesDefaults: true };
    expect(replaced({ c: 0, x: 1 }, Type, (v) => v, options)).toEqual({ a: 1, b: [], c: 0, x: 1 });
  });
});

describe("items", () => {
  const Todos = t.vector(S({ text: t.string, done: t.bool, rank: i }));
  const [a, b, c] = ["a", "b", "c"].map((text, x) => ({ text, done: false, rank: 1, x }));
  const d = { text: "d", done: false, rank: 1 };

  test("a new item in the place of a removed one gets nothing of it", () => {
    const other = { ...d, rank: 2, done: true };
    expect(edited([a, b], Todos, (v) => (v[1] = other))).toEqual([a, other]);
  });

  test("a changed copy does", () => {
    expect(edited([a, b], Todos, (v) => (v[1] = { ...v[1], rank: 2 }))).toEqual([
      a,
      { ...b, rank: 2 },
    ]);
  });

  test("items that differ only in what is undeclared can swap", () => {
    expect(edited([a, { ...a, x: 9 }], Todos, (v) => v.reverse())).toEqual([{ ...a, x: 9 }, a]);
  });

  test.each([
    ["reordered", (v) => v.reverse(), [c, b, a]],
    ["removed", (v) => [v[2], v[1]], [c, b]],
    ["added", (v) => [d, ...v], [d, a, b, c]],
    ["renamed", (v) => v.with(1, { ...v[1], text: "z" }), [a, { ...b, text: "z" }, c]],
  ])("fresh copies, %s", (_name, make, expected) => {
    expect(replaced([a, b, c], Todos, make)).toEqual(expected);
  });

  test("a copy that goes to another list", () => {
    const Board = S({ open: Todos, closed: Todos });
    const move = (v) => ({ open: [v.open[1]], closed: [{ ...v.open[0], done: true }] });
    expect(replaced({ open: [a, b], closed: [] }, Board, move)).toEqual({
      open: [b],
      closed: [{ ...a, done: true }],
    });
  });

  test("an id outweighs all else", () => {
    const Rows = t.vector(S({ id: i, text: t.string }));
    const stored = [
      { id: 1, text: "a", x: 1 },
      { id: 2, text: "b", x: 2 },
    ];
    const next = [
      { id: 3, text: "a" },
      { id: 2, text: "z" },
    ];
    expect(replaced(stored, Rows, () => next)).toEqual([next[0], { ...next[1], x: 2 }]);
  });

  test("entries go by key, and an object takes its own to a new key", () => {
    const Type = t.map(t.string, S({ n: i }));
    const stored = [
      ["a", { n: 1, x: 1 }],
      ["b", { n: 1, x: 2 }],
    ];
    expect(
      replaced(
        stored,
        Type,
        () =>
          new Map([
            ["b", { n: 5 }],
            ["c", { n: 1 }],
          ]),
      ),
    ).toEqual([
      ["b", { n: 5, x: 2 }],
      ["c", { n: 1 }],
    ]);
    const rename = (v) => v.set("c", v.get("a")).delete("a");
    expect(edited(stored, Type, rename)).toEqual([stored[1], ["c", { n: 1, x: 1 }]]);
  });

  test("another alternative of a variant starts afresh", () => {
    const change = (v) => Object.assign(v, { index: 1, value: { n: 2 } });
    const Type = t.variant(S({ n: i }), S({ n: i }));
    expect(edited({ index: 0, data: { n: 1, x: 1 } }, Type, change)).toEqual({
      index: 1,
      data: { n: 2 },
    });
  });

  test("so does another member of a union", () => {
    const Type = S({ u: t.union("is", { a: S({ n: i }), b: S({ n: i }) }) });
    const stored = { u: { is: "a", n: 1, x: 1 } };
    expect(edited(stored, Type, (v) => (v.u = { is: "b", n: 1 }))).toEqual({
      u: { is: "b", n: 1 },
    });
  });
});

describe("versions", () => {
  const Point = S({ n: i }, { version: 2 });
  const upgrade = t.migration({ metres: i, tag: S({ n: i }) }, (old) => ({
    mm: old.metres * 1000,
    label: old.tag,
  }));
  const Length = S({ mm: i, label: S({ n: i }) }, { version: 2, migrations: { 1: upgrade } });
  const Lengths = S({ n: i, all: t.vector(Length) });
  const old = [
    { [V]: 1, metres: 1, tag: { n: 1, y: 1 }, x: 1 },
    { metres: 2, tag: { n: 2 } },
  ];

  test("the tag moves to the new first instance", () => {
    const stored = [
      { [V]: 2, n: 1 },
      { n: 2, x: 2 },
    ];
    expect(edited(stored, t.vector(Point), (v) => v.reverse())).toEqual([
      { [V]: 2, n: 2, x: 2 },
      { n: 1 },
    ]);
  });

  test("so does that of a newer program", () => {
    const options = { allowNewerVersions: true };
    for (const type of [Point, S({ n: i })]) {
      const result = edited(
        [{ [V]: 7, n: 1 }],
        t.vector(type),
        (v) => v.unshift({ n: 0 }),
        options,
      );
      expect(result).toEqual([{ [V]: 7, n: 0 }, { n: 1 }]);
    }
  });

  test("a file from before the version stays without a tag", () => {
    const Type = t.vector(S({ n: i }, { version: 1, untaggedVersion: 1 }));
    expect(edited([{ n: 1 }], Type, (v) => v.unshift({ n: 0 }))).toEqual([{ n: 0 }, { n: 1 }]);
  });

  test("an old version stays until something changes, and then every instance is upgraded", () => {
    expect(edited({ n: 0, all: old }, Lengths, () => {})).toEqual({ n: 0, all: old });
    expect(edited({ n: 0, all: old }, Lengths, (v) => v.n++).all).toEqual([
      { [V]: 2, mm: 1000, label: { n: 1, y: 1 }, x: 1 },
      { mm: 2000, label: { n: 2 } },
    ]);
  });

  test.each(["", '"id":0,'])("a long number that a migration moves keeps its digits (%#)", (id) => {
    const move = t.migration({ old: t.number, id: t.maybe(i), n: i }, (v) => ({
      id: v.old,
      n: v.n,
    }));
    const Type = S({ id: t.number, n: i }, { version: 2, migrations: { 1: move } });
    const text = `{"${V}":1,${id}"old":1234567890123456781,"n":1}`;
    expect(edit(json, text, Type, (v) => void v.n++, plain)).toBe(
      `{"${V}":2,"id":1234567890123456781,"n":2}`,
    );
  });

  test("a hook that upgrades a field under its old name", () => {
    class Timer {
      static classVersion = 1;
      static untaggedVersion = 0;
      time = 0;
      runs = 0;
      serialize(ar, version) {
        ar.fields(this, { time: i, runs: i });
        if (version === 0) this.time *= 60;
      }
    }
    expect(edited({ time: 2, runs: 0 }, Timer, (v) => v.runs++)).toEqual({
      [V]: 1,
      time: 120,
      runs: 1,
    });
  });

  test("an upgrade is refused if an undeclared instance would be left behind", () => {
    const stored = { n: 0, all: old, spare: old[1] };
    expectError(() => edited(stored, Lengths, (v) => v.n++), "version", /^spare: cannot edit/);
  });

  test("an undeclared instance that may be the first gets the tag too", () => {
    const stored = { a: [{ [V]: 2, n: 1 }], spare: { n: 2 }, b: { n: 3 } };
    expect(edited(stored, S({ a: t.vector(Point), b: Point }), (v) => v.a.pop())).toEqual({
      a: [],
      spare: { [V]: 2, n: 2 },
      b: { [V]: 2, n: 3 },
    });
  });

  test("unless a wrong guess would mislead C++, which reads unnamed values by position", () => {
    const Pair = t.custom({
      version: 1,
      save: (ar, v) => ar.save(null, v, i),
      load: (ar) => ar.load(null, i),
    });
    const stored = { a: [{ [V]: 1, value0: 1 }], spare: { value0: 2 } };
    expectError(
      () => edited(stored, S({ a: t.vector(Pair) }), (v) => v.a.pop()),
      "version",
      /^spare: /,
    );
  });
});

describe("pointers", () => {
  const Pointer = t.shared(S({ n: i }));
  const def = (id, data) => ({ ptr_wrapper: { id: FIRST + id, data } });
  const ref = (id) => ({ ptr_wrapper: { id } });

  test("objects keep their ids, and a new one takes a free one", () => {
    const stored = { x: def(9, 0), all: [def(5, { n: 1, y: 1 }), ref(5)] };
    const change = (v) => v.all.splice(0, 1, { n: 7 });
    expect(edited(stored, S({ all: t.vector(Pointer) }), change)).toEqual({
      x: def(9, 0),
      all: [def(10, { n: 7 }), def(5, { n: 1, y: 1 })],
    });
  });

  test("an object that only an undeclared pointer holds moves there, with its changes", () => {
    const change = (v) => (v.a.n++, (v.a = null));
    expect(edited({ a: def(1, { n: 1, y: 1 }), x: ref(1) }, S({ a: Pointer }), change)).toEqual({
      a: ref(0),
      x: def(1, { n: 2, y: 1 }),
    });
  });

  test("a fresh copy goes on being the object that an undeclared pointer holds", () => {
    expect(
      replaced({ a: def(1, { n: 1 }), x: ref(1) }, S({ a: Pointer }), () => ({ a: { n: 2 } })),
    ).toEqual({ a: def(1, { n: 2 }), x: ref(1) });
  });

  test("a definition that comes after its reference stays there", () => {
    const stored = { a: ref(1), z: def(1, { n: 1 }) };
    expect(edited(stored, t.record(Pointer), (v) => v.a.n++)).toEqual({
      a: ref(1),
      z: def(1, { n: 2 }),
    });
    expect(edited(stored, t.record(Pointer), (v) => delete v.z)).toEqual({ a: def(1, { n: 1 }) });
  });

  test("with sorted keys, the first to be read defines it", () => {
    const stored = { a: def(1, { n: 1 }), z: ref(0) };
    expect(edited(stored, S({ z: Pointer, a: Pointer }), (v) => (v.z = v.a))).toEqual({
      a: ref(1),
      z: def(1, { n: 1 }),
    });
  });

  test("a copied item gets an id of its own once something refers to it", () => {
    const stored = [def(1, { n: 1 }), def(1, { n: 2 })];
    expect(edited(stored, t.vector(Pointer), (v) => v.push(v[1]))).toEqual([
      def(1, { n: 1 }),
      def(2, { n: 2 }),
      ref(2),
    ]);
  });

  test.each([json, xml, nameValue])("a chain that is put off, in $name", (format) => {
    const Link = S({ n: i, note: t.maybe(t.string), next: t.lazy(() => Chain) });
    const Chain = t.shared(Link);
    const Bare = S({ n: i, next: t.lazy(() => Known) });
    const Known = t.shared(Bare);
    const chain = (numbers) => numbers.reduceRight((next, n) => ({ n, note: `#${n}`, next }), null);
    const numbers = Array.from({ length: 900 }, (_, n) => n);
    const options = { deepGraphs: true, indent: 0 };
    const text = format.encode(chain(numbers), Chain, options);
    const result = edit(format, text, Known, (head) => (head.next = head.next.next));
    const notes = [];
    for (let link = format.decode(result, Chain); link; link = link.next) notes.push(link.note);
    expect(notes).toEqual(numbers.filter((n) => n !== 1).map((n) => `#${n}`));
  });
});

describe("hooks", () => {
  test.each([null, "later"])("deferred values named %s follow their owners", (name) => {
    class Row {
      later = { n: 0 };
      serialize(ar) {
        ar.defer(() => (this.later = ar.value(name, this.later, S({ n: i }))));
      }
    }
    const Rows = t.vector(Row);
    const rows = (...numbers) => numbers.map((n) => Object.assign(new Row(), { later: { n } }));
    const text = (...numbers) =>
      json.encode(rows(...numbers), Rows).replace(/"n": (\d)/g, '"x": $1, $&');
    expect(edit(json, text(1, 2, 3), Rows, (v) => v.reverse().splice(1, 1))).toBe(text(3, 1));
  });

  test("what a hook reads and does not save stays, unless it would win", () => {
    class Renamed {
      size = 0;
      other = 0;
      save(ar) {
        ar.fields(this, { size: i, other: i });
      }
      load(ar) {
        this.size = ar.load(ar.has("length") ? "length" : "size", i);
        this.other = ar.load("other", i);
      }
    }
    const stored = { length: 1, other: 0, x: 1 };
    expect(edited(stored, Renamed, (v) => v.other++)).toEqual({ ...stored, other: 1 });
    expect(edited(stored, Renamed, (v) => v.size++)).toEqual({ size: 2, other: 0, x: 1 });
  });

  test("a list that a hook sorts keeps the order of the file", () => {
    const Sorted = t.minimal(t.vector(i), { save: (v) => v, load: (v) => v.sort() });
    expect(edited({ l: [3, 1, 2] }, S({ l: Sorted }), (v) => v.l.shift())).toEqual({ l: [3, 2] });
  });

  test("an attribute that a hook writes changes with the value", () => {
    const Noted = t.custom({
      save: (ar, v) => (ar.appendAttribute("is", `${v.n}`), ar.save("n", v.n, i)),
      load: (ar) => ({ n: ar.load("n", i) }),
    });
    const text = (n) => `<cereal><value0 x='0' is="${n}"><n>${n}</n></value0></cereal>`;
    expect(edit(xml, text(1), Noted, (v) => v.n++)).toBe(text(2));
  });

  test("a result that would load as something else is refused", () => {
    let count = 0;
    const Restless = t.minimal(i, { save: () => count++, load: (v) => v });
    expectError(() => edited({ a: 0 }, S({ a: Restless }), () => {}), "misuse", "another value");
  });
});

describe("t.dynamic", () => {
  test("JSON of another program keeps its digits and comments", () => {
    const text = (list) => `{"id": 12345678901234567890, "2": 1.50, "1": [${list}]}`;
    const change = (v) => v[1].reverse().push(new Date(0));
    expect(edit(json, text('/*a*/ {"a": 1}, /*b*/ 2.0'), t.dynamic(), change, plain)).toBe(
      text('/*b*/ 2.0, /*a*/ {"a": 1}, {"~Date": "1970-01-01T00:00:00.000Z"}'),
    );
  });

  test.each([json, xml, nameValue])("shared and very deep values, in $name", (format) => {
    const make = () => {
      const shared = new Map([[1n, undefined]]);
      const deep = Array.from({ length: 500 }).reduce((inner, _, n) => ({ n, inner }), null);
      return { list: [shared, new Set([shared]), shared], deep };
    };
    const change = (v) => (v.list.shift(), (v.deep = v.deep.inner), v);
    const result = edit(format, format.encode(make(), t.dynamic()), t.dynamic(), change);
    expect(format.encode(format.decode(result, t.dynamic()), t.dynamic())).toBe(
      format.encode(change(make()), t.dynamic()),
    );
  });
});

describe("misuse", () => {
  const Type = S({ n: i });

  test("a binary format", () => {
    expectError(() => edit(binary, new Uint8Array(4), Type, () => {}), "misuse", "only json, xml");
  });

  test("more values than the heap is likely to hold", () => {
    expectError(
      () => edited({ n: 1, x: Array(2 ** 20).fill(0) }, Type, () => {}),
      "limit",
      "maxTextSize",
    );
  });

  test("an asynchronous callback", () => {
    expectError(() => edited({ n: 1 }, Type, async () => {}), "misuse", "synchronous");
  });

  test("a value that does not fit its type", () => {
    expectError(() => edited({ n: 1 }, Type, (v) => (v.n = 0.5)), "out_of_range", /^n: /);
  });

  test("a value that cannot change in place", () => {
    expectError(() => edited(1, i, (n) => n + 1), "misuse", "in place");
  });

  test("a callback that returns a copy instead", () => {
    expectError(() => edited({ n: 1 }, Type, (v) => ({ ...v, n: 2 })), "misuse", "in place");
  });
});
