import { t } from "cereal-ts";
import { BOTH_KINDS, keys, memory, open } from "./support";

const State = t.struct({ n: t.int32, text: t.string });
const initial = { n: 0, text: "x".repeat(1000) };

describe.each(BOTH_KINDS)("over a %s storage", (_, kind) => {
  /** Two stores change one field in turn. Gives the `n` of each copy that is left. */
  async function quarrel(storage, turns, options = {}) {
    const stores = [
      await open(storage, State, initial, options),
      await open(storage, State, initial, options),
    ];
    for (let n = 1; n <= turns; n++) {
      stores[n % 2].update((state) => (state.n = n));
      await stores[n % 2].flush();
      expect(storage.json().n).toBe(n);
    }
    const copies = keys(storage).slice(1);
    return copies.map((key) => storage.json(key).n).sort((a, b) => a - b);
  }

  test("of the copies of conflicts, the newest three stay", async () => {
    const onCopy = jest.fn();
    expect(await quarrel(memory({}, kind), 30, { onCopy })).toEqual([27, 28, 29]);
    expect(onCopy).toHaveBeenCalledTimes(29);
  });

  test("the oldest give way when the storage is full", async () => {
    expect(await quarrel(memory({}, { ...kind, quota: 3300 }), 9)).toEqual([7, 8]);
  });

  test("a save goes on where no copy fits, and says so", async () => {
    const [onError, onCopy] = [jest.fn(), jest.fn()];
    const storage = memory({}, { ...kind, quota: 1500 });
    expect(await quarrel(storage, 2, { onError, onCopy })).toEqual([]);
    expect(onError.mock.calls).toMatchObject([[{ message: expect.stringMatching(/no copy/) }]]);
    expect(onCopy).not.toHaveBeenCalled();
  });

  test("they give way to a state that has grown, but not to one that will never fit", async () => {
    const storage = memory({}, { ...kind, quota: 4400 });
    await quarrel(storage, 4);
    const store = await open(storage, State, initial);
    store.update((state) => (state.text = "y".repeat(5000)));
    await expect(store.flush()).rejects.toThrow("full");
    expect(keys(storage)).toHaveLength(4);
    store.update((state) => (state.text = "y".repeat(3000)));
    await store.close();
    expect(keys(storage).map((key) => storage.json(key).n)).toEqual([4, 3]);
  });

  test("the list of temporary copies has a number and an FNV-1a hash on each line", async () => {
    const copies = { "state.copy-1": '{"n":-3}', "state.copy-2": '{"n":-2}' };
    const storage = memory({ ...copies, "state.copies": "1 d39dd829\n2 d39dd829" }, kind);
    expect(await quarrel(storage, 9)).toEqual([-2, 6, 7, 8]);
  });

  test("copies of unreadable data, and those of 0.2.0, stay until clear", async () => {
    const storage = memory({ state: '{"n":-2,"text":7}', "state.copy-1": '{"n":-1}' }, kind);
    await (await open(storage, State, initial, { onUnreadable: "reset" })).close();
    expect(await quarrel(storage, 9)).toEqual([-2, -1, 6, 7, 8]);
    storage.items.set("other", "");
    await (await open(storage, State, initial)).clear();
    expect([...storage.items.keys()]).toEqual(["other"]);
  });
});
