// The three sizes of a test. `npm test` takes the quick one, and CI sets FULL_SIZE. HUGE_INPUTS asks
// the few tests that know it for the limits that the manual states, which takes minutes.

export const IS_FULL_SIZE = Boolean(process.env.FULL_SIZE);
export const HAS_HUGE_INPUTS = Boolean(process.env.HUGE_INPUTS);

/** How often a seeded random test runs: `full` times at full size, and otherwise a tenth of that. */
export function runs(full: number): number {
  return IS_FULL_SIZE ? full : Math.ceil(full / 10);
}
