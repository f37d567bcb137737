// Work on a storage is written once, as a generator, and stays synchronous until it meets a promise.

export type Steps<T = void> = Generator<PromiseLike<unknown>, T, unknown>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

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

/** Runs each piece of work when those before it have settled, and at once if they have. */
export class Turns {
  private last: Promise<void> | undefined = undefined;

  take<T>(steps: Steps<T>): T | Promise<T> {
    const result = this.last ? this.last.then(() => run(steps)) : run(steps);
    if (!(result instanceof Promise)) return result;
    const leave = (): void => {
      if (this.last === last) this.last = undefined;
    };
    const last = (this.last = result.then(leave, leave));
    return result;
  }
}
