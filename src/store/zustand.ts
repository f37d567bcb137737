import { typeOf } from "../core/class-type.js";
import { describe, isPlainObject } from "../core/errors.js";
import type { Type, TypeLike } from "../core/type.js";
import { checkStorage } from "./item.js";
import { type Initial, type OwnOptions, type PersistOptions, report } from "./options.js";
import { type Persisted, PersistedCodec } from "./persisted.js";
import { Slot } from "./slot.js";
import { type Steps, run, wait } from "./steps.js";
import { type StoreStorage, filesOf } from "./storage.js";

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

/** A function, or an object of nothing but functions, as in `actions: { add() {} }`. */
function isAction(value: unknown): boolean {
  const members = isPlainObject(value) ? Object.values(value) : [value];
  return members.length > 0 && members.every((member) => typeof member === "function");
}

function withoutActions<T>(state: T): T {
  if (!isPlainObject(state)) return state;
  return Object.fromEntries(Object.entries(state).filter(([, value]) => !isAction(value))) as T;
}

/** The item of one zustand store. zustand drops what a storage throws, so it goes to `onError`. */
class Persistence<T> {
  private readonly slot: Slot<Persisted<T>>;
  private hydration: Promise<Persisted<T> | null> | undefined = undefined;
  private lastError: unknown = undefined;

  constructor(
    storage: StoreStorage,
    private readonly name: string,
    type: Type<T>,
    private readonly options: ZustandOptions<T>,
  ) {
    const codec = new PersistedCodec(type, () => this.initial(), name, filesOf(storage), options);
    const initial = (): Persisted<T> => ({ state: this.initial()! });
    this.slot = new Slot(storage, name, codec, initial, ({ version }) => version ?? 0);
  }

  getItem(): Persisted<T> | null | Promise<Persisted<T> | null> {
    const result = run(this.load());
    if (!(result instanceof Promise)) return result;
    const hydration = (this.hydration = result.finally(() => {
      if (this.hydration === hydration) this.hydration = undefined;
    }));
    return hydration;
  }

  *save({ state, version }: Persisted<T>): Steps {
    // This state knows nothing of the stored one, with which zustand is about to replace it.
    if (yield* wait(this.hydration)) return;
    const value = { state: withoutActions(state), ...(version !== undefined && { version }) };
    yield* this.reporting(() => this.slot.save(value));
  }

  *remove(): Steps {
    yield* this.reporting(() => this.slot.remove());
  }

  private initial(): T | undefined {
    const { initial } = this.options;
    return withoutActions(typeof initial === "function" ? (initial as () => T)() : (initial as T));
  }

  private *load(): Steps<Persisted<T> | null> {
    const { opened, error } = (yield* this.reporting(() => this.slot.load())) ?? {};
    if (error)
      report(this.options, error.hint(`${describe(this.name)} is copied before it is replaced`));
    return opened ? opened.value : null;
  }

  private *reporting<R>(operation: () => R | Promise<R>): Steps<R | undefined> {
    try {
      return yield* wait(operation());
    } catch (error) {
      // Saves that were coalesced share one failure.
      if (error !== this.lastError) report(this.options, (this.lastError = error));
      return undefined;
    }
  }
}

/** A storage for zustand's `persist` that checks the state against `type`, and leaves actions out. */
export function zustandStorage<T, SaveOptions = object, LoadOptions = object>(
  storage: StoreStorage,
  type: TypeLike<T>,
  options?: ZustandOptions<T, SaveOptions, LoadOptions> & OwnOptions<SaveOptions, LoadOptions>,
): ZustandStorage<T> {
  checkStorage(storage);
  const state = typeOf(type);
  // On one line, as zustand writes it, since such storages are small.
  const isCompact = !filesOf(storage) && (options?.format?.name ?? "json") === "json";
  const settings = { ...(isCompact && { indent: 0 }), ...options } as ZustandOptions<T>;
  const items = new Map<string, Persistence<T>>();
  function itemOf(name: string): Persistence<T> {
    if (!items.has(name)) items.set(name, new Persistence(storage, name, state, settings));
    return items.get(name)!;
  }
  return {
    getItem: (name) => itemOf(name).getItem(),
    setItem: (name, value) => run(itemOf(name).save(value)),
    removeItem: (name) => run(itemOf(name).remove()),
  };
}
