// One contender on one workload, in a process of its own: contender.mjs <workload> <name>.
// It checks its results and warms up, and then takes one sample each time that it is asked.

import assert from "node:assert";
import { runApplication } from "./application.mjs";
import { sampler } from "./timing.mjs";
import * as workloads from "./workloads/index.mjs";

/** Peers that build their own record classes are compared by content; classes must come back. */
function checkEqual(loaded, value) {
  assert.deepStrictEqual(structuredClone(loaded), structuredClone(value));
  if (Array.isArray(value) && value[0].constructor !== Object)
    assert.equal(loaded[0].constructor, value[0].constructor);
}

/** The smallest size is checked and warms the code up; the others then only need their input. */
function samplersFor(
  { save, load, prepare, toPlain, samplers },
  given,
  isFirst,
  check = checkEqual,
) {
  if (samplers) return samplers(given);
  const value = prepare?.(given) ?? given;
  const output = save(value);
  // Some peers write their next output over this one.
  const data = Buffer.isBuffer(output) ? Buffer.from(output) : output;
  if (isFirst) check((toPlain ?? ((loaded) => loaded))(load(data)), value);
  const warmUpMs = isFirst ? undefined : 0;
  return {
    bytes: Buffer.byteLength(data),
    save: sampler(save, value, warmUpMs),
    load: sampler(load, data, warmUpMs),
  };
}

const { sizes, make, check, contenders } = workloads[process.argv[2]];
try {
  runApplication();
  const contender = contenders[process.argv[3]]();
  const largest = make(sizes.at(-1));
  const bySize = sizes.map((size) =>
    samplersFor(
      contender,
      sizes.length > 1 ? largest.slice(0, size) : largest,
      size === sizes[0],
      check,
    ),
  );
  process.on("message", ({ op, sizeIndex }) => process.send(bySize[sizeIndex][op]()));
  process.send({ bytes: bySize.map(({ bytes }) => bytes) });
} catch (error) {
  process.send({ failure: error.generatedMessage ? "a wrong result" : error.message });
}
