// What stores.mjs runs in the page, as the global `app`.

import { binary, t } from "cereal-ts";
import { openStore, zustandStorage } from "cereal-ts/store";
import { del, get, set } from "idb-keyval";
import { persist } from "zustand/middleware";
import { createStore } from "zustand/vanilla";

const State = t.struct({ left: t.int32, right: t.int32, notes: t.map(t.string, t.date) });
const initial = () => ({ left: 0, right: 0, notes: new Map() });

export const storages = {
  localStorage,
  IndexedDB: { getItem: get, setItem: set, removeItem: del },
};
export const errors = [];
const onError = (error) => errors.push(error.cause?.name ?? error.code);

export function open(where, { isBinary, ...options } = {}) {
  const format = isBinary ? binary : undefined;
  return openStore(storages[where], "state", State, { initial, onError, format, ...options });
}

export function zustand(where) {
  const storage = zustandStorage(storages[where], State, { initial, onError });
  const creator = (set) => ({ ...initial(), step: () => set(({ left }) => ({ left: left + 1 })) });
  return createStore(persist(creator, { name: "state", storage }));
}

/** Leaves no room for one more character. Removing "filler" makes some. */
export function fillLocalStorage() {
  const fits = (key, length) => {
    try {
      localStorage.setItem(key, "x".repeat(length));
      return true;
    } catch {
      return false;
    }
  };
  localStorage.setItem("filler", "x".repeat(100));
  for (let count = 0; fits(`block ${count}`, 1 << 16); count++);
  let length = 100;
  for (let step = 1 << 16; step >= 1; step >>= 1) if (fits("filler", length + step)) length += step;
}
