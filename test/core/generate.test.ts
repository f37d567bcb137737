import { binary, BinaryOutputArchive, json, JSONOutputArchive, t } from "cereal-ts";
import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { errorOf, expectError, formats, hex, savedBy } from "../support/formats";
import { typedValues } from "../support/random-types";
import { runs } from "../support/runs";

const HOT_USES = 256;
const OFF = { generateCode: false };
const isAllowed = !process.execArgv.includes("--disallow-code-generation-from-strings");

/** Counts the attempts to compile. Those from `refuseFrom` on fail as under a strict CSP. */
const compiler = { attempts: 0, compiled: 0, refuseFrom: Infinity };
globalThis.Function = new Proxy(Function, {
  construct(Original, parts) {
    if (compiler.attempts++ >= compiler.refuseFrom) throw new EvalError("refused");
    const result = new Original(...parts);
    compiler.compiled++;
    return result;
  },
});
beforeEach(() => Object.assign(compiler, { attempts: 0, compiled: 0, refuseFrom: Infinity }));

function heat(type, value) {
  const many = t.array(type, HOT_USES);
  binary.decode(binary.encode(Array(HOT_USES).fill(value), many), many);
}

function outcome(action) {
  try {
    return { result: action() };
  } catch (error) {
    if (error.name !== "ArchiveError") throw error;
    return { ...error, message: error.message };
  }
}

/** Runs `action` on generated code and on closures, and returns what both gave. */
function bothWays(action) {
  const [hot, reference] = [{}, OFF].map((options) => outcome(() => action(options)));
  if (!isDeepStrictEqual(hot, reference)) expect({ hot }).toEqual({ reference });
  return hot.result;
}

// prettier-ignore
const badValues = [undefined, null, -1, 0.5, 2 ** 53, 3.2e38, 1e39, NaN, -0, 1n, "1", "\ud800", true, [], {}, new Date(0)];

/** Faulty copies of a value: each has one part replaced, added or disguised. */
function spoilt(value, bad) {
  const isRecord = Object.prototype.toString.call(value) === "[object Object]";
  if (!isRecord && !Array.isArray(value)) return [bad];
  const changed = (key, part) =>
    Object.setPrototypeOf(
      isRecord ? { ...value, [key]: part } : value.with(key, part),
      Object.getPrototypeOf(value),
    );
  const copies = Object.keys(value).flatMap((key) =>
    spoilt(value[key], bad).map((part) => changed(key, part)),
  );
  const disguised = Object.defineProperties(
    new Map(),
    isRecord ? Object.getOwnPropertyDescriptors(value) : {},
  );
  return [...copies, bad, ...(isRecord ? [changed("extra", bad), disguised] : [])];
}

// prettier-ignore
const names = ["a", "b", "x", "o", "ar", "0", "", "__proto__", "constructor", 'q"]);throw 1;//', "\\", "\n\u2028", "${e}`", "</script>"];

test("hot types give the same bytes, values and errors as closures", () => {
  const faults = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...badValues), fc.nat(255)), {
    minLength: 4,
    maxLength: 4,
  });
  const property = fc.property(
    typedValues(names),
    faults,
    fc.constantFrom(...formats),
    ([{ type }, value], faults, { format }) => {
      heat(type, value);
      const stored = bothWays((options) => format.encode(value, type, options));
      bothWays((options) => format.encode(value, type, { ...options, maxDepth: 2 }));
      if (stored !== undefined) bothWays((options) => format.decode(stored, type, options));
      for (const [place, bad, byte] of faults) {
        const copies = spoilt(value, bad);
        bothWays((options) => format.encode(copies[place % copies.length], type, options));
        const damaged = Buffer.from(stored ?? "");
        const at = place % damaged.length;
        bothWays((options) => format.decode(damaged.subarray(0, at), type, options));
        damaged[at] = byte;
        bothWays((options) => format.decode(damaged, type, options));
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: runs(200) });
  expect(isAllowed ? compiler.compiled > runs(300) : compiler.compiled === 0).toBe(true);
});

