// Lets the stores of several processes take turns on one file. The calls here are blocking, to leave
// the least time between judging a lock and taking it.

import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "./disk.js";

// A process that lives may only have the id of one that died, so no lock holds for ever.
const LONGEST_HOLD = 10_000;
// The id is written straight after the file is made.
const LONGEST_EMPTY = 1000;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return codeOf(thrown) !== "ESRCH";
  }
}

/** Removes a lock whose owner has gone, and the temporary files that it had no time to. */
function clearIfStale(lock: string): boolean {
  const pid = Number(fs.readFileSync(lock, "latin1"));
  const age = Math.abs(Date.now() - fs.statSync(lock).mtimeMs);
  const isDead = pid > 0 && !isAlive(pid);
  if (!isDead && age < (pid > 0 ? LONGEST_HOLD : LONGEST_EMPTY)) return false;
  for (const name of isDead ? fs.readdirSync(dirname(lock)) : []) {
    if (name.startsWith(`.cereal-ts-${pid}-`))
      fs.rmSync(join(dirname(lock), name), { force: true });
  }
  fs.unlinkSync(lock);
  return true;
}

function tryLock(lock: string): boolean {
  try {
    fs.writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (thrown) {
    if (codeOf(thrown) !== "EEXIST") throw thrown;
  }
  try {
    if (!clearIfStale(lock)) return false;
  } catch (thrown) {
    if (codeOf(thrown) === "ENOENT") return false;
    throw thrown;
  }
  return tryLock(lock);
}

export async function withLock(file: string, work: () => unknown): Promise<unknown> {
  const lock = join(dirname(file), `.${basename(file)}.lock`);
  while (!tryLock(lock)) await sleep(1 + 10 * Math.random());
  try {
    return await work();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}
