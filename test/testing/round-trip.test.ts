import { binary, json, t } from "cereal-ts";
import { assertRoundTrip } from "cereal-ts/testing";
import { AssertionError } from "node:assert";
import { runInNewContext } from "node:vm";

class Item {
  name = "";
  count = 0;
  use = () => this.count--;
  serialize(ar) {
    ar.fields(this, { name: t.string });
  }
}
const Bag = t.struct({ items: t.vector(Item) });
const bag = (count) => ({ items: [new Item(), Object.assign(new Item(), { name: "a", count })] });

/** A type that loads `loaded`, whatever it was given to save. */
const loadsAs = (loaded) => t.custom({ save() {}, load: () => loaded });

test("a forgotten field is an AssertionError with its path and the way out", () => {
  assertRoundTrip(bag(0), Bag);
  expect(() => assertRoundTrip(bag(3), Bag)).toThrow(AssertionError);
  expect(() => assertRoundTrip(bag(3), Bag)).toThrow(
    'items[1].count: expected 3, found 0 after loading from binary; check that it is saved and loaded, or set ignore: ["count"]',
  );
});

test("ignore takes a name or the end of a path", () => {
  assertRoundTrip(bag(3), Bag, { ignore: ["count"] });
  assertRoundTrip(bag(3), Bag, { ignore: ["items.count"] });
  expect(() => assertRoundTrip(bag(3), Bag, { ignore: ["other.count"] })).toThrow("count");
});

test("a forgotten private field shows through its getter, and other getters do no harm", () => {
  let ticks = 0;
  class Safe {
    #gold = 0;
    cache;
    get gold() {
      return this.#gold;
    }
    get now() {
      return ticks++;
    }
    get twin() {
      return new Safe();
    }
    get cached() {
      return (this.cache ??= [1]);
    }
    add(gold) {
      this.#gold += gold;
      return this;
    }
    serialize() {}
  }
  assertRoundTrip(new Safe(), Safe);
  expect(() => assertRoundTrip(new Safe().add(5), Safe)).toThrow("gold: expected 5, found 0");
});

test("an object that is shared must load as one, and two as two", () => {
  const item = new Item();
  assertRoundTrip([item, item], t.vector(t.shared(Item)));
  expect(() => assertRoundTrip([item, item], t.vector(Item))).toThrow(
    "[1]: expected the same object as [0], found another after loading from binary; declare both as t.shared",
  );
  expect(() => assertRoundTrip([new Item(), new Item()], loadsAs([item, item]))).toThrow(
    "[1]: expected an object of its own, found the same object as [0]",
  );
});

test.each([
  [new Item(), { name: "", count: 0 }, "expected an instance of Item, found a plain object"],
  [-0, 0, "the value: expected -0, found 0"],
  [0.1, Math.fround(0.1), "t.float32 rounds"],
  [[1], [1, undefined], "length: expected 1, found 2"],
  [{}, { "a b": 1 }, '["a b"]: expected undefined, found 1'],
  [{ f() {} }, {}, "f: expected function f, found undefined"],
  [{ [Symbol.for("s")]: 1 }, {}, "[Symbol(s)]: expected 1"],
  [new Map([["a", 1]]), new Map([["a", 2]]), "[0].value: expected 1, found 2"],
  [new Set([1, 2]), new Set([2, 1]), "[0]: expected 1, found 2"],
  [new Set([undefined]), new Set(), "size: expected 1, found 0"],
  [new Date(0), new Date(1), 'found "1970-01-01T00:00:00.001Z"'],
  [/a/g, /a/, 'expected "/a/g", found "/a/"'],
  [new URL("file:///a"), new URL("file:///b"), 'found "file:///b"'],
  [new Error("a", { cause: 1 }), new Error("a"), "cause: expected 1"],
  [Int16Array.of(1, 2), Int16Array.of(1, 3), "[1]: expected 2, found 3"],
  [Int16Array.of(1), Uint16Array.of(1), "found an instance of Uint16Array"],
  [new ArrayBuffer(1), new ArrayBuffer(2), "length: expected 1, found 2"],
])("%p differs from %p", (value, loaded, message) => {
  expect(() => assertRoundTrip(value, loadsAs(loaded))).toThrow(message);
});

test("values of another realm equal ours", () => {
  const value = runInNewContext(
    "({ list: [NaN], map: new Map([[1, new Date(5)]]), bytes: Uint8Array.of(1) })",
  );
  const State = t.struct({
    list: t.vector(t.float64),
    map: t.map(t.int32, t.date),
    bytes: t.bytes,
    note: t.optional(t.string),
  });
  assertRoundTrip(value, State);
});

test("a ring of 100,000 links is compared to its end", () => {
  const ring = (last) => {
    const head = { n: last, next: null };
    let link = head;
    for (let n = 0; n < 100_000; n++) link = { n, next: link };
    return (head.next = link);
  };
  assertRoundTrip(ring(1), loadsAs(ring(1)), { formats: [binary] });
  expect(() => assertRoundTrip(ring(1), loadsAs(ring(2)))).toThrow(
    /^next\.next.{150,250}\.next\.n: expected 1, found 2/,
  );
});

test("every format is tried, unless some are chosen", () => {
  expect(() => assertRoundTrip("\0", t.string)).toThrow("the value does not save as xml: ");
  assertRoundTrip("\0", t.string, { formats: [binary, json] });
  expect(() => assertRoundTrip(1, t.int32, { formats: [] })).toThrow("nothing would be checked");
  const Misnamed = t.custom({
    save: (ar, value) => void ar.save("a", value, t.int32),
    load: (ar) => ar.load("b", t.int32),
  });
  expect(() => assertRoundTrip(1, Misnamed)).toThrow(/does not load from json: b: "b" is missing/);
});

test("hooks get userData", () => {
  const Given = t.custom({ save() {}, load: (ar) => ar.userData });
  assertRoundTrip(7, Given, { userData: 7 });
});
