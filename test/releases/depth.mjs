// The candidate loads values as deep as a release did. Every load has a fresh process, because
// optimised code takes less stack than the code that a program starts with.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import { OPTIONS, SHAPES } from "./deep-values.mjs";

const LOADER = fileURLToPath(new URL("deep-values.mjs", import.meta.url));
// Portable binary shares its code with binary, and XML and name = value share theirs with JSON.
const FORMATS = ["binary", "json"];
const SEARCH = { from: 512, to: 2048, precision: 0.01 };

/** Finds the least depth at which the candidate fails, and tries each release at that. */
async function compare({ releaseUrls, candidateUrl }) {
  const first = await import(Object.values(releaseUrls)[0]);
  const result = { compared: 0, faults: [] };
  for (const format of FORMATS) {
    for (const shape of Object.keys(SHAPES)) {
      const { type, end, wrap } = SHAPES[shape](first.t);
      const loads = (url, levels) => {
        const value = Array.from({ length: levels }).reduce(wrap, end);
        const input = first[format].encode(value, type, OPTIONS);
        return +execFileSync(process.execPath, [LOADER, url, format, shape], { input }) === levels;
      };
      let { from: low, to: high } = SEARCH;
      while (high - low > low * SEARCH.precision) {
        const middle = Math.round(Math.sqrt(low * high));
        if (loads(candidateUrl, middle)) low = middle;
        else high = middle;
      }
      for (const [release, url] of Object.entries(releaseUrls)) {
        result.compared++;
        if (high < SEARCH.to && loads(url, high))
          result.faults.push({ release, format, shape, found: `fails at ${high} levels` });
      }
    }
  }
  return result;
}

/** The values are saved in a thread whose stack holds them all. */
export async function compareDepth(releaseUrls, candidateUrl) {
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { releaseUrls, candidateUrl },
    resourceLimits: { stackSizeMb: 64 },
  });
  return (await once(worker, "message"))[0];
}

if (!isMainThread) parentPort.postMessage(await compare(workerData));
