import fc from "fast-check";
import { runs } from "../../support/runs";
import { CHANGES } from "./board";
import { World } from "./world";

const ACTIONS = [
  ...["update", "update", "update", "update", "flush", "flush", "flush", "transact"],
  ...["notify", "pause", "fail", "reopen", "edit"],
];
const step = fc.tuple(
  fc.constantFrom(...ACTIONS),
  fc.nat(2),
  fc.constantFrom(...CHANGES),
  fc.nat(9),
);
const story = fc.record({
  isAsync: fc.boolean(),
  stores: fc.tuple(...Array(3).fill(fc.tuple(fc.nat(1), fc.boolean()))),
  steps: fc.array(step, { maxLength: 60, size: "max" }),
});

function check(keepsApart, judge) {
  const property = fc.asyncProperty(story, async ({ isAsync, stores, steps }) => {
    const world = new World(isAsync, keepsApart);
    for (const [who, [release, watch]] of stores.entries()) await world.open(who, release, watch);
    for (const each of steps) await world.step(each);
    await world.end();
    const expected = ["io", "version", ...(keepsApart ? [] : ["malformed"])];
    expect(world.errors.filter(({ code }) => !expected.includes(code))).toEqual([]);
    expect(world.invented()).toEqual([]);
    judge(world);
  });
  return fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: runs(600) });
}

// A store whose last save failed stays open, with its timer.
beforeAll(() => jest.useFakeTimers({ doNotFake: ["setImmediate", "nextTick", "queueMicrotask"] }));

test("each acknowledged change ends up in the state or in a reported copy", () =>
  check(false, (world) => expect(world.lost(world.reported)).toEqual([])));

test("changes that do not overlap all end up in the state, and what was deleted stays so", () =>
  check(true, (world) => {
    expect(world.lost([])).toEqual([]);
    expect(world.stored.filter((fact) => world.replacedForSure.has(fact))).toEqual([]);
  }));
