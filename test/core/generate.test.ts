import { binary, BinaryOutputArchive, json, t } from "cereal-ts";
import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { errorOf, expectError, formats, hex, savedBy } from "../support/formats";
import { typedValues } from "../support/random-types";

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
  fc.assert(property, { seed: 2, numRuns: 200 });
  expect(isAllowed ? compiler.compiled > 300 : compiler.compiled === 0).toBe(true);
});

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
