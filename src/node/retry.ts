import { type DiskWork, hasCode } from "./disk.js";

// In milliseconds. They add up to about a second, for which a synchronous save blocks.
const PAUSES = [2, 4, 8, 16, 32, 64, 128, 256, 512];

const clock = {
  pause: (milliseconds: number, done: () => void) => setTimeout(done, milliseconds),
  pauseSync: (milliseconds: number) =>
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
};

export function* pause(milliseconds: number): DiskWork {
  yield { module: clock, name: "pause", args: [milliseconds] };
}

/** Calls `action` until it no longer fails with one of `codes`, or the pauses are used up. */
export function* retry<T>(codes: readonly string[], action: () => T): DiskWork<T> {
  for (const milliseconds of PAUSES) {
    try {
      return action();
    } catch (thrown) {
      if (!hasCode(thrown, codes)) throw thrown;
    }
    yield* pause(milliseconds);
  }
  return action();
}
