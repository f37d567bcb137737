// One contender on one workload, in a process of its own: contender.mjs <workload> <name>.
// It checks its results and warms up, and then takes one sample each time that it is asked.

import assert from "node:assert";
import { runApplication } from "./application.mjs";
import { sampler } from "./timing.mjs";
import * as workloads from "./workloads/index.mjs";

/** Peers that build their own record classes are compared by content; classes must come back. */
function checkEqual(loaded, value) {
  if (Array.isArray(value)) {
    assert.equal(loaded.length, value.length);
    if (value[0].constructor !== Object) assert.equal(loaded[0].constructor, value[0].constructor);
    // Comparing takes far longer than loading, so of a long list it is every 17th item.
    [loaded, value] = [loaded, value].map((all) => all.filter((_, index) => index % 17 === 0));
  }
  assert.deepStrictEqual(structuredClone(loaded), structuredClone(value));
}

function samplersFor({ save, load, prepare, toPlain, samplers }, given, check = checkEqual) {
  if (samplers) return samplers(given);
  const value = prepare?.(given) ?? given;
  const output = save(value);
  // Some peers write their next output over this one.
  const data = Buffer.isBuffer(output) ? Buffer.from(output) : output;
  const loaded = load(data);
  check(toPlain?.(loaded) ?? loaded, value);
  return { bytes: Buffer.byteLength(data), save: sampler(save, value), load: sampler(load, data) };
}

const { sizes, make, check, contenders } = workloads[process.argv[2]];
try {
  runApplication();
  const contender = contenders[process.argv[3]]();
  const bySize = sizes.map((size) => samplersFor(contender, make(size), check));
  process.on("message", ({ op, sizeIndex }) => process.send(bySize[sizeIndex][op]()));
  process.send({ bytes: bySize.map(({ bytes }) => bytes) });
} catch (error) {
  process.send({ failure: error.generatedMessage ? "a wrong result" : error.message });
}
