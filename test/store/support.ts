import { openStore } from "cereal-ts/store";

/**
 * A storage over a Map. `faults` makes calls throw; `isAsync` makes each one take a turn of the loop;
 * `quota` is the most characters that it holds; `notify` tells its watchers of a change.
 */
export function memory(entries = {}, { isAsync = false, quota = Infinity } = {}) {
  const watchers = new Set();
  const notify = () => [...watchers].forEach((onChange) => onChange());
  const sizeBeside = (key) =>
    [...items].reduce((size, [other, value]) => size + (other === key ? 0 : value.length), 0);
  const items = new Map(Object.entries(entries));
  const writes = [];
  const faults = { get: (_key) => false, set: (_key) => false };
  const answer = (work) =>
    isAsync ? new Promise((done) => setImmediate(done)).then(work) : work();
  return {
    items,
    writes,
    faults,
    watchers,
    notify,
    json: (key = "state") => JSON.parse(items.get(key)),
    getItem: (key) =>
      answer(() => {
        if (faults.get(key)) throw new Error("cannot read");
        return items.get(key) ?? null;
      }),
    setItem: (key, value) =>
      answer(() => {
        if (faults.set(key) || sizeBeside(key) + value.length > quota) throw new Error("full");
        if (typeof value !== "string") throw new Error("not a string");
        writes.push(key);
        items.set(key, value);
      }),
    removeItem: (key) => answer(() => void items.delete(key)),
    watchItem(_key, onChange) {
      watchers.add(onChange);
      return () => watchers.delete(onChange);
    },
  };
}

/** A store under the key "state", which fails the test if it reports an error unasked. */
export function open(storage, type, initial, options = {}) {
  const onError = (error) => {
    throw error;
  };
  return openStore(storage, "state", type, { initial, onError, onCopy() {}, ...options });
}

/** The keys of the state and its copies. */
export const keys = (storage) =>
  [...storage.items.keys()].filter((key) => key !== "state.copies").sort();

/** Lets all work on a `memory` end. */
export async function settle() {
  for (let turn = 0; turn < 40; turn++) await new Promise((done) => setImmediate(done));
}

export async function until(isDone) {
  while (!isDone()) await new Promise((done) => setTimeout(done, 1));
}

export const BOTH_KINDS = [
  ["synchronous", { isAsync: false }],
  ["asynchronous", { isAsync: true }],
];
