import { formats } from "../support/formats";
import { IS_FULL_SIZE } from "../support/runs";
import { refusal, smallHeap } from "./small-heap";

const run = smallHeap();
const everyKind = (outcome) => ({
  fields: outcome,
  value: outcome,
  polymorphic: outcome,
  struct: outcome,
});
const pastTheLimit = refusal("limit", "maxDepth (1600); link long chains through ar.defer");
const pastTheStack = refusal("limit", "the call stack allows; link long chains through ar.defer");
const loadedPastTheLimit = refusal("limit", "maxDepth (1600); to load it, raise maxDepth");
const loadedPastTheStack = refusal("limit", "the call stack allows; to load it, raise maxDepth");

// Each trial takes a process, so a quick run has two formats. A rerun has all, since the size of a
// frame depends on the engine and on generated code.
const hasAll = IS_FULL_SIZE || process.env.RERUN;
const tried = formats.filter(({ name }) => hasAll || name === "binary" || name === "json");

describe.each(tried)("$name under a 256 MB heap", ({ name }) => {
  test.each([true, false])(
    "takes a chain of 500 shared pointers (generateCode: %p)",
    (generateCode) => {
      expect(run("chains", name, 500, { generateCode })).toEqual(everyKind(500));
    },
  );

  test("takes a chain of 500 through optionals and containers, of wide structs too", () => {
    expect(run("otherChains", name, 500, "")).toEqual([]);
  });

  test("stops a chain of nullables by maxDepth, not by the stack that saving happens to need", () => {
    expect(run("otherChains", name, 540, "fields, nullable")).toEqual([
      "fields, nullable: maxDepth (1600)",
    ]);
  });

  test("points to defer on saving a longer chain, and to maxDepth on loading one", () => {
    expect(run("chains", name, 100_000)).toEqual(everyKind(pastTheLimit));
    expect(run("loadChain", name, 540)).toEqual(loadedPastTheLimit);
  });

  test("loads 1,600 levels, and no more", () => {
    expect(run("loadNest", name, 1600)).toBe(1);
    expect(run("loadNest", name, 1601)).toEqual(loadedPastTheLimit);
    expect(run("loadNest", name, 1_000_000)).toEqual(loadedPastTheLimit);
  });

  test("gives the same advice when maxDepth is more than the call stack holds", () => {
    const options = { maxDepth: 1e9, indent: 0 };
    expect(run("chains", name, 100_000, options)).toEqual(everyKind(pastTheStack));
    expect(run("loadNest", name, 30_000, options)).toEqual(loadedPastTheStack);
  });
});
