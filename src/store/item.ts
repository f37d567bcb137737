import { ArchiveError, describe, mismatch, toArchiveError } from "../core/errors.js";
import { isBytes } from "../core/io.js";
import { type Steps, isThenable, run, wait } from "./steps.js";
import { type StoreStorage, type Stored, filesOf, isSame } from "./storage.js";

interface WebLocks {
  request(name: string, work: () => unknown): Promise<unknown>;
}

// The work under way on each storage, for where there is no lock of the platform's.
const busy = new WeakMap<StoreStorage, Map<string, Promise<unknown>>>();

export function checkStorage(storage: StoreStorage): void {
  const methods = [storage?.getItem, storage?.setItem, storage?.removeItem];
  if (methods.some((method) => typeof method !== "function"))
    throw mismatch("a storage with getItem, setItem and removeItem", storage, "misuse");
}

/** One key of a storage. Whatever the storage throws becomes an "io" error. */
export class Item {
  constructor(
    private readonly storage: StoreStorage,
    readonly key: string,
    /** Whether other work can come between a read and a write. A promise from the storage sets it. */
    private isAsync: boolean,
  ) {}

  *get(key = this.key): Steps<Stored | null> {
    const stored = (yield* this.call("load", key, () => this.storage.getItem(key))) ?? null;
    if (stored === null || typeof stored === "string" || isBytes(stored)) return stored;
    throw mismatch(`a string or null from getItem(${describe(key)})`, stored, "misuse");
  }

  *set(stored: Stored): Steps {
    yield* this.call("save", this.key, () => this.storage.setItem(this.key, stored as string));
  }

  *remove(): Steps {
    yield* this.call("remove", this.key, () => this.storage.removeItem(this.key));
  }

  /** Keeps `stored` under the first free key, and returns that; nothing if it is kept already. */
  *keepCopy(stored: Stored): Steps<string | undefined> {
    const files = filesOf(this.storage);
    for (let number = 1; ; number++) {
      const key = `${this.key}.copy-${number}`;
      const earlier = yield* this.get(key);
      if (isSame(earlier, stored)) return undefined;
      if (earlier !== null) continue;
      yield* this.call("keep a copy as", key, () =>
        files ? files.setCopy(key, stored, this.key) : this.storage.setItem(key, stored as string),
      );
      return key;
    }
  }

  /** Keeps other stores from writing between a read and the write that depends on it. */
  *exclusively(steps: Steps): Steps {
    const { storage, key } = this;
    const files = filesOf(storage);
    const work = (): unknown => run(steps);
    if (files) return void (yield files.withLock(key, work));
    if (!this.isAsync) return yield* steps;
    const locks = (globalThis as { navigator?: { locks?: WebLocks } }).navigator?.locks;
    // Tabs and workers share their storages. The threads of Node, which has locks too, do not.
    if (locks && "indexedDB" in globalThis)
      return void (yield locks.request(`cereal-ts:${key}`, work));

    const turns = busy.get(storage) ?? new Map<string, Promise<unknown>>();
    const turn = (turns.get(key) ?? Promise.resolve()).then(work, work);
    busy.set(storage, turns.set(key, turn));
    try {
      yield turn;
    } finally {
      if (turns.get(key) === turn) turns.delete(key);
    }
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
