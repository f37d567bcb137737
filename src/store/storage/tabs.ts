// How the tabs and workers of a browser take turns on a storage, and tell each other of changes.

import type { StoreStorage } from "./contract.js";

interface Browser extends Partial<EventTarget> {
  readonly navigator?: { locks?: { request<R>(name: string, work: () => R): Promise<R> } };
  readonly localStorage?: unknown;
}

const browser = globalThis as Browser;

// Each tab reads its own cache of localStorage, which hears of another tab's write a little later.
const TIME_TO_SPREAD = 30;

// The threads of Node have locks too, but do not share their storages.
const isBrowser = (): boolean => "indexedDB" in globalThis;

export function hasWebLocks(): boolean {
  return isBrowser() && browser.navigator?.locks !== undefined;
}

export function isLocalStorage(storage: StoreStorage): boolean {
  try {
    return isBrowser() && storage === browser.localStorage;
  } catch {
    return false;
  }
}

/** Runs `work` under the Web Lock of `key`, which is then held for `linger` milliseconds more. */
export function withWebLock<R>(key: string, work: () => R | Promise<R>, linger = 0): Promise<R> {
  return new Promise((resolve) => {
    let hasBegun = false;
    const begin = (): Promise<R> => {
      hasBegun = true;
      const result = (async () => work())();
      resolve(result);
      return result;
    };
    const hold = async (): Promise<void> => {
      await begin().catch(() => {});
      if (linger > 0) await new Promise((done) => setTimeout(done, linger));
    };
    const request = async (): Promise<unknown> =>
      browser.navigator!.locks!.request(`cereal-ts:${key}`, hold);
    // A sandboxed frame is refused the lock. It shares its storage with nobody.
    request().catch(() => void (hasBegun || begin()));
  });
}

export function withLocalStorageLock<R>(key: string, work: () => R | Promise<R>): Promise<R> {
  return withWebLock(key, work, TIME_TO_SPREAD);
}

function channelOf(key: string): InstanceType<typeof BroadcastChannel> | undefined {
  try {
    return new BroadcastChannel(`cereal-ts:${key}`);
  } catch {
    return undefined;
  }
}

export function announceChange(key: string): void {
  const channel = channelOf(key);
  channel?.postMessage(null);
  channel?.close();
}

/** Listens for the `storage` event on any storage, since it may be a wrapper of `localStorage`. */
export function watchTabs(key: string, onChange: () => void): () => void {
  const onStorage = (event: object): void => {
    // The key is null when the whole storage was cleared.
    if (((event as { key: string | null }).key ?? key) === key) onChange();
  };
  browser.addEventListener?.("storage", onStorage);
  const channel = channelOf(key);
  if (channel) channel.onmessage = onChange;
  channel?.unref?.();
  return () => {
    browser.removeEventListener?.("storage", onStorage);
    channel?.close();
  };
}
