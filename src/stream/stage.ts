/** What a stage gives in place of a value that it does not have. */
export const NO_VALUE = /* @__PURE__ */ Symbol();

/** Turns the items of a source into others, with no waiting. Its errors say where in the stream they are. */
export interface Stage<In, Out> {
  /** Takes the source's next item. It is called only after `read` has given `NO_VALUE`. */
  push(item: In): void;
  read(): Out | typeof NO_VALUE;
  /** The source has no more, or has failed. `read` now gives all that is whole. */
  end(hasFailed: boolean): void;
  /** After that, throws if something is left over. */
  expectEnd(): void;
  /** What to throw for the failure of the source. */
  blameSource(thrown: unknown): unknown;
  /**
   * Set while a value may be whole, but checking after each item would cost too much. If the source
   * is silent for this many milliseconds, call `paused` and then `read` again.
   */
  readonly patience?: number | undefined;
  paused?(): void;
}
