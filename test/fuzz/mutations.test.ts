// To see a failing input: npm run fuzz -- --seed 1 --format <format> --show <index>

import { join } from "node:path";
import { FORMAT_NAMES, corpus } from "./corpus";
import { judge } from "./judge";
import { mutant } from "./mutate";

// Under jest, mapping each error's stack to the sources takes far longer than the load.
Error.stackTraceLimit = 0;

const SEED = 1;
const COUNT = 3000;

test.each(FORMAT_NAMES)("damaged %s is refused, or loads and saves again", (formatName) => {
  const samples = corpus(join(__dirname, "../.."), formatName);
  const verdicts = Array.from({ length: COUNT }, (_, index) => {
    const { sample, input } = mutant(samples, SEED, index);
    return { index, sample: sample.name, ...judge(sample, input) };
  });
  const having = (outcome) => verdicts.filter((verdict) => verdict.outcome === outcome);
  expect(having("fault")).toEqual([]);
  // Damage that is always fatal, or always harmless, would try only half of the reader.
  expect(having("loaded").length).toBeGreaterThan(COUNT / 20);
  expect(having("refused").length).toBeGreaterThan(COUNT / 2);
});
