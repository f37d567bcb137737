// Each scenario runs on zustand's own storage and on ours, and both must give the same literal.

import { t } from "cereal-ts";
import { zustandStorage } from "cereal-ts/store";
import { z } from "zod";
import { createJSONStorage, persist } from "zustand/middleware";
import { createStore } from "zustand/vanilla";
import { BOTH_KINDS, memory, until } from "./support";

const TYPES = [
  ["t.struct", t.struct({ n: t.int32, list: t.vector(t.string) })],
  ["t.schema", t.schema(z.object({ n: z.number(), list: z.array(z.string()) }))],
  ["t.dynamic", t.dynamic()],
];

const first = () => ({ n: 0, list: [] });
const text = (state, version = 0) => JSON.stringify({ state, version });

/** Lets every chain of calls to a storage of `memory` end. */
async function settle() {
  for (let turn = 0; turn < 60; turn++) await new Promise(setImmediate);
}

/** A store whose `hydrations` say how each one ended. */
function storeOn(storage, initial, persisting) {
  const hydrations = [];
  const onRehydrateStorage = () => (_, error) => hydrations.push(error ? "failed" : "done");
  const options = { name: "state", storage, onRehydrateStorage, ...persisting };
  return Object.assign(createStore(persist(initial, options)), { hydrations });
}

