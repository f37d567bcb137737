import { mismatch } from "../../core/errors.js";
import type { FormatArchives } from "../../core/format.js";
import { encoder } from "../../core/utf8.js";
import type { beginEdit } from "../../edit/session.js";

/** What a storage holds under a key. Only files hold bytes. */
export type ItemData = string | Uint8Array;

/** Where a store keeps its state: `localStorage`, AsyncStorage, `fileStorage`, or your own. */
export interface StoreStorage {
  getItem(key: string): ItemData | null | undefined | PromiseLike<ItemData | null | undefined>;
  setItem(key: string, value: string): unknown;
  removeItem(key: string): unknown;
  /** Runs `work` while nobody else who shares the storage does so for this key. */
  lockItem?<R>(key: string, work: () => Promise<R>): Promise<R>;
  /** Calls `onChange` when the item may have changed. Returns a function that stops that. */
  watchItem?(key: string, onChange: () => void): () => void;
}

/** A storage, or a function that gives one where there is one. */
export type StorageChoice = StoreStorage | (() => StoreStorage | null | undefined);

/** @internal */
export interface Compression {
  gzip(bytes: Uint8Array): Uint8Array | Promise<Uint8Array>;
  gunzip(bytes: Uint8Array, limit: number): Uint8Array | Promise<Uint8Array>;
}

/** @internal What `fileStorage` adds, none of which writes an item. Its `setItem` takes bytes too. */
export interface Files extends Compression {
  /** The format that the key's extension stands for, or else JSON. */
  formatOf(key: string): FormatArchives<object, object>;
  /** Node has loaded this anyway, and a save at exit could not wait for it. */
  readonly beginEdit: typeof beginEdit;
  /**
   * Has `save` called when the process exits, with a synchronous twin of `storage`; not if that is a
   * wrapper, which the twin would bypass. Returns a function that cancels this.
   */
  onExit(storage: StoreStorage, save: (blocking: StoreStorage) => void): () => void;
}

// A symbol, since any name would be an item of `localStorage`. Registered, for ESM beside CommonJS.
export const FILES = /* @__PURE__ */ Symbol.for("cereal-ts.files");

/** @internal */
export function filesOf(storage: StoreStorage): Files | undefined {
  return Reflect.get(storage, FILES);
}

function inMemory(): StoreStorage {
  const items = new Map<string, string>();
  return {
    getItem: (key) => items.get(key),
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
    // Nobody else can reach it, so there is nothing to hear or to tell.
    watchItem: () => () => {},
  };
}

function resultOf(get: () => StoreStorage | null | undefined): StoreStorage {
  try {
    return get() ?? inMemory();
  } catch {
    return inMemory();
  }
}

/** A function that throws or gives nothing, as on a server, stands for a storage in memory. */
export function storageOf(choice: StorageChoice): StoreStorage {
  // A class with static methods is a function too.
  const isGetter = typeof choice === "function" && !("getItem" in choice);
  const storage = isGetter ? resultOf(choice) : (choice as StoreStorage);
  const methods = [storage?.getItem, storage?.setItem, storage?.removeItem];
  if (methods.every((method) => typeof method === "function")) return storage;
  throw mismatch("a storage with getItem, setItem and removeItem", storage, "misuse");
}

export function bytesOf(data: ItemData): Uint8Array {
  return typeof data === "string" ? encoder.encode(data) : data;
}

type Compare = (a: Uint8Array, b: Uint8Array) => number;

/** A storage may give back as bytes what it was given as a string. */
export function isSameData(
  a: ItemData | null | undefined,
  b: ItemData | null | undefined,
): boolean {
  if (a === b) return true;
  if ((typeof a !== "object" && typeof b !== "object") || a == null || b == null) return false;
  const [one, other] = [bytesOf(a), bytesOf(b)];
  if (one.length !== other.length) return false;
  // Node compares megabytes many times quicker than a loop does.
  const compare = (globalThis as { Buffer?: { compare?: Compare } }).Buffer?.compare;
  if (compare && one instanceof Uint8Array && other instanceof Uint8Array)
    return compare(one, other) === 0;
  return one.every((byte, at) => byte === other[at]);
}
