import { typeOf } from "../core/class-type.js";
import { resolved } from "../core/description.js";
import { describe, isPlainObject } from "../core/errors.js";
import type { Type, TypeLike } from "../core/type.js";
import {
  type Initial,
  type OwnOptions,
  type PersistOptions,
  checkOnUnreadable,
  report,
} from "./options.js";
import { type Persisted, PersistedCodec } from "./persisted.js";
import { type Found, Replica } from "./replica.js";
import { type Steps, run, wait } from "./steps.js";
import { type StorageChoice, type StoreStorage, filesOf, storageOf } from "./storage/contract.js";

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
  private readonly codec: PersistedCodec<T>;
  private readonly replica: Replica<Persisted<T>>;
  /** A load that is to replace all of zustand's state. It gives whether it found one. */
  private firstLoad: Promise<unknown> | undefined = undefined;
  /** The replica has a state that zustand's descends from. */
  private isInStep = false;
  private saves = 0;
  private removals = 0;
  /** The keys that zustand has asked to save. One that it then leaves out has been deleted. */
  private readonly savedKeys = new Set<string>();
  private lastError: unknown = undefined;

  constructor(
    storage: StoreStorage,
    private readonly name: string,
    private readonly type: Type<T>,
    private readonly options: ZustandOptions<T>,
  ) {
    this.codec = new PersistedCodec(type, () => this.initial(), name, filesOf(storage), options);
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
    const firstLoad = result
      .catch(() => null)
      .finally(() => {
        if (this.firstLoad === firstLoad) this.firstLoad = undefined;
      });
    this.firstLoad = firstLoad;
    return result;
  }

  *save({ state, version }: Persisted<T>): Steps {
    // This state knows nothing of the stored one, with which zustand is about to replace it.
    if (yield* wait(this.firstLoad)) return;
    const edition = version === undefined ? {} : { version };
    if (!this.isInStep) this.replica.start(edition);
    this.isInStep = true;
    this.saves++;
    this.replica.value = { state: this.withDeletedKeys(withoutActions(state)), ...edition };
    yield* this.reporting(() => this.replica.save());
  }

  *remove(): Steps {
    this.removals++;
    this.firstLoad = undefined;
    this.isInStep = true;
    yield* this.reporting(() => this.replica.remove());
  }

  private initial(): T | undefined {
    const { initial } = this.options;
    return withoutActions(typeof initial === "function" ? (initial as () => T)() : (initial as T));
  }

  /** A struct's own fields say which keys are deleted. Elsewhere only an `undefined` can. */
  private withDeletedKeys(state: T): T {
    const { kind } = resolved(this.type).description;
    if (!isPlainObject(state) || (kind !== "dynamic" && kind !== "schema")) return state;
    const deleted = [...this.savedKeys].filter((key) => !Object.hasOwn(state, key));
    for (const key of Object.keys(state)) this.savedKeys.add(key);
    const first = deleted.length > 0 ? Object(this.initial()) : {};
    const blanks = deleted
      .filter((key) => Object.hasOwn(first, key))
      .map((key) => [key, undefined]);
    return { ...state, ...Object.fromEntries(blanks) };
  }

  private *load(): Steps<Persisted<T> | null> {
    const { replica, removals } = this;
    let found: Found<Persisted<T>>;
    let saves: number;
    try {
      // A `set` that comes meanwhile is saved first, so that the result has it too.
      do {
        saves = this.saves;
        found = yield* wait(replica.load(() => saves === this.saves && removals === this.removals));
      } while (saves !== this.saves && removals === this.removals);
    } catch (error) {
      report(this.options, error);
      throw error;
    }
    if (removals !== this.removals) return null;
    this.isInStep = true;
    const { loaded, error, bytes } = found;
    if (error)
      report(this.options, error.hint(`${describe(this.name)} is copied before it is replaced`));
    if (!loaded) return null;
    const hasMore = loaded.needsEdit || !loaded.unknown.isEmpty;
    return this.codec.forZustand(loaded.value, hasMore ? bytes : undefined);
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
