import { typeOf } from "../core/class-type.js";
import { ArchiveError, describe, isPlainObject } from "../core/errors.js";
import type { Type, TypeLike } from "../core/type.js";
import type { Found } from "./inspector.js";
import {
  type Initial,
  type OwnOptions,
  type PersistOptions,
  checkOnUnreadable,
  report,
} from "./options.js";
import { type Persisted, PersistedCodec } from "./persisted.js";
import { Replica } from "./replica.js";
import { type Steps, run, wait } from "./steps.js";
import { type StorageChoice, type StoreStorage, filesOf, storageOf } from "./storage/contract.js";
import { TopKeys } from "./top-keys.js";

export interface ZustandOptions<
  T,
  SaveOptions = object,
  LoadOptions = object,
> extends PersistOptions<SaveOptions, LoadOptions> {
  /** In text, it gives the fields that stored data lacks. */
  initial?: Initial<T>;
  /** The `version` given to `persist`. JSON of any other then reaches `migrate` as it is stored. */
  version?: number;
}

/** The `storage` of zustand's `persist`. */
type ZustandStorage<T> = {
  getItem(name: string): Persisted<T> | null | Promise<Persisted<T> | null>;
  setItem(name: string, value: Persisted<T>): unknown;
  removeItem(name: string): unknown;
};

const ADVICE =
  "; for migrate to see the old state as it is stored, give zustandStorage the same version as persist";
const WAY_OUT = 'to go on, call clearStorage, or set onUnreadable: "reset" or "salvage"';

/** A function, or an object of nothing but functions, as in `actions: { add() {} }`. */
function isAction(value: unknown): boolean {
  const members = isPlainObject(value) ? Object.values(value) : [value];
  return members.length > 0 && members.every((member) => typeof member === "function");
}

function withoutActions<T>(state: T): T {
  if (!isPlainObject(state)) return state;
  return Object.fromEntries(Object.entries(state).filter(([, value]) => !isAction(value))) as T;
}

/** The item of one zustand store. zustand drops what a save throws, so that goes to `onError`. */
class Persistence<T> {
  private readonly keys: TopKeys<T>;
  private readonly codec: PersistedCodec<T>;
  private readonly replica: Replica<Persisted<T>>;
  /** A load that is to replace all of zustand's state. It gives whether it found one. */
  private firstLoad: Promise<unknown> | undefined = undefined;
  /** zustand's state has met the storage, in a load, a save or a removal. */
  private isInStep = false;
  /** The replica has a loaded or saved state, from which zustand's changes count. */
  private hasBase = false;
  /** What zustand last asked to save, unless it has asked for a removal since. */
  private latest: Persisted<T> | undefined = undefined;
  private saves = 0;
  private removals = 0;
  /** Why the stored data is left as it is, under `onUnreadable: "error"`. */
  private unreadable: ArchiveError | undefined = undefined;
  private lastError: unknown = undefined;

  constructor(
    storage: StoreStorage,
    private readonly name: string,
    type: Type<T>,
    private readonly options: ZustandOptions<T>,
  ) {
    const initial = (): T | undefined => this.initial();
    this.keys = new TopKeys(type, initial);
    this.codec = new PersistedCodec(type, initial, name, filesOf(storage), options);
    const advice = options.version === undefined ? ADVICE : "";
    this.replica = new Replica<Persisted<T>>(storage, name, this.codec, {
      mayWait: false,
      followsRemoval: false,
      advice,
    });
  }

  getItem(): Persisted<T> | null | Promise<Persisted<T> | null> {
    const isFirst = !this.isInStep;
    const result = run(this.load());
    if (!isFirst || !(result instanceof Promise)) return result;
    // This hears of the result before the caller does, who may save at once.
    const end = (found: unknown): unknown => {
      if (this.firstLoad === firstLoad) this.firstLoad = undefined;
      return found;
    };
    const firstLoad = result.then(end, () => end(null));
    this.firstLoad = firstLoad;
    return result;
  }

