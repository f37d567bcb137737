// Files that could be read in more than one way.

import { json, nameValue, t, xml } from "cereal-ts";
import { Link, chain } from "../../core/chain";
import { expectError, fromJson, roundTrip, textFormats } from "../../support/formats";
import { documentOf, entriesOf, loadFrom, loader, xmlOf } from "./samples";

const { int32: i, struct: S } = t;
const TAG = "cereal_class_version";
const reading = (...names) => loader((ar) => names.map((name) => ar.load(name, i)));

/** Has a field `now`, and defers `later` under this name. */
const deferring = (name) =>
  t.custom({
    save(ar, { now, later }) {
      ar.save("now", now, i).defer(() => void ar.save(name, later, i));
    },
    load(ar) {
      const value = { now: ar.load("now", i), later: 0 };
      ar.defer(() => void (value.later = ar.load(name, i)));
      return value;
    },
  });
const three = [1, 2, 3].map((now) => ({ now, later: 11 * now }));

describe.each(textFormats)("$name", ({ format, Input }) => {
  const load = (text, type) => loadFrom(format, entriesOf(text), type);
  const decode = (entries, type, options?) =>
    format.decode(documentOf(format, entries), type, options);

  test("fields named like unnamed values load as written", () => {
    expect(load("value1=1 value0=2 value2=3", reading("value1", null, "value2"))).toEqual([
      1, 2, 3,
    ]);
    expect(load("value0=1 value0=2", reading("value0", null))).toEqual([1, 2]);
    const type = S({ value1: t.vector(deferring(null)) });
    expect(roundTrip(format, { value1: three }, type, { inline: true })).toEqual({ value1: three });
  });

  test("reading carries on after a valueN that was asked for by name", () => {
    const rest = loader((ar) => {
      const values = [ar.load("value1", i)];
      while (ar.has(null)) values.push(ar.load(null, i));
      return values;
    });
    expect(load("value0=0 value1=1 value2=2", rest)).toEqual([1, 2]);
    expect(load("value0=0 value1=1", rest)).toEqual([1]);
  });

  test.each([3, 40])("a name that occurs %i times gives each in turn", (count) => {
    const numbers = Array.from({ length: count }, (_, n) => n);
    const entries = numbers.flatMap((n) => entriesOf(`on=-1 item=${n}`));
    const items = reading(...numbers.map(() => "item"));
    expect(loadFrom(format, entries, items)).toEqual(numbers);
    const twice = loader((ar) => [ar.load("list", items), ar.load("list", items)]);
    expect(loadFrom(format, [["list", entries]], twice)).toEqual([numbers, numbers]);
  });

  test("a look at a name that repeats is not taken for its turn", () => {
    const peeking = reading("version", "version", "title", "version");
    expectError(
      () => load("version=1 title=0 version=7", peeking),
      "malformed",
      "load each key once",
    );
    expect(load("version=1 title=0 version=7", reading("version", "title", "version"))).toEqual([
      1, 0, 7,
    ]);
    expect(load("version=1 title=0 version=1", peeking)).toEqual([1, 1, 0, 1]);
    expect(load("version=1 title=0", peeking)).toEqual([1, 1, 0, 1]);
  });

  test("no order of keys gives a field named valueN the value of an unnamed one", () => {
    /** Every order in which equal keys keep theirs. */
    const orders = (entries) =>
      entries.length === 0
        ? [[]]
        : entries.flatMap((entry, at) =>
            entries.findIndex(([key]) => key === entry[0]) < at
              ? []
              : orders(entries.toSpliced(at, 1)).map((rest) => [entry, ...rest]),
          );
    for (const hook of [
      "_ _ value1",
      "_ value1 _ _",
      "value0 _ a _",
      "value1 _ _ _",
      "_ value0 value1 _",
    ]) {
      const names = hook.split(" ").map((name) => (name === "_" ? null : name));
      let unnamed = 0;
      const saved = names.map((name, at) => [name ?? `value${unnamed++}`, at]);
      const expected = names.map((_, at) => at);
      expect(loadFrom(format, saved, reading(...names))).toEqual(expected);
      for (const entries of orders(saved)) {
        let loaded;
        try {
          loaded = loadFrom(format, entries, reading(...names));
        } catch (error) {
          expect(error.message).toMatch(/unnamed value/);
          continue;
        }
        expect([entries, loaded]).toEqual([entries, expected]);
      }
    }
  });

  describe.each(["id", "other"])(
    "a base that has lost its name, before a value with the key %s",
    (key) => {
      const entries = [
        ["base", [["id", 5]]],
        ["value0", [[key, 77]]],
      ];
      class Derived {
        part;
        serialize(ar) {
          ar.base(this, S({ id: i }));
          this.part = ar.value(null, this.part, S({ [key]: i }));
        }
      }
      const expected = { id: 5, part: { [key]: 77 } };

      test("is read by position, as in C++", () => {
        expect(loadFrom(format, entries, Derived)).toEqual(expected);
        expect(decode(entries, Derived, { inline: true })).toEqual(expected);
        const ar = new Input(
          documentOf(format, [
            ["first", entries],
            ["n", 1],
          ]),
        );
        expect([ar.load("first", Derived), ar.load("n", i)]).toEqual([expected, 1]);
        ar.close();
      });

      test("is named where the archive cannot start over", () => {
        const ar = new Input(
          documentOf(format, [
            ["n", 1],
            ["second", entries],
          ]),
        );
        ar.load("n", i);
        expectError(
          () => ar.load("second", Derived),
          "missing_field",
          /"base" was passed over.*by name/,
        );
      });
    },
  );

  test("among many keys, one that is no text matters only if a field is absent", () => {
    const others = ["\xe2ge", ...Array.from({ length: 40 }, (_, n) => `k${n}`)].map((key) => [
      key,
      1,
    ]);
    const Age = S({ age: t.withDefault(i, 0) });
    const fromLatin1 = (entries) =>
      format.decode(Buffer.from(documentOf(format, entries), "latin1"), Age, { inline: true });
    expect(fromLatin1([...others, ["age", 7]])).toEqual({ age: 7 });
    expectError(() => fromLatin1(others.toReversed()), "encoding", "stringEncoding");
  });

  test("an unnamed base is found after sorting", () => {
    class Circle {
      serialize(ar) {
        ar.base(this, S({ id: i }));
        ar.fields(this, { radius: i, center: S({ id: i }) });
      }
    }
    const sorted = [
      ["center", [["id", 3]]],
      ["radius", 2],
      ["value0", [["id", 1]]],
    ];
    expect(loadFrom(format, sorted, Circle)).toEqual({ id: 1, radius: 2, center: { id: 3 } });
  });

  test("an unnamed value passes over a key that could not hold it", () => {
    const type = loader((ar) => [ar.load(null, S({ n: i })), ar.load("a", i)]);
    expect(
      loadFrom(
        format,
        [
          ["a", 2],
          ["value0", [["n", 1]]],
        ],
        type,
      ),
    ).toEqual([{ n: 1 }, 2]);
  });

  test("where the key could hold it, both are named, and the way out works", () => {
    expectError(
      () => load("a=2 value0=1", reading(null, "a")),
      "malformed",
      /"a".*"value0".*by name/,
    );
    expect(load("a=2 value0=1", reading("value0", "a"))).toEqual([1, 2]);
  });

  describe("the root", () => {
    const both = /inline: true.*name|name.*inline: true/;

    test("is not value0 where the first value would do as well", () => {
      expectError(() => decode(entriesOf("first=1 value0=2"), i), "malformed", /"first".*"value0"/);
      expect(
        decode(
          [
            ["meta", [["by", 1]]],
            ["value0", [["n", 2]]],
          ],
          S({ n: i }),
        ),
      ).toEqual({ n: 2 });
    });

    test("a list that was saved with a name does not lose its head", () => {
      class Node {
        next = null;
        serialize(ar) {
          ar.defer(() => void (this.next = ar.value(null, this.next, t.shared(Node))));
        }
      }
      const head = Object.assign(new Node(), { next: new Node() });
      const text = format.encode(head, t.shared(Node), { name: "list" });
      expectError(() => format.decode(text, t.shared(Node)), "malformed", /"list".*"value0"/);
      expect(format.decode(format.encode(chain(3), Link, { name: "list" }), Link)).toEqual(
        chain(3),
      );
    });

    test("is not its first field when inline is forgotten", () => {
      const entries = [
        ["team", [["n", 1]]],
        ["n", 2],
      ];
      expectError(() => decode(entries, S({ n: i })), "malformed", both);
      expect(decode(entries, S({ n: i }), { inline: true })).toEqual({ n: 2 });
      expect(decode(entries, S({ n: i }), { name: "team" })).toEqual({ n: 1 });
      expect(decode([entries[0], ["other", 2]], S({ n: i }))).toEqual({ n: 1 });
    });

    test("is where inline says, although a dropped field has the same keys", () => {
      const Config = S({ port: t.withDefault(i, 80) });
      expect(decode([["proxy", [["port", 3128]]]], Config, { inline: true })).toEqual({ port: 80 });
    });

    describe("another reading", () => {
      const fields = { name: i, hp: t.uint8 };
      let runs = 0;
      class Hero {
        serialize(ar) {
          runs++;
          ar.fields(this, fields);
        }
      }
      const hero = entriesOf("name=7 hp=1");
      const withHeader = (text) => [
        ["header", entriesOf(text)],
        ["value0", hero],
      ];
      const withFields = (text) => [["hero", hero], ...entriesOf(text)];

      describe.each([withHeader, withFields])("%p", (beside) => {
        test.each([
          ["lacks a field", "name=9"],
          ["has a field of another kind", "name=9 hp=true"],
          ["has a field out of range", "name=9 hp=300"],
          ["gives the same value", "hp=1 other=0 name=7"],
        ])("is none if it %s", (_, text) => {
          for (const type of [S(fields), Hero, t.lazy(() => S(fields))])
            expect(decode(beside(text), type)).toEqual({ name: 7, hp: 1 });
        });

        test("is named if it gives another value", () => {
          for (const type of [S(fields), Hero])
            expectError(() => decode(beside("name=9 hp=1"), type), "malformed", "is either");
        });

        test("runs no hook if it lacks a field", () => {
          runs = 0;
          decode(beside("name=9"), Hero);
          expect(runs).toBe(1);
        });

        test("may lack a field that has a default", () => {
          const type = S({ name: i, hp: t.withDefault(i, 0) });
          expectError(() => decode(beside("name=9"), type), "malformed", "is either");
        });
      });
    });

    test("a key that is there is not called missing", () => {
      const type = S({ at: S({ x: i }), n: i });
      const value = { at: { x: 1 }, n: 2 };
      const inline = format.encode(value, type, { inline: true });
      expectError(
        () => format.decode(inline, type),
        "missing_field",
        /^at: "at" is at the root.*inline: true/,
      );
      const wrapped = format.encode(value, type);
      expectError(
        () => format.decode(wrapped, type, { inline: true }),
        "missing_field",
        /^at: "at" is inside "value0".*without inline/,
      );
      expectError(() => decode(entriesOf("x=1"), S({ x: i })), "wrong_type", "inline: true");
    });
  });

  describe.each([null, "later"])("values deferred under the name %p", (name) => {
    const Item = deferring(name);

    test("are not given to the wrong owner when a field is skipped", () => {
      const text = format.encode({ a: three[0], b: three[1] }, S({ a: Item, b: Item }));
      expect(format.decode(text, S({ a: Item }))).toEqual({ a: three[0] });
      expectError(() => format.decode(text, S({ b: Item })), "malformed", '"a", which was skipped');
    });

    test("blame a skipped field that is like their owners", () => {
      const [meta, a, b] = [{ by: 1 }, ...three];
      const Meta = S({ by: i });
      const text = format.encode({ meta, a, b }, S({ meta: Meta, a: Item, b: Item }));
      expectError(() => format.decode(text, S({ b: Item })), "malformed", 'or to "a", which');
      expectError(() => format.decode(text, S({ a: Item })), "malformed", 'or to "b", which');
      expect(format.decode(text, S({ a: Item, b: Item }))).toEqual({ a, b });
    });

    test("may be left over by a later owner at an inline root", () => {
      const inline = { inline: true };
      const text = format.encode(
        { a: three[0], b: three },
        S({ a: Item, b: t.vector(Item) }),
        inline,
      );
      expect(format.decode(text, S({ a: Item }), inline)).toEqual({ a: three[0] });
    });

    test("cannot follow the items of an inline container", () => {
      const options = { inline: true };
      const reason = "would load as items";
      expectError(() => format.encode({ a: three[0] }, t.record(Item), options), "misuse", reason);
      expectError(() => format.encode(three, t.array(Item, 3), options), "misuse", reason);
    });

    test("are not given to the wrong owner when objects are reached in another order", () => {
      const list = t.vector(
        t.shared(
          t.external(Object, {
            serialize: (ar, object) => void Object.assign(object, ar.value("item", object, Item)),
          }),
        ),
      );
      const text = format.encode({ a: three, b: three.toReversed() }, S({ a: list, b: list }));
      expectError(() => format.decode(text, S({ b: list })), "pointer", "its own or another's");
    });
  });

  describe("a skipped field with the name of the deferred values", () => {
    const Owners = S({ a: t.vector(deferring("later")) });
    const inline = { inline: true };

    test("is passed over if it comes before their owners", () => {
      const whole = S({ later: i, a: t.vector(deferring("later")), z: i });
      const text = format.encode({ later: 99, a: three, z: 0 }, whole, inline);
      expect(format.decode(text, Owners, inline)).toEqual({ a: three });
    });

    test.each([
      ["another node", { z: S({ n: i }) }, { z: { n: 0 } }],
      ["a later owner", { z: deferring("later") }, { z: three[0] }],
    ])("is not taken for one of them after %s that is skipped too", (_, types, values) => {
      const whole = S({ a: t.vector(deferring("later")), ...types, later: i });
      const text = format.encode({ a: three, ...values, later: 99 }, whole, inline);
      const skipping = () => format.decode(text, Owners, inline);
      if (format === xml) expectError(skipping, "malformed", "a deferred value or a field");
      else expect(skipping()).toEqual({ a: three });
    });

    test("is not taken for what the root itself deferred", () => {
      const whole = t.custom({
        save: (ar) =>
          void ar
            .save("now", 1, i)
            .save("later", 99, i)
            .defer(() => void ar.save("later", 11, i)),
        load() {},
      });
      const text = format.encode(undefined, whole, inline);
      const skipping = () => format.decode(text, deferring("later"), inline);
      if (format === xml) expectError(skipping, "malformed", "a deferred value or a field");
      else expect(skipping()).toEqual(three[0]);
    });

    test("is told from them by their numbers, or else both are named", () => {
      const whole = S({ a: t.vector(deferring("later")), later: i });
      const text = format.encode({ a: three, later: 99 }, whole, inline);
      const skipping = () => format.decode(text, Owners, inline);
      if (format === xml) expectError(skipping, "malformed", "a deferred value or a field");
      else expect(skipping()).toEqual({ a: three });
      expect(format.decode(text, whole, inline)).toEqual({ a: three, later: 99 });
    });
  });

  test("untaggedVersion beside a skipped tag is refused until that value is loaded too", () => {
    const migrations = { 0: t.migration({ n: i }, ({ n }) => ({ n: 100 * n })) };
    const Price = S({ n: i }, { version: 1, untaggedVersion: 0, migrations });
    const value = { a: { n: 1 }, b: { n: 2 } };
    const text = format.encode(value, S({ a: Price, b: Price }));
    expectError(() => format.decode(text, S({ b: Price })), "version", "load that value too");
    expect(format.decode(text, S({ a: Price, b: Price }))).toEqual(value);
  });

  test("a deferred value is taken once, so a list that is cut short ends", () => {
    const pointer = [
      [
        "ptr_wrapper",
        [
          ["id", 2 ** 31 + 1],
          ["data", [["n", 1]]],
        ],
      ],
    ];
    expectError(
      () =>
        decode(
          [
            ["value0", [["n", 0]]],
            ["next", pointer],
          ],
          Link,
        ),
      "missing_field",
      '"next"',
    );
  });
});

