// To see a failing input: npm run fuzz -- --seed 1 --format <format> --show <index>

import { t } from "cereal-ts";
import { decodeStream } from "cereal-ts/stream";
import { join } from "node:path";
import { inChunks, thenSilence } from "../stream/support";
import { runs } from "../support/runs";
import { corpus } from "./corpus";
import { Dice } from "./dice";
import { isSame, judge } from "./judge";
import { mutant } from "./mutate";
import { STREAM_FORMAT_NAMES, judgeStream } from "./streams";

Error.stackTraceLimit = 0;

const SEED = 1;
const COUNT = runs(2000);

describe.each(STREAM_FORMAT_NAMES)("a stream of %s gives the same however it is cut", (name) => {
  const samples = corpus(join(__dirname, "../.."), name);

  test("when whole", async () => {
    for (const [index, sample] of samples.entries()) {
      const verdict = await judgeStream(sample, sample.bytes, new Dice(SEED, index));
      expect({ name: sample.name, ...verdict }).not.toMatchObject({ outcome: "fault" });
    }
    expect(samples.length).toBeGreaterThan(10);
  });

  test("when damaged", async () => {
    const verdicts = [];
    for (let index = 0; index < COUNT; index++) {
      const { sample, input } = mutant(samples, SEED, index);
      verdicts.push({ index, ...(await judgeStream(sample, input, new Dice(~SEED, index))) });
    }
    const having = (outcome) => verdicts.filter((verdict) => verdict.outcome === outcome);
    expect(having("fault")).toEqual([]);
    expect(having("loaded").length).toBeGreaterThan(COUNT / 50);
    expect(having("refused").length).toBeGreaterThan(COUNT / 2);
  });
});

// Only a value that has cost many tries is followed part by part.
test("a long list of a binary sample arrives from a sender that then falls silent", async () => {
  const samples = corpus(join(__dirname, "../.."), "binary");
  for (const sample of samples.slice(0, runs(samples.length))) {
    const { name, format, type, options, bytes } = sample;
    // A few samples are of what we refuse.
    if (judge(sample, bytes).outcome !== "loaded") continue;
    const List = t.struct({ items: t.vector(type), end: t.string });
    const items = Array.from({ length: Math.ceil(40_000 / bytes.length) }, () =>
      format.decode(bytes, type, options),
    );
    const input = format.encode({ items, end: name }, List, options) as Uint8Array;
    const chunks = thenSilence(inChunks(input, Math.ceil(input.length / 150)));
    const { value } = await decodeStream(format as never, chunks, List, options).next();
    expect([name, isSame(value, format.decode(input, List, options))]).toEqual([name, true]);
  }
}, 300_000);
