import { binary, json, t, weightInBytes, weightReport } from "cereal-ts";
import { runInNewContext } from "node:vm";
import { errorOf, expectError, formats, fromJson, roundTrip, toJson } from "../../support/formats";
import { Any, expectSame, fromPlain, toPlain, ways } from "./support";

class Unlisted {}
class Bag extends Map {}
class HttpError extends Error {
  status = 404;
}

const Checked = t.schema({ "~standard": { version: 1, validate: (value) => ({ value }) } });

const detached = new ArrayBuffer(1);
structuredClone(detached, { transfer: [detached] });

describe.each(ways)("$name", ({ copy, save }) => {
  test("errors keep their class, stack, cause and properties", () => {
    const error = Object.assign(new RangeError("r"), { code: "E", name: "Mine" });
    error.cause = new AggregateError([error, new HttpError("h")], "all", { cause: error });
    const loaded = copy(error, t.dynamic({ HttpError }));
    expectSame(loaded, error, { sorted: true });
    expect(loaded.cause.errors[1]).toBeInstanceOf(HttpError);
    expect(Object.prototype.toString.call(loaded)).toBe("[object Error]");
  });

  test("so do Node's errors, a DOMException, and properties that are not enumerable", () => {
    const hidden = Object.defineProperty(new Error("h"), "issues", { value: [1] });
    const aborted = new DOMException("stopped", "AbortError");
    let coded;
    try {
      Buffer.alloc("many");
    } catch (error) {
      coded = error;
    }
    const loaded = copy({ hidden, aborted, coded });
    expectSame(loaded.hidden, hidden);
    expect(loaded.aborted).toBeInstanceOf(DOMException);
    expect(loaded.coded).toBeInstanceOf(TypeError);
    const parts = ({ name, message, stack, code }) => [name, message, stack, code];
    expect([loaded.aborted, loaded.coded].map(parts)).toEqual([aborted, coded].map(parts));
  });

  test("an array keeps its other properties, and a RegExp its lastIndex", () => {
    const pattern = /(?<letter>b)/g;
    const value = [pattern.exec("abc"), pattern, Object.assign(Array(1), { note: 1 })];
    expectSame(copy(value), value);
  });

  test("values of another realm are saved like our own", () => {
    const value = runInNewContext("({ a: [new Map([[/x/, new Date(5)]]), new Uint8Array(2)] })");
    expectSame(copy(value), value);
  });

  test("long strings and surrogate pairs that two strings would complete come back", () => {
    const value = [
      "é".repeat(9000),
      "",
      "\ud83d",
      "\ude00",
      "\ufeffx".repeat(5000),
      "\ud800".repeat(9000),
    ];
    expect(copy(value)).toEqual(value);
  });

  test("__proto__ stays data, in a shape that is hot too", () => {
    const value = JSON.parse(`[${Array(300).fill('{"__proto__":{"a\\"\\n}":1}}')}]`);
    expectSame(copy(value), value);
    expectSame(copy(value, Any, { generateCode: false }), value);
  });

  test("a cycle through a hot shape closes", () => {
    const value = Array.from({ length: 300 }, (_, index) => ({ index, 5: null }));
    for (const item of value) item[5] = item;
    expectSame(copy(value), value);
  });

  test.each([
    [() => 1, "", "found function"],
    [Symbol("s"), "", "found Symbol(s)"],
    [{ [Symbol("s")]: 1 }, "", "only strings as keys"],
    [Object.assign([], { [Symbol("s")]: 1 }), "", "only strings as keys"],
    [new Unlisted(), "", "give it hooks and list it, as in t.dynamic({ Unlisted })"],
    [new Bag(), "", "an instance of Bag"],
    [new HttpError(), "", "; list it, as in t.dynamic({ HttpError })"],
    [new WeakMap(), "", "WeakMap"],
    [Promise.resolve(), "", "Promise"],
    [new SharedArrayBuffer(1), "", "SharedArrayBuffer"],
    [new ArrayBuffer(1, { maxByteLength: 2 }), "", "resizable"],
    [Object.create({ inherited: 1 }), "", "inherits"],
    [Object.assign(new Date(), { zone: 1 }), ".zone", "would be lost"],
    [Object.assign(new Uint8Array(2), { tag: 1 }), ".tag", "would be lost"],
    [Object.assign(new Error(), { retry() {} }), ".retry", "found function"],
    [Object.assign(Array(3), { 2: Symbol() }), "[2]", "found Symbol"],
    [new Map([["k", Symbol()]]), "[0][1]", "found Symbol"],
  ])("refusal %# has its path", (value, rest, text) => {
    const error = expectError(() => save({ a: [0, value] }), "wrong_type", text);
    expect(error.path).toBe(`a[1]${rest}`);
  });

  test("a detached buffer, and a getter that throws, are refused", () => {
    expectError(() => save({ a: detached }), "misuse", "a: this ArrayBuffer is detached");
    const a = {
      get b() {
        throw new Error("no");
      },
    };
    expectError(() => save({ a }), "hook", "a: a hook threw: no");
  });

  test("a bigint may have 100,000 digits", () => {
    const most = 10n ** 100_000n - 1n;
    expect(copy([-most])[0] === -most).toBe(true);
    expectError(() => save({ a: most + 1n }), "limit", "a: a bigint may have 100000 digits");
  });

  test("an array may have any number of holes", () => {
    for (const index of [1e9, 2 ** 32 - 2]) {
      const loaded = copy(Object.assign([], { [index]: 1 }));
      expect([loaded.length, Object.entries(loaded)]).toEqual([index + 1, [[`${index}`, 1]]]);
    }
  });

  test("all the holes that schemas would visit count towards maxEmptyElements", () => {
    const Two = t.pair(Checked, Checked);
    expect(copy([Array(500_000), Array(500_000)], Two)[1].length).toBe(500_000);
    const error = errorOf(() => save([Array(500_000), { a: Array(500_001) }], Two));
    expect([error.code, error.path.endsWith(".a")]).toEqual(["limit", true]);
    const huge = Object.assign([], { 4_000_000_000: 1 });
    expectSame(copy(huge, Checked, { maxEmptyElements: 2 ** 32 }), huge);
  });
});

