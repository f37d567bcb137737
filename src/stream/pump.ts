import { NO_VALUE, type Stage } from "./stage.js";
import type { OpenSource, Pulled } from "./source.js";

const DONE = { done: true, value: undefined } as const;

/**
 * Pulls from a source only while its stage has nothing to give. It is no generator, because that takes
 * several promises for each value, and cannot be ended while it waits for its source.
 */
export class Pump<In, Out> implements AsyncIterableIterator<Out> {
  private source: OpenSource<In> | undefined = undefined;
  /** A pull that the source has not answered. It may outlast the `next` that began it. */
  private pulling: Promise<Pulled<In>> | undefined = undefined;
  private hasSourceEnded = false;
  /** What the source threw, which comes after the values before it. */
  private sourceFailure: { thrown: unknown } | undefined = undefined;
  /** The latest call of `next` that had to wait, until it has its answer. */
  private waiting: Promise<unknown> | undefined = undefined;
  /** Ends the wait for the source. */
  private wake: ((pulled: undefined) => void) | undefined = undefined;

  constructor(
    private readonly open: () => OpenSource<In>,
    /** Gone once the iteration is over, with all that it holds. */
    private stage: Stage<In, Out> | undefined,
  ) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Out, undefined>> {
    if (this.waiting) return this.waitFor(this.waiting.then(() => this.advance(true)));
    try {
      const value = this.stage ? this.stage.read() : NO_VALUE;
      if (value !== NO_VALUE) return Promise.resolve({ done: false, value });
    } catch (thrown) {
      return this.throw(thrown);
    }
    return this.waitFor(this.advance(false));
  }

  async return(): Promise<IteratorResult<Out, undefined>> {
    if (!this.stage) return DONE;
    this.stage = undefined;
    this.wake?.(undefined);
    try {
      if (!this.hasSourceEnded) await (this.source ??= this.open()).cancel(!!this.pulling);
    } catch {
      // A failure to cancel must not hide the error, or the `break`, that ended the loop.
    }
    this.source?.release?.();
    return DONE;
  }

  /** `yield*` passes on here what is thrown into its generator. */
  async throw(thrown: unknown): Promise<never> {
    await this.return();
    throw thrown;
  }

  /** Makes later calls of `next` queue behind this answer. */
  private waitFor<R>(answer: Promise<R>): Promise<R> {
    const clear = (): void => {
      if (this.waiting === waiting) this.waiting = undefined;
    };
    const waiting = (this.waiting = answer.then(clear, clear));
    return answer;
  }

  /** Feeds the stage until it gives a value. `mayHaveValue` is false if it has just been asked. */
  private async advance(mayHaveValue: boolean): Promise<IteratorResult<Out, undefined>> {
    try {
      for (let stage; (stage = this.stage); mayHaveValue = true) {
        const value = mayHaveValue ? stage.read() : NO_VALUE;
        if (value !== NO_VALUE) return { done: false, value };
        if (this.hasSourceEnded) {
          if (this.sourceFailure) throw stage.blameSource(this.sourceFailure.thrown);
          stage.expectEnd();
          return this.return();
        }
        let pulled: Pulled<In> | undefined;
        try {
          pulled = await this.pull(stage.patience);
        } catch (thrown) {
          this.sourceFailure = { thrown };
          pulled = DONE;
        }
        if (!pulled) stage.paused?.();
        else {
          this.pulling = undefined;
          if (!pulled.done) stage.push(pulled.value as In);
          else {
            this.hasSourceEnded = true;
            stage.end(this.sourceFailure !== undefined);
          }
        }
      }
      return DONE;
    } catch (thrown) {
      return this.throw(thrown);
    }
  }

  /** The source's next answer, or nothing once `patience` has run out or the loop has left. */
  private pull(patience: number | undefined): Pulled<In> | Promise<Pulled<In> | undefined> {
    const answer = this.pulling ?? (this.source ??= this.open()).pull();
    if (!("then" in answer)) return answer;
    this.pulling = answer;
    const wait = new Promise<Pulled<In> | undefined>((resolve, reject) => {
      this.wake = resolve;
      answer.then(resolve, reject);
    });
    if (patience === undefined) return wait;
    // However the wait ends, the timer must not keep the process alive.
    const timer = setTimeout(this.wake!, patience, undefined);
    return wait.finally(() => clearTimeout(timer));
  }
}
