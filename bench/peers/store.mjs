// store.mjs <"cereal-ts" or "lowdb"> <folder>: opens state.json, changes one record and saves.
// It prints the milliseconds of each step and the peak of memory. It lies here, where the peers are found.

import { join } from "node:path";

const [name, folder, ...entries] = process.argv.slice(2);

const STORES = {
  async "cereal-ts"(timed) {
    const [, { fileStorage }, { openStore }] = await timed("import", () =>
      Promise.all(entries.map((entry) => import(entry))),
    );
    const { Records } = await import("../workloads/record-data.mjs");
    const store = await timed("open", () =>
      openStore(fileStorage(folder), "state.json", Records, { initial: [] }),
    );
    await timed("save", () => {
      store.update((records) => (records[5000].name = "changed"));
      return store.flush();
    });
  },
  async lowdb(timed) {
    const { JSONFilePreset } = await timed("import", () => import("lowdb/node"));
    const db = await timed("open", () => JSONFilePreset(join(folder, "state.json"), []));
    await timed("save", () => db.update((records) => (records[5000].name = "changed")));
  },
};

const result = {};
await STORES[name](async (step, work) => {
  const start = performance.now();
  const value = await work();
  result[step] = performance.now() - start;
  return value;
});
console.log(JSON.stringify({ ...result, peak: process.resourceUsage().maxRSS * 1024 }));
