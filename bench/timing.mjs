// A sample is long enough to include its share of garbage collection.
const SAMPLE_MS = 30;
const WARM_UP_MS = 120;

/** Keeps each result alive until the next, so that no work can be optimised away. */
export const lastResult = { value: undefined };

function timeCalls(action, input, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) lastResult.value = action(input);
  return (performance.now() - start) / calls;
}

/** Warms `action(input)` up, and returns a function that gives the milliseconds of one call. */
export function sampler(action, input, warmUpMs = WARM_UP_MS) {
  // So many calls take about a millisecond, in which the clock is not read.
  let calls = 1;
  for (const start = performance.now(); performance.now() - start < warmUpMs;) {
    calls = Math.min(2 * calls, Math.ceil(1 / timeCalls(action, input, calls)));
  }
  return () => {
    const start = performance.now();
    let done = 0;
    do timeCalls(action, input, calls);
    while (((done += calls), performance.now() - start < SAMPLE_MS));
    return (performance.now() - start) / done;
  };
}

/** The items in another order for each round, so that none always follows the same one. */
export function inTurn(items, round) {
  const order = items.map((_, index) => items[(index + 7 * round) % items.length]);
  return round % 2 ? order.reverse() : order;
}

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Unlike a median, this counts the collections that fall into only some samples. */
export function mean(numbers) {
  return numbers.reduce((sum, number) => sum + number) / numbers.length;
}

export function geometricMean(numbers) {
  return Math.exp(mean(numbers.map(Math.log)));
}
