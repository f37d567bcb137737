import { ArchiveError, t } from "cereal-ts";
import { textFormats } from "../../support/formats";
import { runs } from "../../support/runs";
import { declare, diceOf, outline, randomModel, randomValue } from "./random-models";
import { reorder } from "./reorder";

const RUNS = runs(200);
const ROOTS = [{}, { name: "root" }, { name: "value1" }, { inline: true }];
const sorted = () => (name) => name;
const shuffled = (dice) => {
  const ranks = new Map();
  return (name) => ranks.get(name) ?? ranks.set(name, dice.below(1000)).get(name);
};

// The refusals that name two readings.
const LOOK_ALIKE = /id \d+ is defined twice: at line/;
const OTHER_VERSION = /has no cereal_class_version/;
const UNNAMED = /in the place of an unnamed value, which could also be/;
const DEFERRED = /the first deferred values belong either|its own or another's/;

describe.each(textFormats)("$name", ({ format }) => {
  /** Loads what was saved, and returns the share of the runs that ended in an allowed refusal. */
  function check({ uses = {}, order = undefined, skips = false, refusals = [] }) {
    let refused = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      const dice = diceOf(seed);
      const model = randomModel(dice, uses);
      const writer = declare(t, model);
      const value = randomValue(dice, model, writer);
      const options = dice.pick(ROOTS);
      let text = format.encode(value, writer.type, options);
      if (order) text = reorder(format, text, order(dice));

      // A value with no name cannot be left out, nor one that could share a name with those.
      const skipped = new Map();
      const isSkipped = (member) =>
        skipped.get(member) ??
        skipped
          .set(
            member,
            skips &&
              !member.isDeferred &&
              !/^(value\d+|null)$/.test(member.name) &&
              dice.below(3) === 0,
          )
          .get(member);
      const reader = declare(t, model, ({ members }) => ({
        members: members.filter((member) => !isSkipped(member)),
      }));
      const expected = outline(value, model, writer, reader);
      let loaded;
      try {
        const unknownFields = skips ? "ignore" : "error";
        loaded = outline(
          format.decode(text, reader.type, { ...options, unknownFields }),
          model,
          reader,
        );
      } catch (error) {
        if (error instanceof ArchiveError && refusals.some((each) => each.test(error.message))) {
          refused++;
          continue;
        }
        loaded = String(error);
      }
      expect({ seed, text, value: loaded }).toEqual({ seed, text, value: expected });
    }
    return refused / RUNS;
  }

  test("whatever was saved loads as written", () => {
    expect(check({ uses: { deferment: true, unnamed: true } })).toBe(0);
  });

  describe.each([
    ["sorted", sorted],
    ["shuffled", shuffled],
  ])("with %s keys", (_, order) => {
    test("the same value loads", () => {
      const refusals = [LOOK_ALIKE, OTHER_VERSION];
      expect(check({ uses: { deferment: true }, order, refusals })).toBeLessThan(0.02);
    });

    test("unnamed values among named ones load, or both readings are named", () => {
      const refusals = [LOOK_ALIKE, OTHER_VERSION, UNNAMED];
      expect(check({ uses: { deferment: true, unnamed: true }, order, refusals })).toBeLessThan(
        0.3,
      );
    });
  });

  describe("a subset of the fields", () => {
    test.each([
      ["saved", undefined],
      ["shuffled", shuffled],
    ])("loads with keys as %s", (_, order) => {
      const refusals = [LOOK_ALIKE, OTHER_VERSION];
      expect(check({ order, skips: true, refusals })).toBeLessThan(0.02);
    });

    test("never takes another's unnamed or deferred value", () => {
      const refusals = [LOOK_ALIKE, OTHER_VERSION, UNNAMED, DEFERRED];
      expect(
        check({ uses: { deferment: true, unnamed: true }, skips: true, refusals }),
      ).toBeLessThan(0.3);
    });
  });
});
