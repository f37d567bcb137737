/**
 * How often a seeded random test runs: `full` times in CI, which sets FULL_SIZE, and otherwise a
 * tenth of that, so that `npm test` stays quick.
 */
export function runs(full: number): number {
  return process.env.FULL_SIZE ? full : Math.ceil(full / 10);
}
