// A process with a store on counter.json, which plays the part that its arguments name.

import { t } from "cereal-ts";
import { fileStorage } from "cereal-ts/node";
import { openStore } from "cereal-ts/store";
import { once } from "node:events";
import { writeSync } from "node:fs";

const [part, folder, steps] = process.argv.slice(2);
const files = fileStorage(folder);
const say = (line) => writeSync(1, `${line}\n`);

const open = (storage = files, options = {}) =>
  openStore(storage, "counter.json", t.struct({ count: t.uint32 }), {
    initial: { count: 0 },
    saveDelay: 60_000,
    onError: (error) => say(error.message),
    ...options,
  });

const PARTS = {
  /** Counts once its input has ended, and says each number that it drew. */
  async count() {
    const store = await open();
    say("ready");
    await once(process.stdin.resume(), "end");
    for (let step = 0; step < Number(steps); step++)
      say(await store.transact((state) => ++state.count));
    await store.close();
  },

  async hold() {
    const store = await open();
    await store.transact((state) => {
      state.count = 1_000_000;
      say("ready");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
    });
  },

  async watch() {
    await open(files, { watch: true });
    say("ready");
  },

  async exit() {
    (await open()).update((state) => (state.count = 7));
    process.exit(0);
  },

  async throw() {
    (await open()).update((state) => (state.count = 7));
    throw new Error("uncaught");
  },

  async "exit while saving"() {
    const store = await open();
    store.update((state) => (state.count = 6));
    void store.flush();
    await files.getItem("other");
    store.update((state) => (state.count = 7));
    process.exit(0);
  },

  async "exit under the lock"() {
    (await open()).update((state) => (state.count = 7));
    await files.lockItem("counter.json", async () => process.exit(0));
  },

  async "exit with a wrapper"() {
    const setItem = (key) => files.setItem(key, "secret");
    (await open({ ...files, setItem })).update((state) => (state.count = 7));
    process.exit(0);
  },
};

void PARTS[part]();
