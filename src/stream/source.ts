// One way to pull items from any kind of source, and to let go of it.

import { mismatch } from "../core/errors.js";

/** A ReadableStream, which not every browser can iterate. */
export interface Readable<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

export type Items<T> = AsyncIterable<T> | Iterable<T> | Readable<T>;

/** @internal */
export interface Pulled<T> {
  done?: boolean;
  value?: T;
}

/** @internal */
export interface OpenSource<T> {
  pull(): Pulled<T> | Promise<Pulled<T>>;
  /** Tells the source that no more is wanted. `isPulling` says that a `pull` is still unanswered. */
  cancel(isPulling: boolean): unknown;
  /** Called last, however the source ended. */
  release?(): void;
}

/** @internal Checks the source now, and returns what opens it. */
export function opener<T>(items: Items<T>, what: string): () => OpenSource<T> {
  const given = (typeof items === "object" && items ? items : {}) as Partial<
    AsyncIterable<T> & Iterable<T> & Readable<T> & { destroy(): void }
  >;
  if (typeof given.getReader === "function") return () => openReadable(items as Readable<T>);
  const iterate: (() => AsyncIterator<T> | Iterator<T>) | undefined =
    given[Symbol.asyncIterator] ?? given[Symbol.iterator];
  if (typeof iterate !== "function")
    throw mismatch(`an iterable or a ReadableStream of ${what}`, items, "misuse");
  return () => {
    const iterator = iterate.call(items);
    let hasBegun = false;
    return {
      pull: () => ((hasBegun = true), iterator.next()),
      cancel(isPulling) {
        // A Node stream iterates with a generator, whose `return` cleans up only while it is at a `yield`.
        if (isPulling || !hasBegun) given.destroy?.();
        const ended = iterator.return?.();
        if (!isPulling) return ended;
        // A generator answers `return` only after the pull, which may be never, so do not wait.
        Promise.resolve(ended).catch(() => {});
      },
    };
  };
}

function openReadable<T>(stream: Readable<T>): OpenSource<T> {
  const reader = stream.getReader();
  return {
    pull: () => reader.read(),
    cancel: () => reader.cancel(),
    release: () => reader.releaseLock(),
  };
}