  *save({ state, version }: Persisted<T>): Steps {
    const edition = version === undefined ? {} : { version };
    this.latest = { state: this.keys.toSave(withoutActions(state)), ...edition };
    // This state knows nothing of the stored one, with which zustand is about to replace it.
    if (yield* wait(this.firstLoad)) return;
    const { latest } = this;
    if (latest) yield* this.reporting(() => this.write(latest));
  }

  *remove(): Steps {
    this.removals++;
    this.firstLoad = this.latest = this.unreadable = undefined;
    this.isInStep = true;
    yield* this.reporting(() => this.replica.remove());
  }

  private initial(): T | undefined {
    const { initial } = this.options;
    return withoutActions(typeof initial === "function" ? (initial as () => T)() : (initial as T));
  }

  private write(value: Persisted<T>): void | Promise<void> {
    const { replica, unreadable } = this;
    if (unreadable) {
      const reason = `${describe(this.name)} could not be read, so nothing is saved over it`;
      throw new ArchiveError(unreadable.code, reason, { cause: unreadable }).hint(WAY_OUT);
    }
    if (!this.hasBase) replica.start({ ...value, state: this.keys.firstStateLike(value.state) });
    this.isInStep = this.hasBase = true;
    this.saves++;
    replica.value = value;
    return replica.save();
  }

  private *load(): Steps<Persisted<T> | null> {
    const { replica, saves, removals } = this;
    const isCurrent = (): boolean => saves === this.saves && removals === this.removals;
    try {
      const found = yield* wait(replica.load(isCurrent));
      if (isCurrent()) return this.accept(found);
      if (removals !== this.removals) return null;
      // A `set` came meanwhile, and the result must have it too.
      const { error } = (yield* wait(replica.refresh())) ?? {};
      if (error) throw error;
      return this.forZustand(replica.value);
    } catch (error) {
      report(this.options, error);
      throw error;
    }
  }

  private accept({ data, loaded, error, bytes }: Found<Persisted<T>>): Persisted<T> | null {
    const name = describe(this.name);
    this.isInStep = true;
    this.hasBase = data !== null;
    this.unreadable = this.options.onUnreadable === "error" ? error : undefined;
    if (this.unreadable) throw this.unreadable.hint(`${name} is left as it is; ${WAY_OUT}`);
    if (error) report(this.options, error.hint(`${name} is copied before it is replaced`));
    if (!loaded) return null;
    const value = this.forZustand(loaded.value);
    // What was left out as unfit must not come back as a hidden key.
    if ((loaded.surplus !== undefined || !loaded.unknown.isEmpty) && !loaded.misfits)
      this.codec.addHiddenKeys(value.state, bytes!);
    return value;
  }

  private forZustand(value: Persisted<T>): Persisted<T> {
    const { keys, codec } = this;
    const state = codec.isForeign(value) ? keys.toMigrate(value.state) : keys.toMerge(value.state);
    return { ...value, state };
  }

  private *reporting(operation: () => void | Promise<void>): Steps {
    try {
      yield* wait(operation());
    } catch (error) {
      // Saves that were coalesced share one failure.
      if (error !== this.lastError) report(this.options, (this.lastError = error));
    }
  }
}

/** A storage for zustand's `persist` that checks the state against `type`, and leaves actions out. */
export function zustandStorage<T, SaveOptions = object, LoadOptions = object>(
  storage: StorageChoice,
  type: TypeLike<T>,
  options?: ZustandOptions<T, SaveOptions, LoadOptions> & OwnOptions<SaveOptions, LoadOptions>,
): ZustandStorage<T> {
  const chosen = storageOf(storage);
  const state = typeOf(type);
  // On one line, as zustand writes it, since such storages are small.
  const isCompact = !filesOf(chosen) && (options?.format?.name ?? "json") === "json";
  const settings = { ...(isCompact && { indent: 0 }), ...options } as ZustandOptions<T>;
  checkOnUnreadable(settings);
  const items = new Map<string, Persistence<T>>();
  function itemOf(name: string): Persistence<T> {
    if (!items.has(name)) items.set(name, new Persistence(chosen, name, state, settings));
    return items.get(name)!;
  }
  return {
    getItem: (name) => itemOf(name).getItem(),
    setItem: (name, value) => run(itemOf(name).save(value)),
    removeItem: (name) => run(itemOf(name).remove()),
  };
}