class Knot {
  static classVersion = 1;
  next = null;
  serialize(ar) {
    ar.fields(this, { next: t.shared(Knots) });
  }
}

class Fork extends Knot {
  others = [];
  cell = null;
  override serialize(ar) {
    ar.base(this, Knot);
    ar.fields(this, { others: t.vector(t.shared(Knots)), cell: t.shared(Cell) });
  }
}

class Tip extends Knot {}

const Cell = t.struct({ n: t.uint8 });
const Knots = t.polymorphic(Knot, { Fork, Tip });

test("hot graphs give the same bytes, values and errors as closures", () => {
  const type = t.tuple(t.vector(t.shared(Knots)), t.weak(Knots), t.shared(Cell));
  const links = fc.array(fc.array(fc.nat(8), { minLength: 4, maxLength: 4 }), { maxLength: 8 });
  const property = fc.property(links, fc.nat(20), fc.nat(255), (links, maxDepth, byte) => {
    const cells = [{ n: 1 }, { n: 2 }];
    const knots = links.map(([kind]) => new [Knot, Fork, Fork, Tip][kind % 4]());
    const knot = (index) => knots[index] ?? null;
    links.forEach(([, a, b, c], index) => {
      knots[index].next = knot(a);
      if (knots[index] instanceof Fork)
        Object.assign(knots[index], { others: [knot(b), knot(c)], cell: cells[c % 3] ?? null });
    });
    const value = [knots, knot(1), cells[0]];
    const stored = bothWays((options) => binary.encode(value, type, options));
    bothWays((options) => binary.encode(value, type, { ...options, maxDepth }));
    bothWays((options) => binary.encode([knots, null, knot(0)], type, options));
    bothWays((options) => binary.decode(stored, type, { ...options, maxDepth }));
    for (let at = byte % 7; at <= stored.length; at += 7) {
      // Saved again, since comparing values would not show which objects are one.
      const again = (bytes) => (options) =>
        binary.encode(binary.decode(bytes, type, options), type);
      bothWays(again(stored.subarray(0, at)));
      if (at < stored.length) bothWays(again(stored.with(at, byte % 2 ? byte : byte % 5)));
    }
  });
  fc.assert(property, { seed: 3, numRuns: runs(120) });
});

test("a hot class refuses a subclass, even one that claims its constructor", () => {
  heat(Knot, new Knot());
  const disguised = Object.assign(Object.create(Object.create(Knot.prototype)), { next: null });
  for (const value of [new Tip(), disguised])
    expectError(() => binary.encode(value, Knot), "wrong_type", "t.polymorphic");
});

test.each(["startNode", "setNextName", "writeInt"])(
  "an archive that overrides %s is still called for a hot type",
  (method) => {
    const type = t.vector(t.struct({ a: t.uint8 }));
    for (const Base of [BinaryOutputArchive, JSONOutputArchive]) {
      let calls = 0;
      class Counting extends Base {
        [method](...rest) {
          calls++;
          super[method](...rest);
        }
      }
      savedBy(Counting, (ar) => ar.save(null, Array(1000).fill({ a: 1 }), type));
      expect(calls).toBe(method === "startNode" ? 1001 : 1000);
    }
  },
);

test("a hot struct still migrates, takes defaults and closes cycles", () => {
  const type = t.struct(
    { n: t.withDefault(t.uint8, 5), self: t.shared(t.lazy(() => type)) },
    {
      version: 1,
      migrations: { 0: t.migration({ m: t.uint8 }, ({ m }) => ({ n: m, self: null })) },
    },
  );
  heat(type, { n: 1, self: null });
  expect(binary.decode(hex("00000000 07"), type)).toEqual({ n: 7, self: null });
  const text = '{"cereal_class_version":1,"self":{"ptr_wrapper":{"id":0}}}';
  expect(json.decode(text, type, { inline: true })).toEqual({ n: 5, self: null });
  const loop = binary.decode(hex("01000080 01000000 07 01000000"), t.shared(type));
  expect(loop.self).toBe(loop);
});

class Varying {
  static type;
  n = 1;
  serialize(ar) {
    ar.fields(this, { n: Varying.type });
  }
}

