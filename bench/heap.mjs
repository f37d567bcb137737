import { binary, t, weightInBytes } from "cereal-ts";
import { seeded } from "./random.mjs";
import { heapInUse } from "./resident.mjs";
import { size, table } from "./tables.mjs";
import { Shapes, makeShapes } from "./workloads/graph-data.mjs";
import { Records, makeRecords } from "./workloads/record-data.mjs";
import { makeTexts } from "./workloads/text.mjs";

function settledHeap() {
  for (let round = 0; round < 4; round++) globalThis.gc();
  return heapInUse();
}

/** What `make` returns, and how much more memory is in use while that lives. */
function growthOf(make) {
  // Once before, so that compiled code and lasting buffers do not count.
  make();
  const before = settledHeap();
  const value = make();
  return { bytes: settledHeap() - before, value };
}

function words(count) {
  const { list, word } = seeded(5);
  return list(count, (index) => [word(3, 20), index].join(""));
}

const WEIGHED = {
  Records: [Records, () => makeRecords(100_000)],
  "Short strings": [t.vector(t.string), () => words(200_000)],
  "Long strings": [t.vector(t.string), () => makeTexts(5000)],
  "A Map of strings to numbers": [
    t.map(t.string, t.float64),
    () => new Map(words(200_000).map((key, index) => [key, index + 0.5])),
  ],
  "A `t.record` of strings to integers": [
    t.record(t.int32),
    () => Object.fromEntries(words(200_000).map((key, index) => [key, index])),
  ],
  "A polymorphic graph": [Shapes, () => makeShapes(200_000)],
};

/** `weightInBytes` beside the real growth of the heap, for data as a program builds it and as loaded. */
export function measureWeights() {
  const rows = Object.entries(WEIGHED).map(([name, [type, make]]) => {
    const estimate = weightInBytes(make(), type);
    const data = binary.encode(make(), type);
    const cells = [make, () => binary.decode(data, type)].flatMap((build) => {
      const { bytes } = growthOf(build);
      const error = 100 * (estimate / bytes - 1);
      return [size(bytes), `${error > 0 ? "+" : ""}${error.toFixed(0)}%`];
    });
    return [name, size(estimate), ...cells];
  });
  return table(["Value", "Estimate", "Heap, built", "Error", "Heap, loaded", "Error"], rows);
}
