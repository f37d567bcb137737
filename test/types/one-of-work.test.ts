// The work of a recursive `t.oneOf`, counted in steps rather than in time.

import { binary, json, t } from "cereal-ts";
import { Dice } from "../fuzz/dice";
import { expectError } from "../support/formats";
import { runs } from "../support/runs";

/** Whatever the library remembers or looks up goes through these. Past `limit`, the work is stopped. */
function stepsOf(work: () => unknown, limit = 5e6): number {
  let steps = 0;
  const prototypes = [Map.prototype, WeakMap.prototype];
  const originals = prototypes.map(({ get }) => get);
  prototypes.forEach((prototype, index) => {
    prototype.get = function (key) {
      if (++steps === limit) throw new Error(`more than ${limit} steps`);
      return originals[index].call(this, key);
    };
  });
  try {
    work();
  } finally {
    prototypes.forEach((prototype, index) => (prototype.get = originals[index]));
  }
  expect(steps).toBeGreaterThan(0);
  expect(steps).toBeLessThan(limit);
  return steps;
}

const plain = { plain: true, indent: 0 };
const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

test("fifty members whose tag comes last take a few steps for each pair", () => {
  const Node = t.oneOf(
    ...times(50, (n) =>
      t.struct({ children: t.vector(t.lazy(() => Node)), type: t.literal(`k${n}`) }),
    ),
  );
  const leaf = { children: [], type: "k49" };
  stepsOf(
    () => expect(json.encode(leaf, Node, plain)).toBe('{"children":[],"type":"k49"}'),
    50 * 50 * 100,
  );
});

/** Unions that refer to each other. A member's tag comes last, and a few have none. */
function randomType(dice: Dice, unions: number, members: number) {
  const link = () => {
    const index = dice.below(unions);
    return t.lazy(() => all[index]);
  };
  const holders = [
    t.vector,
    t.record,
    t.maybe,
    t.nullable,
    t.shared,
    (type) => t.tuple(type, link()),
    (type) => t.struct({ type }),
  ];
  const member = (n: number) =>
    t.struct({
      a: dice.pick(holders)(link()),
      b: dice.pick(holders)(dice.pick(holders.slice(0, 2))(link())),
      tag: dice.below(20) ? t.literal(`k${n}`) : t.string,
    });
  const all = times(unions, () => t.oneOf(t.bool, ...times(members, member)));
  return all[0];
}

test("the first use of a random recursive type takes work polynomial in its size", () => {
  for (let run = 0; run < runs(100); run++) {
    const dice = new Dice(17, run);
    const [unions, members] = [1 + dice.below(5), 2 + dice.below(7)];
    stepsOf(
      () => {
        const type = randomType(dice, unions, members);
        try {
          expect(
            json.decode(json.encode(true, type, { plain: run % 2 > 0 }), type, {
              plain: run % 2 > 0,
            }),
          ).toBe(true);
        } catch (error) {
          expect(error.message).toMatch("text cannot tell");
        }
      },
      2000 * (unions * members) ** 2,
    );
  }
});

test("a clash deep in recursive members counts only if nothing tells them apart", () => {
  const chain = (leaf, tag) => {
    const Link = t.struct({ next: t.maybe(t.lazy(() => Link)), leaf: t.maybe(leaf), tag });
    return t.struct({ head: Link });
  };
  const value = { head: { leaf: "x", tag: "a" } };
  const first = chain(t.string, t.literal("a"));
  expect(json.encode(value, t.oneOf(first, chain(t.date, t.literal("b"))), plain)).toBe(
    '{"head":{"leaf":"x","tag":"a"}}',
  );
  expectError(
    () => json.encode(value, t.oneOf(first, chain(t.date, t.string)), plain),
    "misuse",
    "cannot tell",
  );
});

describe.each([
  ["strings or integers", t.string, t.int32],
  ["strings or floats, which must be finite", t.string, t.number],
])("members that differ only in later items: %s", (_, one, other) => {
  const member = (item) => t.struct({ next: t.vector(t.lazy(() => Node)), items: t.vector(item) });
  const Node = t.oneOf(member(one), member(other));
  const chain = (depth) => ({ next: depth ? [chain(depth - 1)] : [], items: [depth] });

  test.each([
    ["binary", binary, {}],
    ["JSON", json, {}],
    ["plain JSON", json, plain],
  ])("take work linear in the depth, in %s", (_, format, options) => {
    const [short, long] = [10, 100].map((depth) => {
      const saved = format.encode(chain(depth), Node, options);
      expect(format.decode(saved, Node, options)).toEqual(chain(depth));
      return [
        stepsOf(() => format.encode(chain(depth), Node, options)),
        stepsOf(() => format.decode(saved, Node, options)),
      ];
    });
    expect(long[0]).toBeLessThan(12 * short[0]);
    expect(long[1]).toBeLessThan(12 * short[1]);
  });
});

test("a recursive member with hooks is not tried twice as often at each level", () => {
  const Box = t.minimal(t.vector(t.lazy(() => Node)), {
    save: (set) => [...set],
    load: (items) => new Set(items),
  });
  const Node = t.oneOf(Box, t.set(t.bool));
  const chain = (depth) => new Set(depth ? [chain(depth - 1)] : []);
  stepsOf(() => binary.encode(chain(30), Node), 100_000);
});

test("a value that is changed between two saves to one archive is judged anew", () => {
  const Narrow = t.lazy(() => t.vector(t.float32));
  const List = t.oneOf(Narrow, t.vector(t.float64));
  const list = [0.5];
  class Twice {
    save(ar) {
      ar.save("a", list, List);
      list[0] = 0.1;
      ar.save("b", list, List);
    }
    load() {}
  }
  const loaded = binary.decode(binary.encode(new Twice(), Twice), t.struct({ a: List, b: List }));
  expect(loaded).toEqual({ a: [0.5], b: [0.1] });
});
