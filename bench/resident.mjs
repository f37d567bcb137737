// Peak memory is read from Linux, in a new process for each figure.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const canMeasurePeaks = existsSync("/proc/self/clear_refs");

function status(field) {
  return (
    1024 *
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync("/proc/self/status", "utf8"))[1])
  );
}

export function heapInUse() {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** How far one call raises the resident memory of this process; at least what its result holds. */
export async function peakOf(action) {
  // The collector returns pages in the background, which would hide new ones.
  for (let round = 0; round < 3; round++) await setTimeout(30, globalThis.gc());
  writeFileSync("/proc/self/clear_refs", "5");
  const [resident, heap] = [status("VmRSS"), heapInUse()];
  const result = action();
  const rise = status("VmHWM") - resident;
  // The result may have gone into gaps in pages that were resident already.
  globalThis.gc();
  return { bytes: Math.max(rise, heapInUse() - heap), result };
}

/** The peaks of a save and of a load of its output; `selection` is what peak-child.mjs takes. */
export function peaksInChild(...selection) {
  const local = (path) => fileURLToPath(new URL(path, import.meta.url));
  mkdirSync(local("build"), { recursive: true });
  const run = (op) =>
    Number(
      execFileSync(process.execPath, [
        "--expose-gc",
        // A young generation of the usual size is resident, and would hide the first 16 MB.
        "--max-semi-space-size=1",
        local("peak-child.mjs"),
        op,
        local("build/output"),
        ...selection,
      ]),
    );
  return { save: run("save"), load: run("load") };
}
