import { typeOf } from "../core/class-type.js";
import { describe, mismatch, misuse } from "../core/errors.js";
import type { TypeLike } from "../core/type.js";
import { Codec } from "./codec.js";
import {
  type Initial,
  type OwnOptions,
  type PersistOptions,
  checkOnUnreadable,
  report,
} from "./options.js";
import { Replica } from "./replica.js";
import { type StorageChoice, filesOf, storageOf } from "./storage/contract.js";
import { type Store, storeOn } from "./store.js";

export interface StoreOptions<T, SaveOptions = object, LoadOptions = object> extends PersistOptions<
  SaveOptions,
  LoadOptions
> {
  /** The state of a first run. In text, it also gives the fields that stored data lacks. */
  initial: Initial<T>;
  /** How many milliseconds after a change it is saved, with all that follow meanwhile. Default 100. */
  saveDelay?: number;
  /** Takes up what other tabs, processes or a person's editor save. */
  watch?: boolean;
}

/** Loads the state that `storage` holds under `key`, or starts from `initial`, and keeps it saved. */
export async function openStore<T, SaveOptions = object, LoadOptions = object>(
  storage: StorageChoice,
  key: string,
  type: TypeLike<T>,
  options: StoreOptions<T, SaveOptions, LoadOptions> & OwnOptions<SaveOptions, LoadOptions>,
): Promise<Store<T>> {
  const chosen = storageOf(storage);
  if (typeof key !== "string" || key === "") throw mismatch("a key", key, "misuse");
  const settings = { ...options } as StoreOptions<T>;
  const { initial, onUnreadable = "error", watch = false } = settings;
  if (!("initial" in settings)) throw misuse("openStore needs initial, the state of a first run");
  checkOnUnreadable(settings);

  // The store gets a copy of a value, which would otherwise change with the state.
  const makeInitial =
    typeof initial === "function" ? (initial as () => T) : (): T => codec.copy(initial as T);
  const codec: Codec<T> = new Codec(typeOf(type), makeInitial, key, filesOf(chosen), settings);
  const replica = new Replica(chosen, key, codec, { mayWait: true, followsRemoval: watch });

  const { loaded, error, bytes } = await replica.load();
  // A mistake in the program says nothing against the data.
  if (error?.code === "misuse") throw error;
  if (error && onUnreadable === "error") {
    const wayOut = 'to keep a copy and go on, set onUnreadable: "reset" or "salvage"';
    throw error.hint(`${describe(key)} is left as it is; ${wayOut}`);
  }
  if (error || loaded?.misfits) await replica.keepCopy();
  if (error && onUnreadable === "salvage") report(settings, error);
  // A migration or a default may make up values, such as ids, which every later load must agree on.
  if (loaded && !loaded.misfits && (loaded.isMigrated || codec.makesUpValues(bytes!, loaded))) {
    try {
      await replica.transact(() => {});
    } catch (failure) {
      report(settings, failure);
    }
  }
  return storeOn(replica, settings);
}