describe.each(BOTH_KINDS)("over a %s storage", (_, kind) => {
  describe.each(TYPES)("with %s", (typeName, type) => {
    const holding = (state, version) => memory({ state: text(state, version) }, kind);

    /** `errors` and `copies` are what it reports. */
    function ours(storage, { initial = first, options = {}, ...persisting } = {}) {
      const [errors, copies] = [[], []];
      const typed = zustandStorage(storage, type, {
        initial,
        version: persisting.version,
        onError: (error) => errors.push(error),
        onCopy: (key) => copies.push(key),
        ...options,
      });
      return Object.assign(storeOn(typed, initial, persisting), { errors, copies });
    }

    function own(storage, { initial = first, ...persisting } = {}) {
      const get = typeof storage === "function" ? storage : () => storage;
      return storeOn(createJSONStorage(get), initial, persisting);
    }

    async function settled(store) {
      await settle();
      return store;
    }

    /** `scenario` gets a function that starts a store. `codes` are those that reach `onError`. */
    function alike(name, scenario, expected, codes = []) {
      test(name, async () => {
        expect(await scenario(own)).toEqual(expected);
        const stores = [];
        const result = await scenario((...args) => stores[stores.push(ours(...args)) - 1]);
        const errors = stores.flatMap((store) => store.errors);
        expect(errors).toMatchObject(codes.map((code) => ({ code })));
        expect(result).toEqual(expected);
      });
    }

    describe("partialize", () => {
      const setup = {
        initial: () => ({ ...first(), menu: { isOpen: false }, busy: false }),
        partialize: ({ n, list }) => ({ n, list }),
      };

      alike(
        "the keys that it leaves out are not stored, and keep their first values",
        async (start) => {
          const storage = memory({}, kind);
          await (await settled(start(storage, setup))).setState({ n: 1, busy: true });
          return [storage.json().state, (await settled(start(storage, setup))).getState()];
        },
        [
          { n: 1, list: [] },
          { n: 1, list: [], menu: { isOpen: false }, busy: false },
        ],
      );

      alike(
        "they keep their current values through a hydration",
        async (start) => {
          const store = start(holding({ n: 1, list: [] }), setup);
          store.setState({ busy: true });
          await settle();
          store.setState({ menu: { isOpen: true } });
          await store.persist.rehydrate();
          return store.getState();
        },
        { n: 1, list: [], menu: { isOpen: true }, busy: true },
      );

      alike(
        "a key that an earlier release stored has its first value once it is left out",
        async (start) => {
          const storage = holding({ n: 1, list: [], busy: true });
          await (await settled(start(storage, setup))).setState({ n: 2 });
          return (await settled(start(storage, setup))).getState().busy;
        },
        false,
      );

      test("two tabs merge what it picks, and store nothing else", async () => {
        const storage = memory({}, kind);
        const [one, two] = await settled([ours(storage, setup), ours(storage, setup)]);
        await one.setState({ n: 1 });
        await two.setState({ list: ["b"] });
        await one.setState({ n: 2 });
        expect([...storage.items]).toEqual([["state", text({ n: 2, list: ["b"] })]]);
      });
    });

    describe("migrate", () => {
      const migrations = {
        "picks keys": (old) => ({ n: old.n, list: old.list ?? old.items }),
        "spreads the old state": (old) => ({ ...old, list: old.list ?? old.items }),
        "takes a key out": ({ items, ...rest }) => ({ list: items, ...rest }),
        "changes the old state": (old) => Object.assign(old, { list: old.list ?? old.items }),
        "is asynchronous": async (old) => ({ n: old.n, list: old.items }),
      };
      for (const [name, migrate] of Object.entries(migrations))
        alike(
          `one that ${name} gives a state that is saved, and saved again`,
          async (start) => {
            const storage = holding({ n: 1, items: ["a"] }, 1);
            const store = await settled(start(storage, { version: 2, migrate }));
            const { version } = storage.json();
            await store.setState({ n: 2 });
            const { n, list } = (await settled(start(storage, { version: 2 }))).getState();
            return [version, n, list];
          },
          [2, 2, ["a"]],
        );

      alike(
        "it sees the stored keys, and no others",
        async (start) => {
          const seen = [];
          const migrate = (old, version) => (seen.push({ ...old }, version), first());
          await settled(start(holding({ n: "1", items: [] }, 1), { version: 2, migrate }));
          return seen;
        },
        [{ n: "1", items: [] }, 1],
      );

      alike(
        "its error reaches onRehydrateStorage, and nothing is written",
        async (start) => {
          const storage = holding({ n: 1 }, 1);
          const store = start(storage, { version: 2, migrate: () => JSON.parse("") });
          return [(await settled(store)).hydrations, storage.writes];
        },
        [["failed"], []],
      );

      test("the notice of the copy advises version, unless that was given", async () => {
        const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
        for (const version of [undefined, 2]) {
          const options = { version, onCopy: undefined };
          await settled(ours(holding(first(), 1), { version: 2, migrate: first, options }));
        }
        const notices = warn.mock.calls.flat();
        warn.mockRestore();
        expect(notices).toEqual([
          'cereal-ts: what "state" held is kept as "state.copy-1"; for migrate to see the old state as it is stored, give zustandStorage the same version as persist',
          'cereal-ts: what "state" held is kept as "state.copy-1"',
        ]);
      });

      test("without version, it gets the state as today's type loads it", async () => {
        const migrate = (old) => ({ n: old.count, list: [...old.list, "new"] });
        const setup = { version: 2, migrate, options: { version: undefined } };
        const store = await settled(ours(holding({ count: 4 }, 1), setup));
        expect([store.getState(), store.errors]).toEqual([{ n: 4, list: ["new"] }, []]);
      });
    });

    describe("a storage that fails", () => {
      alike(
        "a failed read reaches onRehydrateStorage, and a later one hydrates",
        async (start) => {
          const storage = holding({ n: 9, list: [] });
          storage.faults.get = () => true;
          const store = await settled(start(storage));
          const before = [store.persist.hasHydrated(), store.getState().n];
          storage.faults.get = () => false;
          await store.persist.rehydrate();
          return [before, [store.persist.hasHydrated(), store.getState().n], store.hydrations];
        },
        [
          [false, 0],
          [true, 9],
          ["failed", "done"],
        ],
        ["io"],
      );

      test("a failed write or removal reaches onError, and neither throws nor rejects", async () => {
        const storage = memory({}, kind);
        const fail = () => (kind.isAsync ? Promise.reject(new Error("no")) : JSON.parse(""));
        const typed = { ...storage, removeItem: fail };
        const store = await settled(ours(typed));
        storage.faults.set = () => true;
        await store.setState({ n: 1 });
        await store.persist.getOptions().storage.removeItem("state");
        expect(store.errors).toMatchObject([{ code: "io" }, { code: "io" }]);
        storage.faults.set = () => false;
        await store.setState({ list: ["a"] });
        expect(storage.json().state).toEqual({ n: 1, list: ["a"] });
      });
    });

    describe("a change during a hydration", () => {
      alike(
        "one during rehydrate is stored",
        async (start) => {
          const storage = holding({ n: 1, list: [] });
          const store = await settled(start(storage));
          store.persist.rehydrate();
          store.setState({ n: 2 });
          await settle();
          return storage.json().state;
        },
        { n: 2, list: [] },
      );

      test("it stays in the state too, beside what another tab saved", async () => {
        const storage = holding({ n: 1, list: [] });
        const store = await settled(ours(storage));
        storage.items.set("state", text({ n: 1, list: ["theirs"] }));
        store.persist.rehydrate();
        store.setState({ n: 2 });
        await settle();
        expect(store.getState()).toEqual({ n: 2, list: ["theirs"] });
        expect([...storage.items]).toEqual([["state", text({ n: 2, list: ["theirs"] })]]);
      });

      alike(
        "rehydrate ends although changes keep coming",
        async (start) => {
          const store = await settled(start(holding(first())));
          store.persist.rehydrate();
          for (let n = 1; n < 100 && !store.persist.hasHydrated(); n++) {
            store.setState({ n });
            await new Promise(setImmediate);
          }
          return store.persist.hasHydrated();
        },
        true,
      );

      alike(
        "one after clearStorage is kept",
        async (start) => {
          const storage = holding({ n: 9, list: [] });
          const store = start(storage);
          store.persist.clearStorage();
          store.setState({ n: 2 });
          await settle();
          return [store.getState().n, storage.json().state.n];
        },
        [2, 2],
      );

      alike(
        "one before clearStorage is removed",
        async (start) => {
          const storage = holding({ n: 9, list: [] });
          const store = start(storage);
          store.setState({ n: 2 });
          store.persist.clearStorage();
          await settle();
          return storage.items.size;
        },
        0,
      );

      alike(
        "one from onRehydrateStorage is not overtaken by an earlier one",
        async (start) => {
          const storage = memory({}, kind);
          const onRehydrateStorage = () => () => store.setState({ list: ["last"] });
          const store = start(storage, { onRehydrateStorage, skipHydration: true });
          store.persist.rehydrate();
          store.setState({ n: 1 });
          await settle();
          return storage.json().state.list;
        },
        ["last"],
      );

      alike(
        "two hydrations at once give the stored state",
        async (start) => {
          const store = start(holding({ n: 9, list: [] }));
          await store.persist.rehydrate();
          await settle();
          return [store.getState().n, store.persist.hasHydrated()];
        },
        [9, true],
      );
    });

    describe("a function as the storage", () => {
      alike(
        "it is called once",
        async (start) => {
          const storage = holding({ n: 1, list: [] });
          const get = jest.fn(() => storage);
          await (await settled(start(get))).setState({ list: ["a"] });
          return [get.mock.calls.length, storage.json().state];
        },
        [1, { n: 1, list: ["a"] }],
      );

      test.each([
        ["throws", () => localStorage.missing.storage],
        ["gives nothing", () => undefined],
      ])("if it %s, each store has a state of its own in memory", async (_, get) => {
        const store = ours(get);
        store.setState({ n: 1 });
        await store.persist.rehydrate();
        expect([store.getState().n, store.errors, ours(get).getState().n]).toEqual([1, [], 0]);
      });
    });

    describe("data that cannot be read", () => {
      const HALF = '{"state":{"n":';

      alike(
        'with "error", the hydration fails',
        async (start) => {
          const options = { onUnreadable: "error" };
          const store = await settled(start(memory({ state: HALF }, kind), { options }));
          return [store.hydrations, store.persist.hasHydrated(), store.getState()];
        },
        [["failed"], false, { n: 0, list: [] }],
        [expect.any(String)],
      );

      test.each([
        ["clearStorage", (store) => store.persist.clearStorage()],
        [
          "a hydration that succeeds",
          (store, storage) => {
            storage.items.set("state", text(first()));
            return store.persist.rehydrate();
          },
        ],
      ])('with "error", nothing is saved over it until %s', async (_, mend) => {
        const storage = memory({ state: HALF }, kind);
        const store = await settled(ours(storage, { options: { onUnreadable: "error" } }));
        await store.setState({ n: 1 });
        expect(store.errors[1].message).toContain("nothing is saved over it");
        expect([...storage.items]).toEqual([["state", HALF]]);
        await mend(store, storage);
        await store.setState({ n: 2 });
        expect([...storage.items]).toEqual([["state", text({ n: 2, list: [] })]]);
      });

      test.each([undefined, "reset", "salvage"])(
        "with %s, zustand starts anew from half a text, which is copied",
        async (onUnreadable) => {
          const storage = memory({ state: HALF }, kind);
          const store = ours(storage, { options: { onUnreadable } });
          await until(store.persist.hasHydrated);
          await store.setState({ n: 1 });
          expect([store.errors.length, store.copies]).toEqual([1, ["state.copy-1"]]);
          expect([storage.items.get("state.copy-1"), storage.json().state.n]).toEqual([HALF, 1]);
        },
      );

      // Everything fits a `t.dynamic`.
      if (typeName !== "t.dynamic")
        test('with "salvage", it gets all that fits, and the copy is whole', async () => {
          const stored = { n: "many", list: ["a", 5, "b"] };
          const storage = holding(stored);
          const store = await settled(ours(storage, { options: { onUnreadable: "salvage" } }));
          expect(store.getState()).toEqual({ n: 0, list: ["a", "b"] });
          await store.setState({ n: 1 });
          expect(store.errors.map(({ path }) => path)).toEqual(["state.n", "state.list[1]"]);
          expect(Object.fromEntries(storage.items)).toEqual({
            state: text({ n: 1, list: ["a", "b"] }),
            "state.copy-1": text(stored),
          });
        });
    });
  });
});
