import { ArchiveError, describe, mismatch, toArchiveError } from "../../core/errors.js";
import { isBytes } from "../../core/io.js";
import { Turns, isThenable } from "../../core/turns.js";
import { type Steps, run, wait } from "../steps.js";
import type { ItemData, StoreStorage } from "./contract.js";
import { announceChange, hasWebLocks, watchTabs, withWebLock } from "./tabs.js";

// For the stores of one process, where neither the storage nor the platform has a lock.
const turnsByStorage = /* @__PURE__ */ new WeakMap<StoreStorage, Turns<string>>();

/** One key of a storage, and the keys beside it. Whatever the storage throws becomes an "io" error. */
export class StoredItem {
  constructor(
    readonly storage: StoreStorage,
    readonly key: string,
    /** Whether other work can come between a read and a write. A promise from the storage sets it. */
    public isAsync: boolean,
    /** The program is about to end, and cannot wait for a promise. */
    readonly isHurried = false,
  ) {}

  *get(key = this.key): Steps<ItemData | null> {
    const data = (yield* this.call("load", key, () => this.storage.getItem(key))) ?? null;
    if (data === null || typeof data === "string" || isBytes(data)) return data;
    throw mismatch(`a string or null from getItem(${describe(key)})`, data, "misuse");
  }

  *set(data: ItemData, key = this.key): Steps {
    const verb = key === this.key ? "save" : "keep a copy as";
    yield* this.call(verb, key, () => this.storage.setItem(key, data as string));
    this.announce(key);
  }

  *remove(key = this.key): Steps {
    yield* this.call("remove", key, () => this.storage.removeItem(key));
    this.announce(key);
  }

  /** Keeps other stores from writing between a read and the write that depends on it. */
  *locked<R>(steps: Steps<R>): Steps<R> {
    const { storage, key } = this;
    if (typeof storage.lockItem === "function") return yield* this.underOwnLock(steps);
    if (!this.isAsync) return yield* steps;
    const work = (): R | Promise<R> => run(steps);
    if (hasWebLocks()) return yield* wait(withWebLock(key, work));
    if (!turnsByStorage.has(storage)) turnsByStorage.set(storage, new Turns());
    return yield* wait(turnsByStorage.get(storage)!.take(key, work));
  }

  /** Returns a function that stops watching. */
  watch(onChange: () => void): () => void {
    const { storage, key } = this;
    return typeof storage.watchItem === "function"
      ? storage.watchItem(key, onChange)
      : watchTabs(key, onChange);
  }

  private announce(key: string): void {
    if (key === this.key && typeof this.storage.watchItem !== "function") announceChange(key);
  }

  /** What the steps throw is no failure of the storage, and so passes by `lockItem` as a result. */
  private *underOwnLock<R>(steps: Steps<R>): Steps<R> {
    let outcome = (): R => {
      throw mismatch("lockItem to run its work, and to wait for it", undefined, "misuse");
    };
    function* settle(): Steps {
      try {
        const result = yield* steps;
        outcome = () => result;
      } catch (thrown) {
        outcome = () => {
          throw thrown;
        };
      }
    }
    const work = this.isHurried ? () => run(settle()) : async () => run(settle());
    yield* this.call("lock", this.key, () =>
      this.storage.lockItem!(this.key, work as () => Promise<void>),
    );
    return outcome();
  }

  private *call<R>(verb: string, key: string, operation: () => R | PromiseLike<R>): Steps<R> {
    try {
      const result = operation();
      this.isAsync ||= isThenable(result);
      return yield* wait(result);
    } catch (cause) {
      if (cause instanceof ArchiveError) throw cause;
      const reason = `cannot ${verb} ${describe(key)}: ${toArchiveError(cause, "io").message}`;
      throw new ArchiveError("io", reason, { cause });
    }
  }
}
