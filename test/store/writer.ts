// Run by kills.mjs: checks what the last process left, then saves without end until it is killed.

import { t } from "cereal-ts";
import { fileStorage } from "cereal-ts/node";
import { openStore } from "cereal-ts/store";
import { writeSync } from "node:fs";

const State = t.struct({ turn: t.uint32, log: t.vector(t.string) });

/** Every line depends on the turn, so a file that mixes two saves shows. */
const stateAt = (turn) => ({
  turn,
  log: Array.from({ length: 500 + (turn % 7) * 100 }, (_, line) => `${turn}:${line}`),
});

async function main(folder, key) {
  const store = await openStore(fileStorage(folder), key, State, { initial: () => stateAt(0) });
  const { turn } = store.value;
  if (JSON.stringify(store.value) !== JSON.stringify(stateAt(turn)))
    throw new Error("a mixed state");
  writeSync(1, `${turn}\n`);
  for (let next = turn + 1; ; next++) {
    store.set(stateAt(next));
    await store.flush();
    writeSync(1, `${next}\n`);
  }
}

main(process.argv[2], process.argv[3]);
