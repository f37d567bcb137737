// How the tabs and workers of a browser take turns on a storage, and tell each other of changes.

import type { StoreStorage } from "./contract.js";

interface Locks {
  request(name: string, work: () => unknown): Promise<unknown>;
  query(): Promise<{ held: { name: string }[] }>;
}

interface Browser extends Partial<EventTarget> {
  readonly navigator?: { locks?: Locks };
  readonly localStorage?: { getItem(key: string): string | null };
}

const browser = globalThis as Browser;

// Each tab reads its own cache of localStorage, which may hear of a write only after the writer's lock
// has passed on. So a writer leaves a note, in the name of another lock, of what the next must wait for.
// A note lasts this many milliseconds, which is also the longest wait.
const TIME_TO_SPREAD = 1000;

const ownNotes = /* @__PURE__ */ new Set<string>();

const sleep = (time: number): Promise<void> => new Promise((done) => setTimeout(done, time));

// The threads of Node have locks too, but do not share their storages.
const isBrowser = (): boolean => "indexedDB" in globalThis;

export function hasWebLocks(): boolean {
  return isBrowser() && browser.navigator?.locks !== undefined;
}

export function isLocalStorage(storage: StoreStorage): boolean {
  try {
    return isBrowser() && storage === (browser.localStorage as unknown);
  } catch {
    return false;
  }
}

/** A hash of what this tab sees in localStorage. Any storage may be a wrapper of that. */
function localHash(key: string): number {
  let hash = 0;
  try {
    const text = browser.localStorage?.getItem(key) ?? "";
    for (let at = 0; at < text.length; at++)
      hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193) + 1;
  } catch {
    // The page may not use localStorage.
  }
  return hash;
}

/** Runs `work` once this tab sees what the last holder of the lock wrote, and notes what it writes. */
async function inSuccession(locks: Locks, key: string, work: () => unknown): Promise<void> {
  const prefix = `cereal-ts wrote ${JSON.stringify(key)} `;
  const notes = (await locks.query()).held
    .filter(({ name }) => name.startsWith(prefix))
    .map(({ name }) => ({ name, numbers: name.slice(prefix.length).split(" ").map(Number) }));
  const last = notes.sort((a, b) => b.numbers[0] - a.numbers[0])[0];
  const [turn, expected] = last?.numbers ?? [0];
  // A write that took no lock may have come since, and then the noted one is never seen.
  const deadline = last && !ownNotes.has(last.name) ? Date.now() + TIME_TO_SPREAD : 0;
  let before: number;
  while ((before = localHash(key)) !== expected && Date.now() < deadline) await sleep(2);
  await work();
  const after = localHash(key);
  if (after === (expected ?? before)) return;
  const note = `${prefix}${turn + 1} ${after}`;
  await new Promise((isHeld) => {
    const hold = async (): Promise<void> => {
      isHeld(ownNotes.add(note));
      await sleep(TIME_TO_SPREAD);
      ownNotes.delete(note);
    };
    locks.request(note, hold).catch(isHeld);
  });
}

/** Runs `work` under the Web Lock of `key`. */
export function withWebLock<R>(key: string, work: () => R | Promise<R>): Promise<R> {
  return new Promise((resolve) => {
    const locks = browser.navigator!.locks!;
    let result: Promise<R> | undefined;
    const begin = (): Promise<unknown> => {
      resolve((result ??= (async () => work())()));
      return result.catch(() => {});
    };
    const request = async (): Promise<unknown> =>
      locks.request(`cereal-ts:${key}`, () => inSuccession(locks, key, begin));
    // A sandboxed frame is refused the lock. It shares its storage with nobody.
    request().catch(begin);
  });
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
