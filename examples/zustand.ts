// A zustand store that keeps a Set, a next release that adds a field, and one that renames it.

import { t } from "cereal-ts";
import { zustandStorage } from "cereal-ts/store";
import { persist } from "zustand/middleware";
import { createStore } from "zustand/vanilla";

// In a browser, this is there already. Given as a function, it may be missing, as on a server.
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
    { name: "bears", storage: zustandStorage(() => localStorage, State) },
  ),
);
bears.getState().see("Bruno");
console.log(localStorage.getItem("bears"));

const NextState = t.struct({ seen: t.set(t.string), goal: t.uint8 });
const initial = () => ({ seen: new Set<string>(), goal: 3 });

const next = createStore<t.Infer<typeof NextState>>()(
  persist(initial, {
    name: "bears",
    storage: zustandStorage(() => localStorage, NextState, { initial }),
  }),
);
console.log(next.getState().seen, next.getState().goal);
next.setState({ goal: 5 });

const ThirdState = t.struct({ seen: t.set(t.string), target: t.uint8 });
const version = 1;

const third = createStore<t.Infer<typeof ThirdState>>()(
  persist(() => ({ seen: new Set(), target: 3 }), {
    name: "bears",
    version,
    // Given the version too, the storage hands `migrate` the old JSON, in which a Set is an array.
    storage: zustandStorage(() => localStorage, ThirdState, { version, onCopy: console.log }),
    migrate(stored) {
      const old = stored as { seen: string[]; goal?: number };
      return { seen: new Set(old.seen), target: old.goal ?? 3 };
    },
  }),
);
console.log(third.getState());
