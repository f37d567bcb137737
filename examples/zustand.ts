// A zustand store that keeps a Set, and a next release that adds a field.

import { t } from "cereal-ts";
import { zustandStorage } from "cereal-ts/store";
import { persist } from "zustand/middleware";
import { createStore } from "zustand/vanilla";

// In a browser, this is there already.
const items = new Map<string, string>();
const localStorage = {
  getItem: (key: string) => items.get(key) ?? null,
  setItem: (key: string, value: string) => items.set(key, value),
  removeItem: (key: string) => items.delete(key),
};

const State = t.struct({ seen: t.set(t.string) });

const bears = createStore<t.Infer<typeof State> & { see(name: string): void }>()(
  persist(
    (set) => ({
      seen: new Set(),
      see: (name) => set(({ seen }) => ({ seen: new Set(seen).add(name) })),
    }),
    { name: "bears", storage: zustandStorage(localStorage, State) },
  ),
);
bears.getState().see("Bruno");
console.log(localStorage.getItem("bears"));

const NextState = t.struct({ seen: t.set(t.string), goal: t.uint8 });
const initial = () => ({ seen: new Set<string>(), goal: 3 });

const next = createStore<t.Infer<typeof NextState>>()(
  persist(initial, {
    name: "bears",
    storage: zustandStorage(localStorage, NextState, { initial }),
  }),
);
console.log(next.getState().seen, next.getState().goal);