test("a hot hook may change a field's type, and may have begun with a mistake", () => {
  expectError(() => binary.encode(new Varying(), Varying), "misuse", "expected a type");
  Varying.type = t.uint8;
  heat(Varying, new Varying());
  Varying.type = t.uint16;
  expect(binary.encode(new Varying(), Varying)).toEqual(hex("0100"));
  expect(binary.decode(hex("0001"), Varying).n).toBe(256);
});

test("a hook may change its spec after ar.fields has had it", () => {
  class Tidy {
    a = 1;
    b = 2;
    serialize(ar) {
      const spec = { a: t.uint8, b: t.uint8 };
      ar.fields(this, spec);
      delete spec.b;
    }
  }
  heat(Tidy, new Tidy());
  expect(binary.encode(new Tidy(), Tidy)).toEqual(hex("0102"));
});

test("a hot struct of many fields keeps their order, and a field named __proto__", () => {
  const keys = [..."tsrqponmlkjihgfedcba", "__proto__"];
  const type = t.struct(Object.fromEntries(keys.map((key) => [key, t.uint8])));
  const entries = keys.map((key, index) => [key, index]);
  heat(type, Object.fromEntries(entries));
  expect(Object.entries(binary.decode(Uint8Array.from(keys.keys()), type))).toEqual(entries);
});

test("a hot struct reports a cycle", () => {
  const type = t.struct({ all: t.vector(t.lazy(() => type)) });
  heat(type, { all: [] });
  const loop = { all: [] };
  loop.all.push(loop);
  expect(errorOf(() => binary.encode(loop, type)).code).toBe("cycle");
});

test("an archive that overrides write sees every value of a hot type", () => {
  const seen = [];
  class Watching extends BinaryOutputArchive {
    override write(name, ...rest) {
      seen.push(name);
      super.write(name, ...rest);
    }
  }
  const type = t.struct({ a: t.bool });
  heat(type, { a: true });
  savedBy(Watching, (ar) => ar.save("root", { a: true }, type));
  expect(seen).toEqual(["root", "a"]);
});

describe("in a fresh copy of the package", () => {
  let cereal;
  beforeEach(() => jest.isolateModules(() => (cereal = jest.requireActual("cereal-ts"))));

  /** Saves and loads a new type of three compilable parts, checking each result. */
  function use(times, options?) {
    const { t, binary } = cereal;
    const type = t.struct({ a: t.struct({ b: t.uint8 }), c: t.struct({ d: t.bool }) });
    const value = { a: { b: 7 }, c: { d: true } };
    const results = new Set();
    for (let count = 0; count < times; count++) {
      const bytes = binary.encode(value, type, options);
      results.add(`${bytes} ${JSON.stringify(binary.decode(bytes, type, options))}`);
    }
    expect([...results]).toEqual(['7,1 {"a":{"b":7},"c":{"d":true}}']);
  }

  test("a hot type works with the archives of the other copy", () => {
    const type = cereal.t.vector(cereal.t.struct({ a: cereal.t.uint8 }));
    const value = Array(300).fill({ a: 7 });
    const bytes = hex(`2c01000000000000 ${"07".repeat(300)}`);
    expect(binary.encode(value, type)).toEqual(bytes);
    expect(binary.decode(bytes, type)).toEqual(value);
    expect(json.decode(json.encode(value, type), type)).toEqual(value);
  });

  test("nothing is compiled on import, before a type is hot, or when switched off", () => {
    use(HOT_USES - 1);
    use(2 * HOT_USES, OFF);
    expect(compiler.attempts).toBe(0);
  });

  test("each part of a hot type is compiled once for each direction", () => {
    use(3 * HOT_USES);
    expect(compiler.attempts).toBe(isAllowed ? 6 : 1);
  });

  test.each([0, 1, 2, 3, 5])(
    "a refusal after %p functions stays on closures and is not retried",
    (count) => {
      compiler.refuseFrom = count;
      use(HOT_USES + 2);
      use(HOT_USES + 2);
      expect(compiler.attempts).toBe(isAllowed ? count + 1 : 1);
    },
  );
});
