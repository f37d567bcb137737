// A store against lowdb, each in a fresh process, on a file of 10,000 nested records.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { duration, size, table, times } from "./tables.mjs";
import { inTurn, median } from "./timing.mjs";
import { makeRecords } from "./workloads/record-data.mjs";

const SCRIPT = fileURLToPath(new URL("peers/store.mjs", import.meta.url));
const ENTRIES = ["cereal-ts", "cereal-ts/node", "cereal-ts/store"].map((name) =>
  import.meta.resolve(name),
);

const textOf = (records) => JSON.stringify(records, null, 2);

/** Each gives the file for a list of records. lowdb reads no comments, and so gets the file without. */
const FILES = {
  Records: { text: textOf },
  "With an unknown key on each": {
    text: (records) => textOf(records.map((record) => ({ ...record, legacy: 1 }))),
  },
  "With a comment": { text: textOf, comment: "// mine\n" },
};

function runOnce(node, name, before, after) {
  const folder = mkdtempSync(join(tmpdir(), "cereal-bench-"));
  try {
    const file = join(folder, "state.json");
    writeFileSync(file, before);
    const printed = execFileSync(node.path, [SCRIPT, name, folder, ...ENTRIES]);
    assert.ok(readFileSync(file, "utf8").trim() === after, `${name} saved another text`);
    return JSON.parse(printed);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** For us and for lowdb, a function that gives the median of a figure. */
function measure(node, { text, comment = "" }, rounds) {
  const records = makeRecords(10_000);
  const before = text(records);
  records[5000].name = "changed";
  const after = text(records);
  const results = { "cereal-ts": [], lowdb: [] };
  for (let round = 0; round < rounds; round++) {
    for (const name of inTurn(Object.keys(results), round)) {
      const head = name === "lowdb" ? "" : comment;
      results[name].push(runOnce(node, name, head + before, head + after));
    }
  }
  return Object.values(results).map((runs) => (figure) => median(runs.map((run) => run[figure])));
}

export function measureStores(nodes, only, { passes, rounds }) {
  const files = Object.entries(FILES).filter(([label]) => only.test(label));
  const rows = nodes.flatMap((node) =>
    files.map(([label, file]) => {
      const [ours, lowdb] = measure(node, file, passes * rounds);
      const cell = (step) => `${times(lowdb(step) / ours(step))} (${duration(ours(step))})`;
      const peaks = `${size(ours("peak"))}; lowdb ${size(lowdb("peak"))}`;
      return [`${label}, ${node.name}`, cell("import"), cell("open"), cell("save"), peaks];
    }),
  );
  return table(["File", "Import", "Open", "Change and flush", "Peak memory"], rows);
}
