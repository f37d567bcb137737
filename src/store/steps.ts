// Work on a storage is written once, as a generator, and stays synchronous until it meets a promise.

import { isThenable } from "../core/turns.js";

export type Steps<T = void> = Generator<PromiseLike<unknown>, T, unknown>;

/** `await`, for `yield*`. */
export function* wait<T>(result: T | PromiseLike<T>): Steps<T> {
  return (isThenable(result) ? yield result : result) as T;
}

export function run<T>(steps: Steps<T>, step = steps.next()): T | Promise<T> {
  if (step.done) return step.value;
  return Promise.resolve(step.value).then(
    (result) => run(steps, steps.next(result)),
    (error) => run(steps, steps.throw(error)),
  );
}

/** Runs the steps up to their first promise, and abandons them there. */
export function runWithoutWaiting(steps: Steps): void {
  const step = steps.next();
  if (!step.done) step.value.then(undefined, () => {});
}

/** Whether the steps succeed. */
export function* succeeds(steps: Steps<unknown>): Steps<boolean> {
  try {
    yield* steps;
    return true;
  } catch {
    return false;
  }
}
