// npm run test:kills [-- --count 1000]: kills a process that is saving, again and again. Each next
// one must find a whole state: the last that was flushed, or the one after it.

import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const { values } = parseArgs({ options: { count: { type: "string", default: "1000" } } });
const count = Number(values.count);
assert.ok(Number.isInteger(count) && count > 0, "--count takes a whole number above 0");

const NOTES = '{\n  // a comment\n  "later": true,\n';
const KEYS = ["commented.json", "state.json", "state.bin", "state.bin.gz"];

const scratch = fs.mkdtempSync(join(tmpdir(), "cereal-ts-"));
const writer = join(scratch, "writer.cjs");
buildSync({
  entryPoints: [fileURLToPath(new URL("writer.ts", import.meta.url))],
  outfile: writer,
  tsconfig: fileURLToPath(new URL("../../tsconfig.json", import.meta.url)),
  bundle: true,
  platform: "node",
});

/** The turn that writer `number` found, then those that it flushed. */
async function runWriter(folder, key, number) {
  const child = spawn(process.execPath, [writer, folder, key], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  let output = "";
  let timer;
  // After up to two whole saves: some time after one ends, or just after the next touches the disk.
  function killIn(delay) {
    if (output.split("\n").length > 1 + (number % 3))
      timer ??= setTimeout(() => child.kill("SIGKILL"), delay);
  }
  const isTimed = number % 4 === 0;
  const watcher = fs.watch(folder, () => isTimed || killIn(number % 5));
  child.stdout.on("data", (chunk) => {
    output += chunk;
    if (isTimed) killIn(number % 23);
  });
  const [, signal] = await once(child, "close");
  watcher.close();
  assert.equal(signal, "SIGKILL", `the writer of ${key} failed`);
  return output.trim().split("\n").map(Number);
}

async function killWriters(key, kills) {
  const folder = join(scratch, key);
  const isCommented = key === KEYS[0];
  fs.mkdirSync(folder);
  if (isCommented) fs.writeFileSync(join(folder, key), `${NOTES}  "turn": 0\n}\n`);
  let flushed = 0;
  let midSave = 0;
  // One writer more checks what the last kill left.
  for (let kill = 0; kill <= kills; kill++) {
    const turns = await runWriter(folder, key, kill);
    const isRecent = turns[0] === flushed || turns[0] === flushed + 1;
    assert.ok(isRecent, `${key}: turn ${flushed} was flushed, and turn ${turns[0]} found`);
    flushed = turns.at(-1);
    // A kill while a dead writer's lock is being removed leaves a guard, until the next removal.
    const others = fs
      .readdirSync(folder)
      .filter((name) => name !== key && !name.endsWith(".guard"));
    assert.ok(others.length <= 2 && others.every((name) => name[0] === "."), `left: ${others}`);
    if (others.length > 0 && kill < kills) midSave++;
    if (isCommented) assert.ok(fs.readFileSync(join(folder, key), "utf8").startsWith(NOTES));
  }
  console.log(
    `${key}: ${kills} kills, ${midSave} with a save under way, ${flushed} saves, none lost`,
  );
  return midSave;
}

const results = await Promise.allSettled(
  KEYS.map((key, index) => killWriters(key, Math.floor((count + index) / KEYS.length))),
);
fs.rmSync(scratch, { recursive: true });
for (const { status, reason } of results) if (status === "rejected") throw reason;
assert.ok(
  results.some(({ value }) => value > 0),
  "no kill came during a save",
);
