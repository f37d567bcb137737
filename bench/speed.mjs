// Times contenders against each other. Each has a process of its own, so that none pays for the
// garbage of another; they take turns, so that all see the same drift of the machine.

import { execFileSync, fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { geometricMean, inTurn, mean, median } from "./timing.mjs";

const local = (path) => fileURLToPath(new URL(path, import.meta.url));

// A sample this long evens out much of the noise itself, so it is taken in every third round only.
const LONG_SAMPLE_MS = 150;

// V8 takes a process that waits for its turn for an idle one: it collects there while another is timed,
// and shrinks the young generation to 1 MB. 16 MB is what that has in a busy process on Node 20.
const execArgv = ["--no-memory-reducer", "--min-semi-space-size=16", "--max-semi-space-size=16"];

function answer(child) {
  return new Promise((resolve) => {
    const onExit = () => resolve({ failure: "its process ended" });
    child.once("exit", onExit).once("message", (message) => {
      child.off("exit", onExit);
      resolve(message);
    });
  });
}

/** Starting is not timed, so it uses every core. */
async function startAll(execPath, workload, names) {
  const waiting = [...names];
  const started = [];
  async function work() {
    for (let name; (name = waiting.pop());) {
      const child = fork(local("contender.mjs"), [workload, name], { execPath, execArgv });
      started.push({ name, child, ...(await answer(child)) });
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return started;
}

/** For each contender, the milliseconds of a save and of a load: the geometric mean over the sizes. */
export async function measurePass(execPath, workload, names, rounds) {
  const started = await startAll(execPath, workload, names);
  const running = started.filter(({ failure }) => !failure);
  const results = new Map(started.map(({ name, bytes, failure }) => [name, { bytes, failure }]));
  try {
    for (const op of ["save", "load"]) {
      const samples = new Map(running.map(({ name, bytes }) => [name, bytes.map(() => [])]));
      for (const sizeIndex of running[0]?.bytes.keys() ?? []) {
        for (let round = 0; round < rounds; round++) {
          for (const { name, child } of inTurn(running, round)) {
            const own = samples.get(name)[sizeIndex];
            if (own[0] > LONG_SAMPLE_MS && round % 3 > 0) continue;
            child.send({ op, sizeIndex });
            const time = await answer(child);
            if (time.failure) throw new Error(`${name}: ${time.failure}`);
            own.push(time);
          }
        }
      }
      for (const [name, bySize] of samples) results.get(name)[op] = geometricMean(bySize.map(mean));
    }
  } finally {
    for (const { child } of started) child.kill();
  }
  return results;
}

/** As `measurePass`, for importing a package into a new process. */
export function measureImports(execPath, names, rounds) {
  const samples = new Map(names.map((name) => [name, []]));
  for (let round = 0; round < 2 * rounds; round++) {
    for (const name of inTurn(names, round)) {
      const specifier = name === "cereal-ts" ? import.meta.resolve(name) : name;
      const printed = execFileSync(execPath, [local("peers/import.mjs"), specifier], {
        encoding: "utf8",
      });
      samples.get(name).push(Number(printed));
    }
  }
  return new Map(names.map((name) => [name, { load: median(samples.get(name)) }]));
}
