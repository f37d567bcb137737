// A sample is long enough to include its share of garbage collection.
const SAMPLE_MS = 60;
const WARM_UP_MS = 300;
// A sample this long evens out much of the noise itself, so it is taken in every third round only.
const LONG_SAMPLE_MS = 400;

/** Keeps each result alive until the next, so that no work can be optimised away. */
export const lastResult = { value: undefined };

function timeCalls(action, input, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) lastResult.value = action(input);
  return (performance.now() - start) / calls;
}

/** Warms `action(input)` up, and returns a function that gives the milliseconds of one call. */
export function sampler(action, input) {
  let calls = 1;
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS;) {
    calls = Math.min(2 * calls, Math.ceil(SAMPLE_MS / timeCalls(action, input, calls)));
  }
  return () => timeCalls(action, input, calls);
}

/** Takes one sample of each in every round, starting elsewhere each time. */
export function interleave(samplers, rounds) {
  const samples = samplers.map(() => []);
  const isLong = [];
  for (let round = 0; round < rounds; round++) {
    // Backwards in every other round, so that none always inherits the same neighbour's garbage.
    const order = samplers.map((_, index) => (index + round * 7) % samplers.length);
    for (const index of round % 2 ? order.reverse() : order) {
      if (round % 3 > 0 && isLong[index]) continue;
      const start = performance.now();
      samples[index].push(samplers[index]());
      isLong[index] ??= performance.now() - start > LONG_SAMPLE_MS;
    }
  }
  return samples.map((times) => {
    const sorted = times.toSorted((a, b) => a - b);
    const at = (share) => sorted[Math.round(share * (sorted.length - 1))];
    return { median: at(0.5), spread: (at(0.75) - at(0.25)) / 2 / at(0.5) };
  });
}
