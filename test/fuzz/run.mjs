// Feeds our readers every truncation of the samples, then seeded mutations, under a 256 MB heap.
//
//   npm run fuzz -- [--seed 1] [--count 100000] [--format json]...
//   npm run -s fuzz -- --seed 1 --format json --show 4711 > input.json

import { buildSync } from "esbuild";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";

const FORMATS = ["binary", "portableBinary", "json", "xml", "nameValue"];
const HANG_MS = 20_000;
const root = fileURLToPath(new URL("../..", import.meta.url));

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: String(Date.now() % 2 ** 31) },
    count: { type: "string", default: "100000" },
    format: { type: "string", multiple: true, default: FORMATS },
    show: { type: "string" },
  },
});

function wholeNumber(name) {
  if (/^\d+$/.test(values[name])) return Number(values[name]);
  throw new Error(`--${name} takes a whole number, not ${values[name]}`);
}

const seed = wholeNumber("seed");
const count = wholeNumber("count");
const show = values.show === undefined ? undefined : wholeNumber("show");
if (!values.format.every((format) => FORMATS.includes(format))) {
  throw new Error(`--format takes one of ${FORMATS.join(", ")}`);
}

const [script] = buildSync({
  entryPoints: [join(root, "test/fuzz/worker.ts")],
  tsconfig: join(root, "tsconfig.json"),
  bundle: true,
  write: false,
  platform: "node",
  target: "node20",
}).outputFiles;

function runWorker(format) {
  // The number of inputs begun, and the index of the current mutation.
  const progress = new Int32Array(new SharedArrayBuffer(8)).fill(-1, 1);
  const worker = new Worker(script.text, {
    eval: true,
    workerData: { root, format, seed, count, show, progress },
    resourceLimits: { maxOldGenerationSizeMb: 256 },
  });
  return new Promise((resolve) => {
    let report = { outcomes: {}, faults: [], slowest: 0 };
    const die = (reason) => {
      const input = progress[1] < 0 ? "before the mutations" : `input ${progress[1]}`;
      report.faults.push({ count: 1, first: `${input}: ${reason}` });
      worker.terminate();
    };
    let seen = -1;
    const watchdog = setInterval(() => {
      if (progress[0] === seen) die("hangs");
      seen = progress[0];
    }, HANG_MS);
    worker.on("message", (message) => (report = message));
    worker.on("error", die);
    worker.on("exit", () => {
      clearInterval(watchdog);
      resolve({ ...report, inputs: progress[0] });
    });
  });
}

for (const format of values.format) {
  const start = performance.now();
  const { inputs, outcomes, faults, slowest } = await runWorker(format);
  if (show === undefined) {
    const rate = Math.round((inputs / (performance.now() - start)) * 1000);
    const tally = Object.entries(outcomes).sort(([, a], [, b]) => b - a);
    console.log(
      `${format}, seed ${seed}: ${inputs} inputs, ${rate} a second, slowest ${Math.ceil(slowest)} ms`,
    );
    console.log(`  ${tally.map(([outcome, times]) => `${outcome} ${times}`).join(", ")}`);
  }
  for (const { count, first } of faults) console.error(`  FAULT (${count} like it) ${first}`);
  if (faults.length > 0) process.exitCode = 1;
}
