/// <reference lib="esnext.disposable" preserve="true" />

import { typeOf } from "../core/class-type.js";
import { describe, mismatch, misuse } from "../core/errors.js";
import type { TypeLike } from "../core/type.js";
import { Codec } from "./codec.js";
import { checkStorage } from "./item.js";
import { type Initial, type OwnOptions, type PersistOptions, report } from "./options.js";
import { Slot } from "./slot.js";
import { isThenable } from "./steps.js";
import { type StoreStorage, filesOf } from "./storage.js";
import { fillingRoot } from "./untyped.js";

export interface StoreOptions<T, SaveOptions = object, LoadOptions = object> extends PersistOptions<
  SaveOptions,
  LoadOptions
> {
  /** The state of a first run. In text, it also gives the fields that stored data lacks. */
  initial: Initial<T>;
  /** What to do with data that cannot be read: reject (the default), or keep a copy and start anew. */
  onUnreadable?: "error" | "reset";
  /** How many milliseconds after a change it is saved, with all that follow meanwhile. Default 100. */
  saveDelay?: number;
}

/** A state that is saved soon after each change. */
export interface Store<T> extends AsyncDisposable {
  readonly value: T;
  /** Changes the state in place. What `change` returns is not used. */
  update(change: (value: T) => void): void;
  /** Replaces the state. */
  set(value: T): void;
  /** Saves now. Rejects if that fails, or if the last save in the background did. */
  flush(): Promise<void>;
  /** Flushes, and refuses later changes. If the state could not be saved, the store stays open. */
  close(): Promise<void>;
}

// A page that is hidden may be ended without another timer firing.
const LAST_CHANCES = ["pagehide", "visibilitychange"];

function storeOn<T>(slot: Slot<T>, state: T, options: StoreOptions<T>): Store<T> {
  const page = globalThis as Partial<EventTarget>;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let unreported: unknown;
  let closing: Promise<void> | undefined;

  function checkOpen(): void {
    if (closing) throw misuse("the store is closed; open it again to change it");
  }

  function schedule(): void {
    if (timer !== undefined) return;
    timer = setTimeout(saveInBackground, options.saveDelay ?? 100);
    for (const event of LAST_CHANCES) page.addEventListener?.(event, saveInBackground);
  }

  async function save(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    for (const event of LAST_CHANCES) page.removeEventListener?.(event, saveInBackground);
    await slot.save(state);
  }

  function saveInBackground(): void {
    save().then(
      () => (unreported = undefined),
      (error) => error !== unreported && report(options, (unreported = error)),
    );
  }

  /** Throws if the state is not saved. Otherwise returns a failure that no flush has told of. */
  async function saveNow(): Promise<unknown> {
    try {
      await save();
      return unreported;
    } finally {
      unreported = undefined;
    }
  }

  function tell(failure: unknown): void {
    if (failure) throw failure;
  }

  function close(): Promise<void> {
    if (closing) return closing;
    return (closing = saveNow().then(
      (failure) => {
        closing = Promise.resolve();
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
      return state;
    },
    update(change) {
      checkOpen();
      // First, since a callback that throws may have changed something.
      schedule();
      if (isThenable(change(state)))
        throw misuse("the callback of update returned a promise; await first, then update");
    },
    set(value) {
      checkOpen();
      state = value;
      schedule();
    },
    flush: () => closing ?? saveNow().then(tell),
    close,
  };
  // Where the runtime has no such symbol, compilers of `await using` look for the registered one.
  const dispose = Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");
  return Object.assign(store, { [dispose]: close }) as unknown as Store<T>;
}

/** Loads the state that `storage` holds under `key`, or starts from `initial`, and keeps it saved. */
export async function openStore<T, SaveOptions = object, LoadOptions = object>(
  storage: StoreStorage,
  key: string,
  type: TypeLike<T>,
  options: StoreOptions<T, SaveOptions, LoadOptions> & OwnOptions<SaveOptions, LoadOptions>,
): Promise<Store<T>> {
  checkStorage(storage);
  if (typeof key !== "string" || key === "") throw mismatch("a key", key, "misuse");
  const settings = { ...options } as StoreOptions<T>;
  const { initial, onUnreadable = "error" } = settings;
  if (!("initial" in settings)) throw misuse("openStore needs initial, the state of a first run");
  if (onUnreadable !== "error" && onUnreadable !== "reset")
    throw mismatch('"error" or "reset" as onUnreadable', onUnreadable, "misuse");

  // The store gets a copy of a value, which would otherwise change with the state.
  const copier = new Codec(typeOf(type), key, filesOf(storage), settings);
  const makeInitial =
    typeof initial === "function"
      ? (initial as () => T)
      : (): T => copier.decode(copier.encode(initial as T));
  const codec = new Codec(fillingRoot(typeOf(type), makeInitial), key, filesOf(storage), settings);
  const slot = new Slot(storage, key, codec, makeInitial);

  const { opened, error } = await slot.load();
  // A mistake in the program says nothing against the data.
  if (error?.code === "misuse") throw error;
  if (error && onUnreadable === "error") {
    const wayOut = 'to keep a copy and start anew, set onUnreadable: "reset"';
    throw error.hint(`${describe(key)} is left as it is; ${wayOut}`);
  }
  if (error) await slot.keepCopy();
  return storeOn(slot, opened ? opened.value : makeInitial(), settings);
}
