/// <reference lib="esnext.disposable" preserve="true" />

import { misuse, toArchiveError } from "../core/errors.js";
import { isThenable } from "../core/turns.js";
import { Autosave } from "./autosave.js";
import { type PersistOptions, report } from "./options.js";
import type { Replica } from "./replica.js";

/** A state that is saved soon after each change. */
export interface Store<T> extends AsyncDisposable {
  readonly value: T;
  /** A number that grows with each change. */
  readonly revision: number;
  /** Changes the state in place. What `change` returns is not used. */
  update(change: (value: T) => void): void;
  /** Replaces the state. */
  set(value: T): void;
  /** Calls `listener` at once and after each change. Returns a function that stops that. */
  readonly subscribe: (listener: (value: T) => void) => () => void;
  /**
   * Under the storage's lock, runs `change` on a copy of the newest state, saves that and makes it
   * `value`. If anything throws, nothing has changed.
   */
  transact<R>(change: (value: T) => R): Promise<R>;
  /** Removes the stored data and its copies. The state is `initial` again. */
  clear(): Promise<void>;
  /** Saves now. Rejects if that fails, or if the last save in the background did. */
  flush(): Promise<void>;
  /** Flushes, and refuses later changes. If the state could not be saved, the store stays open. */
  close(): Promise<void>;
}

export interface LiveOptions extends PersistOptions {
  readonly saveDelay?: number | undefined;
  readonly watch?: boolean | undefined;
}

function refusePromise<R>(result: R, method: string): R {
  if (!isThenable(result)) return result;
  result.then(undefined, () => {});
  throw misuse(`the callback of ${method} returned a promise; await first, then ${method}`);
}

function tell(failure: unknown): void {
  if (failure) throw failure;
}

/** @internal */
export function storeOn<T>(replica: Replica<T>, options: LiveOptions): Store<T> {
  const onError = (error: unknown): void => report(options, toArchiveError(error));
  const subscriptions = new Set<{ listener: (value: T) => void }>();
  const autosave = new Autosave(replica, options.saveDelay ?? 100, onError, catchUp);
  const stopWatching = options.watch ? replica.item.watch(() => void refresh()) : undefined;
  /** Transactions and clears that have not ended. */
  const underWay = new Set<Promise<unknown>>();
  let revision = 0;
  let closing: Promise<void> | undefined;
  let isClosed = false;
  replica.onReplace = changed;

  function checkOpen(): void {
    if (closing) throw misuse("the store is closed; open it again to change it");
  }

  function call(listener: (value: T) => void): void {
    try {
      const result: unknown = listener(replica.value);
      if (isThenable(result)) result.then(undefined, onError);
    } catch (error) {
      onError(error);
    }
  }

  function changed(): void {
    revision++;
    for (const subscription of [...subscriptions])
      if (subscriptions.has(subscription)) call(subscription.listener);
  }

  async function refresh(): Promise<void> {
    try {
      const { error } = (!isClosed && (await replica.refresh())) || {};
      if (error) onError(error);
    } catch (error) {
      onError(error);
    }
  }

  /** A save may have met changes of others before the watcher did. */
  function catchUp(): unknown {
    return options.watch && replica.isBehind && refresh();
  }

  async function exclusively<R>(work: () => R | Promise<R>): Promise<R> {
    checkOpen();
    const result = (async () => work())();
    underWay.add(result);
    try {
      return await result;
    } finally {
      underWay.delete(result);
    }
  }

  async function flush(): Promise<unknown> {
    const saved = autosave.flush();
    if (underWay.size > 0) await Promise.allSettled([saved, ...underWay]);
    return saved;
  }

  function close(): Promise<void> {
    return (closing ??= flush().then(
      (failure) => {
        closing = Promise.resolve();
        isClosed = true;
        stopWatching?.();
        tell(failure);
      },
      (error) => {
        closing = undefined;
        throw error;
      },
    ));
  }

  const store: Omit<Store<T>, keyof AsyncDisposable> = {
    get value() {
      return replica.value;
    },
    get revision() {
      return revision;
    },
    update(change) {
      checkOpen();
      autosave.schedule();
      try {
        refusePromise(change(replica.value), "update");
      } finally {
        // A callback that throws may have changed something.
        changed();
      }
    },
    set(value) {
      checkOpen();
      replica.value = value;
      autosave.schedule();
      changed();
    },
    subscribe(listener) {
      const subscription = { listener };
      subscriptions.add(subscription);
      call(listener);
      return () => void subscriptions.delete(subscription);
    },
    transact: (change) =>
      exclusively(() =>
        autosave.amongTabs(() =>
          replica.transact((value) => refusePromise(change(value), "transact")),
        ),
      ),
    clear: () => exclusively(() => replica.clear()),
    flush: () => closing ?? flush().then(tell),
    close,
  };
  // Someone may have saved between the load and the start of watching.
  if (options.watch) void refresh();
  // Where the runtime has no such symbol, compilers of `await using` look for the registered one.
  const dispose = Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");
  return Object.assign(store, { [dispose]: close }) as unknown as Store<T>;
}