describe("a record at the root", () => {
  const nested = t.record(t.record(t.string));

  test("is not its first item when inline is forgotten", () => {
    expectError(
      () => json.decode('{"a":{},"b":{"x":"2"}}', nested),
      "malformed",
      /inline: true.*name: "a"/,
    );
  });

  test("loads by position where the root could not be that record", () => {
    expect(json.decode('{"a":{"x":{}}}', nested)).toEqual({ x: {} });
    expect(json.decode('{"a":{"x":1},"b":{"x":2}}', t.record(i))).toEqual({ x: 1 });
  });
});

describe("a version tag", () => {
  test("is no item of an XML container", () => {
    const text = xmlOf(`<v><${TAG}>0</${TAG}><value0>5</value0></v>`);
    expect(xml.decode(text, t.vector(i), { unknownFields: "error" })).toEqual([5]);
  });

  test.each(["int32", "int64", "float64", "longLong", "string"])(
    "is a key like any other to a record of %s that saved it",
    (kind) => {
      const value = { [TAG]: { int64: 1n, longLong: 1n, string: "1" }[kind] ?? 1 };
      for (const format of [json, nameValue])
        expect(roundTrip(format, value, t.record(t[kind]))).toEqual(value);
    },
  );

  test.each(["float32", "float64", "longDouble", "longLong"])(
    "is refused by a record of %s",
    (kind) => {
      expectError(
        () => fromJson(`{"${TAG}":1}`, t.record(t[kind])),
        "version",
        "either a version tag or an item",
      );
    },
  );
});

describe("the keys of deferred values", () => {
  const type = S({ later: t.vector(deferring("later")) });

  test.each([{}, { name: "later" }, { inline: true }, { plain: true }])(
    "survive JSON.parse with %j",
    (options) => {
      const text = JSON.stringify(JSON.parse(json.encode({ later: three }, type, options)));
      expect(json.decode(text, type, options)).toEqual({ later: three });
    },
  );

  test("are numbered from 1 where a field has the name", () => {
    expect(nameValue.encode({ later: three.slice(0, 2) }, type, { inline: true })).toMatch(
      /\n"later\\u0000#1" = 11\n"later\\u0000#2" = 22\n$/,
    );
  });

  test("may repeat, as 0.1.0 and C++ write them", () => {
    const text = '{"later":[{"now":1},{"now":2},{"now":3}],"later":11,"later":22,"later":33}';
    expect(json.decode(text, type, { inline: true })).toEqual({ later: three });
  });

  test("go by their bare name for a program that does not defer", () => {
    const text = json.encode({ later: three }, type);
    const all = loader((ar) => [ar.load(null, S({})), ...[1, 2, 3].map(() => ar.load("later", i))]);
    expect(json.decode(text, all, { inline: true })).toEqual([{}, 11, 22, 33]);
  });
});