test.each(formats)("$name shows a schema no more holes than the limit", ({ format }) => {
  const stored = format.encode(Object.assign([], { 1e9: 1 }), Any);
  expectError(() => format.decode(stored, Checked), "limit", "1000000000 holes");
  expect(format.decode(stored, Any).length).toBe(1_000_000_001);
});

test("holes take no memory", () => {
  const text = `[${Array(4).fill('{"~Array":{"0":1,"length":30000000}}')}]`;
  const before = process.memoryUsage().heapUsed;
  const loaded = fromPlain(text);
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(50e6);
  expect(loaded[3].length).toBe(30_000_000);
});

test("the budget for holes begins anew with each call", () => {
  for (let count = 0; count < 3; count++)
    expect(roundTrip(binary, Array(600_000), Checked).length).toBe(600_000);
});

test("a getter that adds a key while it is saved is refused in binary", () => {
  const value = {
    get a() {
      delete this.b;
      return 1;
    },
    b: 2,
  };
  expectError(() => binary.encode(value, Any), "misuse", "changed while it was being saved");
});

test("Temporal objects are stored as their text, where the runtime has them", () => {
  class Instant {
    #text;
    static from = (text) => Object.assign(new Instant(), { text });
    set text(text) {
      this.#text = text;
    }
    toString() {
      return this.#text;
    }
    get [Symbol.toStringTag]() {
      return "Temporal.Instant";
    }
  }
  const stored = '{"~Temporal.Instant":"2024-01-31T12:00:00Z"}';
  const real = globalThis.Temporal;
  try {
    globalThis.Temporal = { Instant };
    expect(toPlain(fromPlain(stored))).toBe(stored);
    expect(String(roundTrip(binary, fromPlain(stored), Any))).toBe("2024-01-31T12:00:00Z");
    globalThis.Temporal = undefined;
    expectError(() => fromPlain(stored), "wrong_type", "this runtime has no Temporal.Instant");
  } finally {
    globalThis.Temporal = real;
  }
});

describe("JSON of other programs", () => {
  test.each([
    '{"$ref":"#/a","$id":"x","@type":"Date","~":1,"~components/*":[]}',
    '{"cereal_class_version":1,"p":{"ptr_wrapper":{"id":2147483649,"data":{}}}}',
    '{"value1":1,"value0":2,"Name":3,"name":4,"":5}',
  ])("%s loads, and saves unchanged", (text) => {
    expectSame(fromPlain(text), JSON.parse(text));
    expectSame(fromJson(text, Any), JSON.parse(text));
    expect(toPlain(fromPlain(text))).toBe(text);
  });

  test.each(['{"a":1,"b":2}', '{"a":{"b":2}}', "[1,2]", "{}"])(
    "%s is not taken for its first value",
    (text) => {
      expectError(() => json.decode(text, Any), "malformed", "plain: true");
      expectSame(json.decode(text, Any, { inline: true }), JSON.parse(text));
    },
  );

  test("one key of it loads by name", () => {
    expect(json.decode('{"a":1,"b":2}', Any, { name: "b" })).toBe(2);
  });

  test("beside other values, the archive's own keys are escaped", () => {
    expect(toJson({ ptr_wrapper: 1 }, Any)).toBe('{"~key:ptr_wrapper":1}');
  });

  test("nests as deep as maxDepth allows", () => {
    const text = "[".repeat(1500) + "]".repeat(1500);
    expect(fromPlain(text).flat(Infinity)).toEqual([]);
  });
});

test.each(formats)("$name: a dynamic value is a field like any other", ({ format, isText }) => {
  const State = t.struct({ a: Any, b: t.vector(Any), c: t.optional(Any), d: t.uint8 });
  const value = { a: "1", b: [null, [1]], c: { x: 2n }, d: 3 };
  expect(roundTrip(format, value, State)).toEqual(value);
  if (!isText) return;
  const old = format.encode({ d: 3 }, t.struct({ d: t.uint8 }));
  expectError(() => format.decode(old, State), "missing_field", '"a" is missing');
  expect(format.decode(old, t.struct({ a: t.withDefault(Any, 5) }))).toEqual({ a: 5 });
});

test("a changed leaf changes one line", () => {
  const shared = { n: 1 };
  const lines = (leaf) =>
    json.encode({ leaf, a: shared, b: [shared, new Date(0)] }, Any, { plain: true }).split("\n");
  const before = lines(1);
  expect(lines("x").filter((line, index) => line !== before[index])).toEqual(['  "leaf": "x",']);
});

describe("weight", () => {
  test("is that of the same value under a declaration", () => {
    const Declared = t.struct({
      names: t.vector(t.string),
      ages: t.map(t.string, t.int32),
      data: t.bytes,
    });
    const value = {
      names: ["Ada", "Grace"],
      ages: new Map([["Ada", 36]]),
      data: new Uint8Array(99),
    };
    expect(weightInBytes(value, Any)).toBe(weightInBytes(value, Declared));
    expect(weightReport(value, Any).hidden).toEqual([]);
  });

  test("counts each link of a long ring once", () => {
    const first = { next: null };
    let last = first;
    for (let count = 1; count < 20_000; count++) last = last.next = { next: first };
    expect(weightInBytes(first, Any)).toBe(20_000 * 32);
  });
});
