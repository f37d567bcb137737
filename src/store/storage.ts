import type { FormatArchives } from "../core/format.js";

/** What a storage holds under a key. Only files hold bytes. */
export type Stored = string | Uint8Array;

/** Where a store keeps its state: `localStorage`, AsyncStorage, `fileStorage`, or your own. */
export interface StoreStorage {
  getItem(key: string): Stored | null | undefined | PromiseLike<Stored | null | undefined>;
  setItem(key: string, value: string): unknown;
  removeItem(key: string): unknown;
}

export interface Compression {
  gzip(bytes: Uint8Array): Uint8Array | Promise<Uint8Array>;
  gunzip(bytes: Uint8Array, limit: number): Uint8Array | Promise<Uint8Array>;
}

/** What `fileStorage` adds. Its `setItem` takes bytes too. */
export interface Files extends Compression {
  /** The format that the key's extension stands for, if any. */
  formatOf(key: string): FormatArchives<object, object> | undefined;
  /** Runs `work` while no other store, in any process, does so for this key. */
  withLock(key: string, work: () => unknown): Promise<unknown>;
  /** Like `setItem` for a new key, with the permissions of the file `original`. */
  setCopy(key: string, value: Stored, original: string): Promise<void>;
  /**
   * Calls `save` as the process exits, with a twin of `storage` whose methods are synchronous, until
   * the result is called. It does nothing for a wrapper with its own `getItem` or `setItem`.
   */
  onExit(storage: StoreStorage, save: (blocking: StoreStorage) => void): () => void;
}

// A symbol, since any name would be an item of `localStorage`. Registered, for ESM beside CommonJS.
export const FILES = /* @__PURE__ */ Symbol.for("cereal-ts.files");

export function filesOf(storage: StoreStorage): Files | undefined {
  return Reflect.get(storage, FILES);
}

export function isSame(a: Stored | null | undefined, b: Stored | null | undefined): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
