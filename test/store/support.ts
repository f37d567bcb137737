import { openStore } from "cereal-ts/store";

/** A storage over a Map. `faults` makes calls throw; `isAsync` makes each one take a turn of the loop. */
export function memory(entries = {}, { isAsync = false } = {}) {
  const items = new Map(Object.entries(entries));
  const writes = [];
  const faults = { get: (_key) => false, set: (_key) => false };
  const answer = (work) =>
    isAsync ? new Promise((done) => setImmediate(done)).then(work) : work();
  return {
    items,
    writes,
    faults,
    json: (key = "state") => JSON.parse(items.get(key)),
    getItem: (key) =>
      answer(() => {
        if (faults.get(key)) throw new Error("cannot read");
        return items.get(key) ?? null;
      }),
    setItem: (key, value) =>
      answer(() => {
        if (faults.set(key)) throw new Error("full");
        if (typeof value !== "string") throw new Error("not a string");
        writes.push(key);
        items.set(key, value);
      }),
    removeItem: (key) => answer(() => void items.delete(key)),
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

export async function until(isDone) {
  while (!isDone()) await new Promise((done) => setTimeout(done, 1));
}

export const BOTH_KINDS = [
  ["synchronous", { isAsync: false }],
  ["asynchronous", { isAsync: true }],
];
