// Fuzzes one format. It runs on a thread of its own, so that run.mjs outlives a hang or a full heap.

import { parentPort, workerData } from "node:worker_threads";
import { corpus } from "./corpus";
import { Dice } from "./dice";
import { type Verdict, judge, judgeCut } from "./judge";
import { mutant } from "./mutate";
import { STREAM_FORMAT_NAMES, judgeStream } from "./streams";

// Thousands of times what an input usually takes, which leaves room for a busy machine.
const SLOW_MS = 1000;
// A stream loads its input many times over, so only one input in this many becomes one.
const STREAM_EVERY = 10;

const { root, format, seed, count, show, progress } = workerData;
const samples = corpus(root, format);
const outcomes: Record<string, number> = {};
const faults = new Map<string, { count: number; first: string }>();
let slowest = 0;

async function record(label: string, run: () => Verdict | Promise<Verdict>): Promise<void> {
  Atomics.add(progress, 0, 1);
  const start = performance.now();
  let verdict = await run();
  const took = performance.now() - start;
  slowest = Math.max(slowest, took);
  if (took > SLOW_MS) verdict = { outcome: "fault", reason: `took ${Math.round(took)} ms` };
  const outcome = verdict.outcome === "refused" ? verdict.code : verdict.outcome;
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  if (verdict.outcome !== "fault") return;
  // Faults that differ only in their numbers and quoted values are one kind.
  const kind = verdict.reason.replace(/\d+|".*"/g, "");
  if (!faults.has(kind)) faults.set(kind, { count: 0, first: `${label}: ${verdict.reason}` });
  faults.get(kind).count++;
}

async function fuzz(): Promise<void> {
  for (const sample of samples) {
    for (let length = 0; length < sample.bytes.length; length++) {
      await record(`${sample.name} cut to ${length} bytes`, () => judgeCut(sample, length));
    }
  }
  for (let index = 0; index < count; index++) {
    Atomics.store(progress, 1, index);
    const { sample, input } = mutant(samples, seed, index);
    const label = `input ${index}, from ${sample.name}`;
    await record(label, () => judge(sample, input));
    if (index % STREAM_EVERY === 0 && STREAM_FORMAT_NAMES.includes(format))
      await record(label, () => judgeStream(sample, input, new Dice(~seed, index)));
  }
  parentPort.postMessage({ outcomes, faults: [...faults.values()], slowest });
}

if (show !== undefined) {
  const { sample, input } = mutant(samples, seed, show);
  console.error(sample.name, sample.options, judge(sample, input));
  process.stdout.write(input);
} else void fuzz();
