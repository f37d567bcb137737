// npm run test:examples: runs each example as its reader would, and checks what it prints.

import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));
const tsNode = createRequire(import.meta.url).resolve("ts-node/dist/bin.js");

// test:browser and test:interop run these.
const RUN_ELSEWHERE = ["browser", "cpp-exchange"];
// These have an `npm test` of their own.
const SELF_TESTED = ["redis"];

/** Text that each example must print. The examples assert the rest themselves. */
const PRINTS = {
  "formats.ts": [
    "state.bin, 31 bytes: turn 7, Player { name: 'red', scores: [ 12, 30 ] }",
    '"name": "red"',
    "<name>red</name>",
    "scores = [ 12, 30 ]",
    "binary:\n030000000000000072656402000000000000000c0000001e000000\n",
  ],
  "zustand.ts": ["Set(1) { 'Bruno' } 3", '{"state":{"seen":["Bruno"]},"version":0}'],
  "game-save.ts": ["inventory: sword (8 damage), tonic (1 left)\nin hand: sword\ncoppers: 1200\n"],
  "deferred-graph.ts": ["back at the first station after 100000 stops"],
  "config-file.ts": [
    'port = 8080\nhosts = [ "a", "b" ]\n',
    "out_of_range on line 6",
    "unknown_field on line 7",
  ],
  "record-index.ts": ["{ customer: 'customer 7502', cents: [ 7502, 7503 ] }"],
  "sqlite/records.ts": ["cents: 750n"],
};

function install(home) {
  if (existsSync(join(home, "package.json")) && !existsSync(join(home, "node_modules"))) {
    execSync("npm ci --no-audit --no-fund", { cwd: home });
  }
}

function runExample(script, cwd, ...args) {
  return execFileSync(process.execPath, [tsNode, join(folder, script), ...args], {
    cwd,
    env: { ...process.env, FORCE_COLOR: "0" },
    encoding: "utf8",
  });
}

test("quick-start.ts keeps its list from one run to the next", (context) => {
  const cwd = mkdtempSync(join(tmpdir(), "cereal-ts-"));
  context.after(() => rmSync(cwd, { recursive: true }));
  assert.match(runExample("quick-start.ts", cwd, "add", "Buy", "milk"), /^Run 1\./);
  const printed = runExample("quick-start.ts", cwd, "done", "2");
  assert.match(printed, /^Run 2\..*\n1\. \[ \] Run this again\n2\. \[x\] Buy milk\n/);
});

test("every example is run", () => {
  const examples = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() || entry.name.endsWith(".ts"))
    .map(({ name }) => name);
  const run = Object.keys(PRINTS).map((script) => script.split("/")[0]);
  assert.deepEqual(
    [...run, "quick-start.ts", ...RUN_ELSEWHERE, ...SELF_TESTED].sort(),
    examples.sort(),
  );
});

for (const [script, texts] of Object.entries(PRINTS)) {
  test(script, () => {
    install(join(folder, script, ".."));
    const printed = runExample(script, join(folder, ".."));
    for (const text of texts) assert.ok(printed.includes(text), `no ${text} in:\n${printed}`);
  });
}

for (const name of SELF_TESTED) {
  test(name, () => {
    install(join(folder, name));
    execSync("npm test", { cwd: join(folder, name), stdio: "inherit" });
  });
}
