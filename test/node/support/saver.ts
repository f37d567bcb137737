// A process that saves one generation after another, and says when each save begins and ends.

import { binary } from "cereal-ts";
import { writeFileSync, writeSync } from "node:fs";
import { State, stateOf } from "./state.js";
import { savers } from "./ways.js";

const [way, path, first, count] = process.argv.slice(2);

function overwrite(path, value, type) {
  writeFileSync(path, binary.encode(value, type));
}

async function main() {
  const save = way === "overwrite" ? overwrite : savers.find(({ name }) => name === way).save;
  for (let generation = +first; generation < +first + +count; generation++) {
    const state = stateOf(generation);
    writeSync(1, `begin ${generation}\n`);
    await save(path, state, State);
    writeSync(1, `end ${generation}\n`);
  }
}

main().catch((error) => {
  writeSync(1, `failed ${error.code} ${error.cause?.code}\n`);
  process.exitCode = 1;
});
